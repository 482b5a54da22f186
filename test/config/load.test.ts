import { describe, expect, test } from 'vitest'
import { createLevelLookup, listNamedRules } from '../../src/config/levels.js'
import { loadConfig } from '../../src/config/load.js'
import { recommendedConfig, strictConfig } from '../../src/config/presets.js'
import { defineConfig } from '../../src/config/schema.js'
import { listBuiltInRules } from '../../src/rules/built-in.js'
import { project } from '../support/project.js'

const library = { recommendedConfig, strictConfig, defineConfig }
const load = (dir, { cwd, ...more } = {}) =>
  loadConfig({ cwd: dir.at(cwd), env: {}, flags: {}, library, writes: false, ...more })
const withConfig = (source, files = {}) =>
  project({
    'gptlint.config.js': `import { recommendedConfig, strictConfig } from 'gptlint'\nexport default ${source}`,
    ...files,
  })
const configOf = async (source, more) => (await load(withConfig(source), more)).config
const errorOf = (source) => load(withConfig(source)).then(expect.unreachable, (e) => e.message)
const DEFAULT_FILES = '**/*.{js,ts,jsx,tsx,cjs,mjs,cts,mts,vue,svelte,astro}'

describe('the root', () => {
  test.each([
    ['a config', { 'gptlint.config.cjs': 'module.exports = []', 'a/package.json': '{}' }, '.'],
    ['.gptlint', { 'package.json': '{}', 'a/.gptlint/x.md': '' }, 'a'],
    ['package.json', { '.git/HEAD': '', 'a/package.json': '{}' }, 'a'],
    ['the git root', { 'gptlint.config.js': 'broken(', 'a/.git': 'gitdir: elsewhere' }, 'a'],
  ])('is the nearest folder with %s', async (_, files, root) => {
    const dir = project({ ...files, 'a/b/c.ts': '' })
    expect((await load(dir, { cwd: 'a/b' })).root).toBe(dir.at(root))
  })

  test('stays where it is with --config, which is relative to the working folder', async () => {
    const dir = withConfig('[]', { 'ci/lint.mjs': 'export default { ignores: ["x"] }' })
    expect(await load(dir, { cwd: 'ci', configFile: 'lint.mjs' })).toMatchObject({
      root: dir.root,
      file: dir.at('ci/lint.mjs'),
      config: { ignores: ['x'] },
    })
    await expect(load(dir, { configFile: 'none.js' })).rejects.toThrow(/^none\.js .*no such file/)
  })

  test('warns of a second config file', async () => {
    const { warnings } = await load(withConfig('[]', { 'gptlint.config.ts': '' }))
    expect(warnings).toEqual([expect.stringContaining('gptlint.config.ts is not read')])
  })
})

describe('merging', () => {
  test('without a config file the recommended rules apply; with one, only on request', async () => {
    const recommended = listBuiltInRules().filter(({ tags }) => tags?.includes('recommended'))
    expect((await load(project({ '.git': '' }))).config.ruleDefinitions).toEqual(recommended)
    expect((await configOf('[]')).ruleDefinitions).toEqual([])
    const both = await configOf('[recommendedConfig, ...strictConfig]')
    expect(new Set(both.ruleDefinitions)).toEqual(new Set(listBuiltInRules()))
  })

  test.each([
    ['{}', [DEFAULT_FILES]],
    ['[{ files: ["a"] }, { files: ["b", "a"] }]', ['a', 'b']],
    ['[...recommendedConfig, { files: ["**/*.py"] }]', [DEFAULT_FILES, '**/*.py']],
    ['{ files: ["!gen/**"] }', [DEFAULT_FILES, '!gen/**']],
  ])('the files of %s are %j', async (source, files) => {
    expect((await configOf(source)).files).toEqual(files)
  })

  test('maps merge, later values win, and undefined or empty ones override nothing', async () => {
    const config = await configOf(`[
      { rules: { a: 'warn', b: 'warn' }, linterOptions: { concurrency: 2, debug: true },
        llmOptions: { apiKey: 'k', model: 'm', kyOptions: { headers: { A: '1', B: '1' }, timeout: 9 } } },
      { rules: { a: 'off', b: undefined }, files: undefined, linterOptions: { debug: undefined },
        llmOptions: { apiKey: undefined, model: '', headers: { a: '2', C: undefined } } },
    ]`)
    expect(config.rules).toEqual({ a: 'off', b: 'warn' })
    expect(config.linterOptions).toMatchObject({ concurrency: 2, debug: true })
    expect(config.llmOptions).toStrictEqual({
      apiKey: 'k',
      model: 'm',
      weakModel: 'm',
      headers: { a: '2', B: '1' },
      timeout: 9,
    })
  })

  test.each([
    ['{}', 'gpt-6.2-sol', 'gpt-6-luna'],
    ['{ model: "m" }', 'm', 'm'],
    ['{ weakModel: "w" }', 'gpt-6.2-sol', 'w'],
    ['{ model: "m", weakModel: "none" }', 'm', null],
    ['{ weakModel: null }', 'gpt-6.2-sol', null],
  ])('the models of %s are %s and %s, with no temperature', async (options, model, weakModel) => {
    const { llmOptions } = await configOf(`{ llmOptions: ${options} }`)
    expect(llmOptions).toStrictEqual({ model, weakModel })
  })

  test('flags come before the config, the environment and .env, in that order', async () => {
    const dir = withConfig('{ llmOptions: { model: "config", weakModel: "config" } }', {
      '.env': 'OPENAI_API_KEY=root\nOPENAI_ORG_ID=root\nOPENAI_BASE_URL=http://localhost:1/root',
      'a/.env': Buffer.from('\ufeffOPENAI_ORG_ID="near"\r\nOPENAI_API_KEY=\r\n', 'utf16le'),
    })
    const env = {
      GPTLINT_WEAK_MODEL: 'env',
      OPENAI_BASE_URL: 'http://localhost:1',
      OPENAI_API_KEY: '',
    }
    const flags = { llmOptions: { model: 'flag', weakModel: undefined } }
    expect((await load(dir, { cwd: 'a', env, flags })).config.llmOptions).toEqual({
      model: 'flag',
      weakModel: 'config',
      apiBaseUrl: 'http://localhost:1',
      apiOrganizationId: 'near',
      apiKey: 'root',
    })
  })

  test('a cache folder is relative to the root in a config', async () => {
    const dir = withConfig('{ linterOptions: { cacheDir: "c" } }', { 'a/.env/bin/python': '' })
    const cacheDir = async (flags) =>
      (await load(dir, { cwd: 'a', flags })).config.linterOptions.cacheDir
    expect(await cacheDir({})).toBe(dir.at('c'))
    expect(await cacheDir({ linterOptions: { cacheDir: 'c' } })).toBe(dir.at('a/c'))
  })

  test('a definition gets defaults, keeps its hooks, and counts once', async () => {
    const processFile = () => undefined
    const rule = { name: 'a', title: 'A', processFile, description: undefined }
    const flags = [{ ruleDefinitions: [rule] }, { ruleDefinitions: [rule] }]
    expect((await configOf('[]', { flags })).ruleDefinitions).toStrictEqual([
      { name: 'a', title: 'A', level: 'error', scope: 'file', processFile },
    ])
  })

  test('a level comes from the rule, then rules, then each override that has the file', async () => {
    const config = await configOf(`[
      { rules: { b: 'warn', gone: 'off' }, overrides: [{ include: ['test/**'], rules: { b: 'off' } }] },
      { overrides: [{ exclude: ['**/*.js'], rules: { a: 'error' } }, { include: ['x'] }] },
    ]`)
    const levels = createLevelLookup(config, [
      { name: 'a', level: 'off' },
      { name: 'b', level: 'error' },
    ])
    expect(Object.fromEntries(levels('src/a.js'))).toEqual({ a: 'off', b: 'warn' })
    expect(Object.fromEntries(levels('test/a.ts'))).toEqual({ a: 'error', b: 'off' })
    expect(listNamedRules(config)).toEqual(['b', 'gone', 'a'])
  })
})

describe('mistakes', () => {
  test.each([
    ['{ ignore: [] }', ':2  "ignore" is not a known key; the nearest is "ignores".'],
    [
      '{ llmOptions: {\napiBaseURL: "" } }',
      /:3 .*"llmOptions.apiBaseURL".*nearest is "apiBaseUrl"/,
    ],
    ['{ overrides: [{ includes: [] }] }', /"overrides\[0\].includes".*nearest is "include"/],
    ['{ llmOptions: { prices: { m: { input: 1, ouput: 1 } } } }', /nearest is "output"/],
    ['{ rules: { a: "warning" } }', '"rules.a" is "warning"; use "error", "warn" or "off".'],
    ['{ rules: { a: 2 } }', '"rules.a" is 2; use "error"'],
    ['{ files: "src" }', '"files" is "src"; use a list of strings'],
    ['{ linterOptions: { concurrency: 0 } }', 'is 0; use a whole number, 1 or more.'],
    ['{ llmOptions: { temperature: NaN } }', 'is NaN; use a number from 0 to 2.'],
    ['{ ruleDefinitions: [{ name: "a" }] }', 'Rule "a": "title" is missing'],
    [
      '{ ruleDefinitions: [{ name: "a", title: "A", procesFile() {} }] }',
      /nearest is "processFile"/,
    ],
    ['{ ruleDefinitions: [{ name: "a", title: "A", init: 1 }] }', '"init" is 1; use a function.'],
    [
      '{ ruleDefinitions: [undefined] }',
      'ruleDefinitions[0]: The value is missing; use an object.',
    ],
    ['[{}, false]', 'Item 2 of the config is a boolean'],
    ['() => []', 'The config is a function'],
  ])('%s is refused', async (source, message) => {
    const error = await errorOf(source)
    expect(error).toMatch(/^gptlint\.config\.js/)
    expect(error).toMatch(message)
  })

  test('all of them are reported at once', async () => {
    const error = await errorOf('[{ a: 1, b: 1 }, { files: 1, ruleDefinitions: [{ title: "A" }] }]')
    expect(error.split('\n')).toHaveLength(4)
  })

  test.each([
    '{ apiBaseUrl: "user:hunter2@localhost/v1" }',
    '{ apiBaseUrl: "http://user:hunter2@" }',
    '{ headers: "hunter2" }',
    '{ kyOptions: { headers: "hunter2" } }',
  ])('the error for %s prints no secret', async (options) => {
    const error = await errorOf(`{ llmOptions: ${options} }`)
    expect(error).toMatch(/apiBaseUrl|headers/)
    expect(error).not.toContain('hunter2')
  })

  test('a bad base URL in the environment names the variable', async () => {
    const env = { OPENAI_BASE_URL: 'localhost:11434' }
    await expect(configOf('[]', { env })).rejects.toThrow('in OPENAI_BASE_URL is not an http')
  })

  test('other ky options are ignored with a warning', async () => {
    const loaded = await load(withConfig('{ llmOptions: { kyOptions: { retry: 5 } } }'))
    expect(loaded.warnings).toEqual([expect.stringContaining('"retry" in "kyOptions" is ignored')])
  })
})
