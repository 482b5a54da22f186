import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { judge, serve } from './support/judge.js'
import { CHECKOUT, project, start } from './support/project.js'
import { chargeProject, config, PAY } from './support/rules.js'

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...fs
    .readdirSync(`${CHECKOUT}/docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => fs.readFileSync(path.join(CHECKOUT, page), 'utf8')
const blocksOf = (page, language) =>
  [...read(page).matchAll(/^(`{3,})(\w*)\n([^]*?)^\1$/gm)]
    .filter((block) => block[2] === language)
    .map((block) => block[3])

/** Runs a script in a project that has this checkout installed. */
function runScript(app, server, code) {
  app.write({ 'example.mjs': code, 'node_modules/.keep': '' })
  fs.symlinkSync(CHECKOUT, app.at('node_modules/gptlint'), 'junction')
  const env = { OPENAI_BASE_URL: server.url }
  return start(process.execPath, ['example.mjs'], { cwd: app.root, env }).done
}

describe('the examples', () => {
  const [lintsFiles, lintsText] = blocksOf('docs/library.md', 'js')

  test('lintFiles reports findings and progress', async () => {
    const app = await chargeProject({ 'src/pay.ts': PAY })
    expect(await runScript(app, app.server, lintsFiles)).toEqual({
      code: 1,
      stdout: expect.stringMatching(/^src\/pay.ts:3:10 {2}error {2}Do not call directCharge/),
      stderr: '0 of 1\n1 of 1\n',
    })
  })

  test('lintText takes a parsed rule', async () => {
    const server = await serve(judge({ 'no-sleep': /sleep\(\d+\)/ }))
    expect(await runScript(project(), server, lintsText)).toEqual({
      code: 0,
      stdout: 'src/wait.ts:1 no-sleep\n',
      stderr: '',
    })
  })

  test('the rules as code find what they describe', async () => {
    const [code] = blocksOf('docs/rules-as-code.md', 'js')
    const app = project({ 'gptlint.config.js': code, 'a.ts': 'go()\nstop() // XXX\n' })
    expect((await app.lint()).findings).toEqual(['. has-readme', 'a.ts:2:11 no-leftover-marker'])
  })

  test('the rewrite fixes with no model', async () => {
    const app = project({
      ...config(),
      '.gptlint/has-own.md': blocksOf('docs/fixing.md', 'md')[0],
      'a.js': "use(Object.prototype.hasOwnProperty.call(seen, 'a'))\n",
    })
    expect((await app.lint(['--fix'])).code).toBe(0)
    expect(app.read('a.js')).toBe("use(Object.hasOwn(seen, 'a'))\n")
  })

  test('every rule loads, and its pattern reaches its Bad examples', async () => {
    const rules = PAGES.flatMap((page) => blocksOf(page, 'md')).filter((it) => /^# /m.test(it))
    const files = Object.fromEntries(rules.map((text, at) => [`.gptlint/rule-${at}.md`, text]))
    const { code, stderr } = await project(files).run(['--test-rules', '--offline'])
    expect(stderr).toContain(`0 of ${rules.length} rules below`)
    expect(code).toBe(0)
  })
})

test('every flag is in the manual', async () => {
  const { stdout } = await project().run(['--help'])
  const flags = stdout.match(/--[a-z-]+/g)
  expect(flags.filter((flag) => !read('docs/cli.md').includes(`\`${flag}`))).toEqual([])
})

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  const links = [...read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)]
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page
    if (!fs.existsSync(path.join(CHECKOUT, target))) return true
    if (!anchor) return false
    return ![...read(target).matchAll(/^#+ (.*)/gm)].some(([, it]) => anchorOf(it) === anchor)
  })
  expect(broken.map(([link]) => link)).toEqual([])
})
