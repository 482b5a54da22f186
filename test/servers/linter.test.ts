import fs from 'node:fs'
import * as gptlint from 'gptlint'
import { expect, onTestFinished, test, vi } from 'vitest'
import { config, findCharges, PAY, rule } from '../support/rules.js'
import { createSample, getEndpointEnv, refuseKey } from './sample.js'

function openLinter(app, options = {}) {
  const linter = gptlint.createLinter({ cwd: app.root, env: getEndpointEnv(app), ...options })
  onTestFinished(() => linter.close())
  return linter
}
const listRules = async (reporting) => (await reporting).findings.map(({ rule }) => rule)

test('runs share one load of the config, also when they overlap or a source changes', async () => {
  const app = await createSample(config('(globalThis.loads = (globalThis.loads ?? 0) + 1, {})'))
  const linter = openLinter(app)
  const texts = ['alert(1)\n', 'go()\n', PAY]
  const found = texts.map((text, at) => listRules(linter.lintText(text, `file${at}.ts`)))
  expect(await Promise.all(found)).toEqual([['no-alert'], [], ['no-charge']])
  app.write({ 'new.ts': 'alert(2)\n' })
  expect(await listRules(linter.lintFiles())).toEqual(['no-alert'])
  expect(globalThis.loads).toBe(1)
})

test('a config gets the whole library', async () => {
  const app = await createSample({
    'gptlint.config.mjs':
      "import * as all from 'gptlint'\nglobalThis.seen = Object.keys(all)\nexport default [{}]\n",
  })
  await openLinter(app).lintText('', 'a.ts')
  expect(globalThis.seen).toEqual(expect.arrayContaining(Object.keys(gptlint)))
})

test('a rule that is added, changed or deleted counts in the next run', async () => {
  const app = await createSample()
  const linter = openLinter(app)
  const lint = () => listRules(linter.lintText('eval(a)\nsleep(1)\n', 'a.ts', { offline: true }))
  const ban = (grit) =>
    app.write({ '.gptlint/more/ban.md': rule('Do not', { judge: 'pattern', grit }) })
  expect(await lint()).toEqual([])
  ban('`eval($_)`')
  expect(await lint()).toEqual(['ban'])
  ban('`evil($_)`')
  expect(await lint()).toEqual([])
  ban('`sleep($_)`')
  expect(await lint()).toEqual(['ban'])
  fs.rmSync(app.at('.gptlint/more'), { recursive: true })
  expect(await lint()).toEqual([])
})

test('so does a config, a module that it imports, .env and an ignore file', async () => {
  const app = await createSample()
  const linter = openLinter(app)
  const lint = async () => {
    const { findings } = await linter.lintText('alert(1)\n', 'a.ts', { offline: true })
    return findings[0]?.level
  }
  expect(await lint()).toBe('error')
  app.write({
    'gptlint.config.mjs':
      "import level from './level.mjs'\nexport default [{ rules: { 'no-alert': level } }]\n",
    'level.mjs': "export default 'warn'\n",
  })
  expect(await lint()).toBe('warn')
  app.write({ 'level.mjs': "export default process.env.ALERT_LEVEL ?? 'off'\n" })
  expect(await lint()).toBeUndefined()
  app.write({ '.env': 'ALERT_LEVEL=warn\n' })
  expect(await lint()).toBe('warn')
  app.write({ 'gptlint.config.mjs': 'export default [{' })
  await expect(lint()).rejects.toThrow(/gptlint\.config\.mjs/)
  fs.rmSync(app.at('gptlint.config.mjs'))
  expect(await lint()).toBe('error')
  app.write({ '.gptlintignore': 'a.ts\n' })
  expect(await lint()).toBeUndefined()
})

test('verdicts that another process stores are seen', async () => {
  const app = await createSample({ 'pay.ts': PAY })
  const linter = openLinter(app)
  expect((await linter.lintFiles([], { offline: true })).leftOut).toHaveLength(1)
  expect(app.server.requests).toEqual([])
  await app.lint()
  expect(await listRules(linter.lintFiles([], { offline: true }))).toEqual(['no-charge'])
})

test('a refused, capped or cancelled run leaves the next one whole', async () => {
  let script = refuseKey
  const huge = `export const words = '${'word '.repeat(2000)}'\n`
  const app = await createSample({}, { script: (request) => script(request) })
  const linter = openLinter(app, { config: { linterOptions: { maxTokens: 3000 } } })
  const listCauses = async (text, options) =>
    (await linter.lintText(text, 'pay.ts', options)).unchecked.map(({ cause }) => cause)

  expect(await listCauses(PAY)).toEqual(['endpoint'])
  expect(await listCauses(huge.replaceAll('word word ', 'word\\\nword '))).toEqual(['budget'])
  const controller = new AbortController()
  script = () => controller.abort()
  expect(await listCauses(PAY, { signal: controller.signal })).toEqual(['interrupted'])
  script = findCharges
  const { findings, unchecked, stats } = await linter.lintText(PAY, 'pay.ts')
  expect([findings.length, unchecked, stats.usage.requests]).toEqual([1, [], 2])
})

test('noCache asks again in every run', async () => {
  const app = await createSample()
  const linter = openLinter(app, { config: { linterOptions: { noCache: true } } })
  await linter.lintText('go()\n', 'a.ts')
  await linter.lintText('go()\n', 'a.ts')
  expect(app.server.requests).toHaveLength(2)
})

test('close stops the run under way, and refuses the next', async () => {
  const app = await createSample({}, { script: () => {} })
  const linter = openLinter(app)
  const running = linter.lintText(PAY, 'pay.ts')
  await vi.waitUntil(() => app.server.requests.length > 0, 60_000)
  await linter.close()
  expect((await running).unchecked).toMatchObject([{ cause: 'interrupted' }])
  await expect(linter.lintFiles()).rejects.toThrow('This linter is closed')
})

test('a run refuses an option that it would not honour', async () => {
  const linter = openLinter(await createSample())
  await expect(linter.lintFiles([], { config: {} })).rejects.toThrow('give it to createLinter')
  await expect(linter.lintFiles([], { ofline: true })).rejects.toThrow('not an option')
})

test("a package's own config is loaded once too, and again when it changes", async () => {
  const writeConfig = (level) => ({
    'web/gptlint.config.mjs': `globalThis.nestedLoads = (globalThis.nestedLoads ?? 0) + 1
export default [{ rules: { 'no-ts-ignore': '${level}' } }]\n`,
  })
  const app = await createSample({ ...writeConfig('warn'), 'web/a.ts': '// @ts-ignore\ngo()\n' })
  const linter = openLinter(app)
  const lint = async () => (await linter.lintFiles('web/a.ts')).findings[0].level
  expect([await lint(), await lint(), globalThis.nestedLoads]).toEqual(['warn', 'warn', 1])
  app.write(writeConfig('error'))
  expect(await lint()).toBe('error')
})

test('a path or a text of the wrong type is refused in plain words', async () => {
  const linter = openLinter(await createSample())
  await expect(linter.lintFiles(['a.ts', null])).rejects.toThrow(/needs a path/)
  await expect(linter.lintText(undefined, 'a.ts')).rejects.toThrow(/needs the text/)
})

test('an idle pattern with no language is said to be read as JavaScript', async () => {
  const front = { judge: 'pattern', include: ['services/**'], grit: '`print($text)`' }
  const app = await createSample({
    '.gptlint/no-print.md': rule('Use the log', front),
    'services/a.py': 'print(1)\n',
    'web/a.ts': 'go()\n',
  })
  const { warnings } = await openLinter(app).lintFiles()
  expect(warnings).toContainEqual(expect.stringMatching(/^no-print .* which is JavaScript/))
})
