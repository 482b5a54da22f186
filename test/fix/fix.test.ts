import fs from 'node:fs'
import { pathToFileURL } from 'node:url'
import { applyPatch } from 'diff'
import { describe, expect, test } from 'vitest'
import { gitIn, ON_WINDOWS, utf16 } from '../sources/support.js'
import { judge } from '../support/judge.js'
import { CHECKOUT, project, start } from '../support/project.js'
import { CHARGE, chargeProject, config, PAY, rule } from '../support/rules.js'
import { EDIT, fixable, FIXED } from './support.js'

describe("a model's fix", () => {
  test('is linted again, written, and paid for once', async () => {
    const app = await fixable()
    const { code, findings, steps, stderr } = await app.lint(['--fix'])
    expect({ code, findings, steps }).toEqual({
      code: 0,
      findings: [],
      steps: ['findings', 'verdicts', 'edits', 'findings'],
    })
    expect(stderr).toContain('Fixed 1 finding in 1 file.')
    expect(app.read('pay.ts')).toBe(FIXED)
    expect(await app.lint()).toMatchObject({ code: 0, steps: [] })
  })

  test('is not asked for when the rule is not fixable', async () => {
    const { code, steps } = await (await chargeProject({ 'pay.ts': PAY })).lint(['--fix'])
    expect({ code, steps }).toEqual({ code: 1, steps: ['findings', 'verdicts'] })
  })

  const IMPORT = "import { billing } from './billing.js'\n"
  test.each([
    ['', IMPORT],
    ["'use server'\n", `'use server'\n${IMPORT}`],
    ["import 'a'\n\n", `import 'a'\n${IMPORT}\n`],
    [
      'import { tax, billing } from "./billing.js";\n',
      'import { tax, billing } from "./billing.js";\n',
    ],
    ['// Pays.\n', `${IMPORT}// Pays.\n`],
    ['// MIT\n\n// Pays.\n', `// MIT\n\n${IMPORT}// Pays.\n`],
    ['// @ts-nocheck\n// Pays.\n', `// @ts-nocheck\n${IMPORT}// Pays.\n`],
    ['/**\n * @jsx h\n */\n', `/**\n * @jsx h\n */\n${IMPORT}`],
  ])('may add an import after %j', async (before, after) => {
    const app = await fixable([{ old: '', new: IMPORT }, EDIT], { 'pay.ts': before + PAY })
    expect((await app.lint(['--fix'])).code).toBe(0)
    expect(app.read('pay.ts')).toBe(after + FIXED)
  })

  test('is asked with the body of the function that the finding calls, unless evidence is off', async () => {
    const files = {
      'pay.ts': `import { directCharge } from './bank.js'\n${PAY}`,
      'bank.ts': 'export function directCharge(sum: number) {\n  return wire(sum)\n}\n',
    }
    const app = await fixable([], files)
    const ask = async (...args) =>
      (await app.lint(['--fix', 'pay.ts', ...args])).requests.at(-1).prompt
    expect(await ask()).toContain('return wire(sum)')
    expect(await ask('--no-evidence')).not.toContain('wire')
  })

  test.each([1, 0])(
    "edits a notebook's cell at indent %i, and never sends its outputs",
    async (indent) => {
      const save = (line) => {
        const cell = {
          cell_type: 'code',
          outputs: [{ text: ['balance 12'] }],
          source: ['fee = 1\n', line],
        }
        return JSON.stringify({ cells: [cell], nbformat: 4 }, null, indent)
      }
      const app = await fixable([EDIT], { 'a.ipynb': save(EDIT.old) })
      const { code, requests } = await app.lint(['--fix', 'a.ipynb'])
      expect([code, app.read('a.ipynb')]).toEqual([0, save(EDIT.new)])
      expect(requests.filter(({ prompt }) => prompt.includes('balance'))).toEqual([])
    },
  )

  test.each([
    ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['mixed line ends', (text) => Buffer.from(text.replace('\n', '\r\n'))],
    ['UTF-16', utf16],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ])('keeps %s, and the mode', async (_name, save) => {
    const app = await fixable([EDIT], { 'pay.ts': save(`// café\n${PAY}`) })
    fs.chmodSync(app.at('pay.ts'), 0o751)
    expect((await app.lint(['--fix'])).code).toBe(0)
    expect(fs.readFileSync(app.at('pay.ts'))).toEqual(save(`// café\n${FIXED}`))
    if (!ON_WINDOWS) expect(fs.statSync(app.at('pay.ts')).mode & 0o777).toBe(0o751)
  })

  test('--fix-dry-run prints a patch and writes nothing, and --fix then needs no request', async () => {
    const app = await fixable()
    const { code, stdout } = await app.run(['--fix-dry-run'])
    expect([code, app.read('pay.ts')]).toEqual([1, PAY])
    expect(applyPatch(PAY, stdout)).toBe(FIXED)
    expect(await app.lint(['--fix'])).toMatchObject({ code: 0, steps: [] })
  })
})

describe('with --staged', () => {
  async function staged() {
    const app = await fixable([EDIT], { '.gitignore': 'node_modules\n' })
    gitIn(app.root, 'init', '--quiet')
    gitIn(app.root, 'add', '--all')
    return { app, inIndex: () => gitIn(app.root, 'show', ':pay.ts') }
  }

  test('the fix is staged', async () => {
    const { app, inIndex } = await staged()
    expect((await app.lint(['--staged', '--fix'])).code).toBe(0)
    expect([inIndex(), app.read('pay.ts')]).toEqual([FIXED, FIXED])
  })

  test('the index of a commit of named paths is left alone', async () => {
    const { app } = await staged()
    fs.copyFileSync(app.at('.git/index'), app.at('.git/next-index-7.lock'))
    const env = { GIT_INDEX_FILE: app.at('.git/next-index-7.lock') }
    const { messages } = await app.lint(['--staged', '--fix'], { env })
    expect([app.read('pay.ts'), messages[0].notFixed]).toEqual([
      PAY,
      expect.stringContaining('paths'),
    ])
  })

  test('a file that only depends on the change is neither fixed nor staged', async () => {
    const caller = `import { directCharge } from './bank.js'\n${PAY}`
    const bank = (head) => ({ 'bank.ts': `export ${head} directCharge(sum: number) {}\n` })
    const onceAsync = (request) =>
      judge(request.prompt.includes('async function') ? { 'no-charge': CHARGE } : {})(request)
    const script = (request) =>
      request.step === 'verdicts'
        ? {
            verdicts: [
              { id: 1, reason: 'So.', violation: request.prompt.includes('async function') },
            ],
          }
        : onceAsync(request)
    const app = await fixable(
      [EDIT],
      { '.gitignore': 'node_modules\n', 'pay.ts': caller, ...bank('function') },
      script,
    )
    gitIn(app.root, 'init', '--quiet')
    gitIn(app.root, 'add', '--all')
    gitIn(app.root, 'commit', '--quiet', '-m', 'Start')
    gitIn(app.write(bank('async function')).root, 'add', '--all')
    const { messages } = await app.lint(['--staged', '--fix'])
    expect([app.read('pay.ts'), messages[0].notFixed]).toEqual([
      caller,
      expect.stringContaining('not part of the commit'),
    ])

    expect((await app.lint(['--since', 'HEAD', '--fix'])).code).toBe(0)
    expect([app.read('pay.ts'), gitIn(app.root, 'show', ':pay.ts')]).toEqual([
      caller.replace(EDIT.old, EDIT.new),
      caller,
    ])
  })

  test('unstaged work is neither lost nor staged', async () => {
    const { app, inIndex } = await staged()
    app.write({ 'pay.ts': `${PAY}// not yet\n` })
    const { code, messages } = await app.lint(['--staged', '--fix'])
    expect([code, inIndex(), app.read('pay.ts')]).toEqual([1, PAY, `${PAY}// not yet\n`])
    expect(messages[0].notFixed).toContain('unstaged')
  })
})

describe("a pattern's rewrite", () => {
  const rewriting = (grit, text) =>
    project({
      ...config(),
      '.gptlint/new-way.md': rule('Use the new way', { judge: 'pattern', fixable: true, grit }),
      'a.ts': text,
    })

  test('needs no model, and takes nested matches in later passes', async () => {
    const app = rewriting('`old($x)` => `fresh($x)`', 'old(old(old(1)))\nold(2)\n')
    expect(await app.lint(['--fix'])).toMatchObject({ code: 0, findings: [] })
    expect(app.read('a.ts')).toBe('fresh(fresh(fresh(1)))\nfresh(2)\n')
  })

  test('that matches its own result is not made', async () => {
    const app = rewriting('`old($x)` => `old(wrap($x))`', 'old(1)\n')
    expect((await app.lint(['--fix'])).messages[0].notFixed).toContain('still there')
    expect(app.read('a.ts')).toBe('old(1)\n')
  })

  test('is made where it is sound, however many others are refused', async () => {
    const bad = 'old(1)\n'.repeat(500)
    const app = rewriting(
      'or { `old($x)` => `old(wrap($x))`, `stale($x)` => `fresh($x)` }',
      `${bad}stale(1)\n${bad}`,
    )
    await app.lint(['--fix'])
    expect(app.read('a.ts')).toBe(`${bad}fresh(1)\n${bad}`)
  })

  test('stops after ten passes, and says so', async () => {
    const app = rewriting('`old($x)` => `fresh($x)`', `${'old('.repeat(25)}1${')'.repeat(25)}\n`)
    const { code, messages } = await app.lint(['--fix'])
    expect([code, app.read('a.ts').match(/fresh/g).length]).toEqual([1, 10])
    expect(messages[0].notFixed).toContain('10 passes')
  })
})

test('a dry run suggests the fixes that passed the guards, and no others', async () => {
  const grit = '`old($x)` => `old(wrap($x))`'
  const app = await fixable([EDIT], {
    '.gptlint/new-way.md': rule('Use the new way', { judge: 'pattern', fixable: true, grit }),
    'a.ts': 'old(1)\n',
  })
  const env = { OPENAI_BASE_URL: app.server.url, OPENAI_API_KEY: 'test-key' }
  const program = `import { lintFiles } from ${JSON.stringify(pathToFileURL(`${CHECKOUT}/dist/index.js`))}
    const { findings } = await lintFiles([], { fix: 'dry-run' })
    console.log(JSON.stringify(findings.map((it) => it.suggestion)))`
  const { stdout, stderr } = await start(process.execPath, ['--input-type=module', '-e', program], {
    cwd: app.root,
    env,
  }).done
  expect(stderr).toBe('')
  expect(JSON.parse(stdout)).toEqual([
    null,
    { line: 3, before: `  return ${EDIT.old}`, after: `  return ${EDIT.new}` },
  ])
})
