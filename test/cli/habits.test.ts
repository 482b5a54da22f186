import { describe, expect, test } from 'vitest'
import { project } from '../support/project.js'
import { config, rule } from '../support/rules.js'

const RULES = {
  '.gptlint/no-exit.md': rule('Do not exit', { judge: 'pattern', grit: '`exit($_)`' }),
  '.gptlint/no-escape.md': rule('Encode the component', {
    judge: 'pattern',
    level: 'warn',
    fixable: true,
    grit: 'or { `escape($text)` => `encodeURIComponent($text)`, `unescape($_)` }',
  }),
}
const createApp = (files = {}, settings = {}) =>
  project({ ...config(settings), ...RULES, ...files })

describe('--explain', () => {
  test("shows a rule's facts, text and examples", async () => {
    const body = 'Ids leak.\n\n### Bad\n\n```ts\nlog(id)\n```\n\n### Good\n\n```ts\nlog(1)\n```'
    const app = createApp({
      '.gptlint/hide-ids.md': rule('Hide ids', { body, include: ['src/**'] }),
    })
    expect(await app.run(['--explain', 'hide-ids'])).toEqual({
      code: 0,
      stderr: '',
      stdout: `# Hide ids

- Rule: hide-ids (.gptlint/hide-ids.md)
- Level here: error
- Judged by the model, for each file
- Includes: src/**

${body}
`,
    })
  })

  test('knows a built-in rule that is off, and corrects a mistyped name', async () => {
    const app = createApp()
    expect((await app.run(['--explain', 'no-ts-ignore'])).stdout).toContain('Level here: off')
    expect(await app.run(['--explain', 'no-exits'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('did you mean "no-exit"'),
    })
  })
})

describe('--rule', () => {
  test('wins over the config and its overrides, and turns on a built-in rule', async () => {
    const overrides = [{ include: ['a.ts'], rules: { 'no-exit': 'off', 'no-escape': 'error' } }]
    const app = createApp({ 'a.ts': 'exit(1)\nescape(a)\n// @ts-ignore\ngo()\n' }, { overrides })
    const settings = ['no-exit:error', 'no-exit: warn', 'no-escape:off', 'no-ts-ignore:warn']
    const { code, messages } = await app.lint(settings.flatMap((it) => ['--rule', it]))
    expect(messages.map(({ ruleId, severity }) => `${ruleId} ${severity}`)).toEqual([
      'no-exit 1',
      'no-ts-ignore 1',
    ])
    expect(code).toBe(0)
  })

  test.each([
    ['no-exit', 'use --rules NAME'],
    ['no-exit:loud', 'off, warn or error'],
    ['no-exits:off', 'did you mean "no-exit"'],
  ])('%s is refused with the remedy', async (setting, remedy) => {
    const { code, stderr } = await createApp({ 'a.ts': '' }).run(['--rule', setting])
    expect([code, stderr]).toEqual([2, expect.stringContaining(remedy)])
  })
})

test('--statistics takes the place of the list, and leaves stdout to a format for programs', async () => {
  const app = createApp({ 'a.ts': 'exit(1)\nescape(a)\nunescape(a)\n', 'b.ts': 'escape(a)\n' })
  const table = `Findings  Rule       Level    Files  Fixable
       3  no-escape  warning      2        2
       1  no-exit    error        1        0
`
  expect(await app.run(['--statistics'])).toMatchObject({ code: 1, stdout: `${table}\n` })
  const { findings, stderr } = await app.lint(['--statistics'])
  expect([findings.length, stderr]).toEqual([4, expect.stringContaining(table)])
})

test('the summary counts as fixable what --fix then fixes', async () => {
  const app = createApp({ 'a.ts': 'escape(a)\nescape(b)\nunescape(a)\nexit(1)\n' })
  expect((await app.run(['--offline'])).stderr).toMatch(/^2 findings can be fixed with --fix\.$/m)
  const { stderr } = await app.run(['--offline', '--fix'])
  expect(stderr).toContain('Fixed 2 findings')
  expect(stderr).not.toContain('can be fixed')
})

test('with many findings the summary names their rules, and points to the baseline', async () => {
  const app = createApp({ 'a.ts': `${'exit(1)\n'.repeat(30)}unescape(a)\n` })
  const { stderr } = await app.run()
  expect(stderr).toContain('Most findings: no-exit (30), no-escape (1).\n')
  expect(stderr).toContain('--update-baseline')
})

test("rdjson suggests a pattern's rewrite with no flag for fixing", async () => {
  const app = createApp({ 'a.ts': "go()\nsend('é', escape(a)) // now\n" })
  const [{ suggestions }] = JSON.parse((await app.run(['-f', 'rdjson'])).stdout).diagnostics
  const range = { start: { line: 2 }, end: { line: 2 } }
  expect(suggestions).toEqual([{ range, text: "send('é', encodeURIComponent(a)) // now" }])
})
