import * as gptlint from 'gptlint'
import { expect, test } from 'vitest'
import { chargeProject, findCharges, PAY } from './support/rules.js'

const optionsFor = (app) => ({ cwd: app.root, env: { OPENAI_BASE_URL: app.server.url } })

test('the exports are those that are promised', () => {
  expect(Object.keys(gptlint).sort()).toEqual([
    'GptlintError',
    'classicConfig',
    'createCacheKey',
    'createLinter',
    'defineConfig',
    'formatReport',
    'lintFiles',
    'lintText',
    'parseRule',
    'recommendedConfig',
    'strictConfig',
  ])
})

test('a finding has its rule, place, frame and reason', async () => {
  const app = await chargeProject({ 'pay.ts': PAY })
  const { findings, files, unchecked } = await gptlint.lintFiles([], optionsFor(app))
  expect({ files, unchecked }).toEqual({ files: ['pay.ts'], unchecked: [] })
  expect(findings).toEqual([
    {
      rule: 'no-charge',
      level: 'error',
      message: 'Do not call directCharge',
      reason: 'Confirmed.',
      file: 'pay.ts',
      location: {
        line: 3,
        column: 10,
        endLine: 3,
        endColumn: 27,
        frame: { firstLine: 2, lines: PAY.split('\n').slice(1, 3) },
      },
    },
  ])
})

test('an abort gives a report with the rest unchecked', async () => {
  const controller = new AbortController()
  const script = (request) =>
    request.step === 'verdicts' ? controller.abort() : findCharges(request)
  const app = await chargeProject({ 'pay.ts': PAY }, { script })
  const report = await gptlint.lintFiles([], { ...optionsFor(app), signal: controller.signal })
  expect(report).toMatchObject({ findings: [], unchecked: [{ cause: 'interrupted' }] })
})

test('bad input rejects with its problems as data', async () => {
  const app = await chargeProject({ '.gptlint/bad.md': '---\nlevel: loud\n---\n# Bad\n' })
  const error = await gptlint.lintFiles([], optionsFor(app)).catch((it) => it)
  expect(error).toBeInstanceOf(gptlint.GptlintError)
  expect(error.problems).toMatchObject([{ file: '.gptlint/bad.md', line: 2 }])
})

test('two projects can be linted at once', async () => {
  const apps = [await chargeProject({ 'a.ts': PAY }), await chargeProject({ 'b.ts': 'go()\n' })]
  const reports = await Promise.all(apps.map((app) => gptlint.lintFiles([], optionsFor(app))))
  expect(reports.map(({ files, findings }) => [files, findings.length])).toEqual([
    [['a.ts'], 1],
    [['b.ts'], 0],
  ])
})

test.each([
  [(options) => gptlint.lintFiles([], { ...options, offline: true }), '"offline" is not an option'],
  [(options) => gptlint.lintFiles([], { cwd: `${options.cwd}/nowhere` }), 'no such folder'],
  [(options) => gptlint.lintText('go()', undefined, options), 'needs the path'],
])('a wrong call (%#) is refused before any request', async (call, cause) => {
  const app = await chargeProject({ 'pay.ts': PAY })
  await expect(call(optionsFor(app))).rejects.toThrow(cause)
  expect(app.server.requests).toEqual([])
})

test.each([
  ['word.mjs', (word) => `export default '${word}'`],
  ['word.cjs', (word) => `module.exports = '${word}'`],
])(
  'a second run in one process sees an edit to %s, which the config imports',
  async (file, code) => {
    const app = await chargeProject({
      'a.ts': 'go()\n',
      'gptlint.config.mjs': `import message from './${file}'
      const processFile = () => ({ lintErrors: [{ message }] })
      export default { files: ['a.ts'], ruleDefinitions: [{ name: 'say', title: 'Say', processFile }] }`,
    })
    for (const word of ['one', 'two', 'three']) {
      app.write({ [file]: code(word) })
      expect((await gptlint.lintFiles([], optionsFor(app))).findings).toMatchObject([
        { message: word },
      ])
    }
  },
)
