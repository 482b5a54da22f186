import { describe, expect, test } from 'vitest'
import { findRoot } from '../../src/config/root.js'
import { repository } from '../sources/support.js'
import { judge, linesIn, rulesIn, serve } from '../support/judge.js'
import { project } from '../support/project.js'
import { config, rule } from '../support/rules.js'

const bans = (name, more = {}) =>
  rule(`Do not call ${name}`, { judge: 'pattern', grit: `\`${name}($_)\``, ...more })
const CALLS = 'red(1)\ngreen(1)\nblue(1)\n'
const BASELINE = 'gptlint-baseline.json'

test.each([
  ['a config', { 'gptlint.config.js': '' }, '.'],
  ['rules', { '.gptlint/a.md': '' }, '.'],
  ['a baseline', { [BASELINE]: '' }, '.'],
  ['workspaces', { 'package.json': '{ "workspaces": ["api"] }' }, '.'],
  ['nothing of gptlint', { 'package.json': '{}' }, 'api'],
  ['a config, like the package', { 'gptlint.config.js': '', 'api/gptlint.config.ts': '' }, 'api'],
  [
    'a config, and git ignores the package',
    { 'gptlint.config.js': '', '.gitignore': 'api' },
    'api',
  ],
])('from a package with rules, when the top has %s, the root is %j', (_, files, root) => {
  const app = project({ '.git/HEAD': '', 'api/.gptlint/b.md': '', 'api/src/a.ts': '', ...files })
  expect(findRoot(app.at('api/src'))).toBe(app.at(root))
})

describe("a package's rules", () => {
  const monorepo = (files = {}, server = undefined) =>
    repository(
      {
        ...config({ rules: { 'api-only': 'warn' } }),
        '.gitignore': 'node_modules\n',
        '.gptlint/colour.md': bans('red'),
        'api/.gptlint/colour.md': bans('green', { include: ['src/**'] }),
        'api/.gptlint/api-only.md': bans('blue'),
        'web/.gptlint/colour.md': bans('blue', { level: 'warn' }),
        ...Object.fromEntries(
          ['a', 'api/src/b', 'api/c', 'web/d'].map((it) => [`${it}.js`, CALLS]),
        ),
        ...files,
      },
      server,
    )
  const IN_API = ['api/c.js:3:1 api-only', 'api/src/b.js:2:1 colour', 'api/src/b.js:3:1 api-only']
  const ALL = ['a.js:1:1 colour', ...IN_API, 'web/d.js:3:1 colour']

  test('they hold there alone, in place of their namesakes, from wherever gptlint runs', async () => {
    const repo = monorepo()
    const all = await repo.lint()
    expect(all.findings).toEqual(ALL)
    expect(all.messages.map(({ severity }) => severity)).toEqual([2, 1, 2, 1, 1])
    expect((await repo.lint([], { cwd: 'api' })).findings).toEqual(IN_API)
    const named = await repo.lint(['../web/d.js'], { cwd: 'web' })
    expect([named.findings, all.stderr + named.stderr]).toEqual([
      ALL.slice(4),
      expect.not.stringContaining('Warning'),
    ])
    expect((await repo.stage().lint(['--staged'])).findings).toEqual(ALL)
    expect((await repo.lint(['-r', 'colour'])).findings).toEqual(
      ALL.filter((it) => it.endsWith('colour')),
    )
  })

  test('one of project scope reads that package alone', async () => {
    const server = await serve(judge())
    const layers = rule('Keep to the layers', { scope: 'project', include: ['src/**'] })
    await monorepo({ 'api/.gptlint/layers.md': layers, 'src/e.js': CALLS }, server).run()
    expect([...new Set(server.requests.flatMap(linesIn).map(({ file }) => file))]).toEqual([
      'api/src/b.js',
    ])
  })

  test('a baseline in the package counts from either folder, and takes its new entries', async () => {
    const entry = { file: 'c.js', rule: 'api-only', code: 'blue(1)', count: 1 }
    const repo = monorepo({ [`api/${BASELINE}`]: JSON.stringify({ version: 1, entries: [entry] }) })
    expect((await repo.lint()).findings).toEqual(ALL.toSpliced(1, 1))
    for (const args of [[], ['--baseline', BASELINE]]) {
      expect((await repo.lint(args, { cwd: 'api' })).findings).toEqual(IN_API.slice(1))
    }
    await repo.run(['--update-baseline'])
    const filesIn = (name) => JSON.parse(repo.read(name)).entries.map(({ file }) => file)
    expect(filesIn(BASELINE)).toEqual(['a.js', 'web/d.js'])
    expect(filesIn(`api/${BASELINE}`)).toEqual(['c.js', 'src/b.js', 'src/b.js'])
  })
})

test('a package with a config is linted with that config and its endpoint, from the root too', async () => {
  const [hosted, local] = [await serve(judge()), await serve(judge({ own: /blue\(1\)/ }))]
  const own = { ignores: ['old.js', '*.mjs'], llmOptions: { apiBaseUrl: local.url } }
  const repo = repository(
    {
      ...config(),
      '.gitignore': 'node_modules\n',
      '.gptlint/shared.md': rule('Name things well'),
      'api/gptlint.config.mjs': `export default ${JSON.stringify(own)}`,
      'api/.gptlint/own.md': rule('Do not call blue'),
      ...Object.fromEntries(['a', 'api/b', 'api/old'].map((it) => [`${it}.js`, CALLS])),
    },
    hosted,
  ).stage()
  for (const args of [[], ['api'], ['api/b.js'], ['**/b.js'], ['--staged']]) {
    expect((await repo.lint(args)).findings).toEqual(['api/b.js:3:1 own'])
  }
  expect(await repo.lint(['--ignore-pattern', 'api/b.js'])).toMatchObject({ code: 0, findings: [] })
  expect([...new Set(hosted.requests.flatMap(linesIn).map(({ file }) => file))]).toEqual(['a.js'])
  const broken = await repo.write({ 'api/.gptlint/own.md': '' }).run()
  expect([broken.code, broken.stderr]).toEqual([
    2,
    expect.stringContaining('api/.gptlint/own.md:1'),
  ])
})

describe('with no "files"', () => {
  const SOURCES = [
    'a.ts',
    'b.vue',
    'job.py',
    'db/one.sql',
    'db/rows.csv',
    'db/old/two.sql',
    'notes.md',
  ]
  async function lintWith(settings) {
    const server = await serve(judge())
    const files = {
      ...Object.fromEntries(SOURCES.map((name) => [name, '<script>\nwork()\n</script>\n'])),
      '.gptlint/any.md': rule('Any'),
      '.gptlint/python.md': rule('Python', { languages: ['python'] }),
      '.gptlint/db.md': rule('Db', { include: ['db/**'] }),
      '.gptlint/off.md': rule('Off', { include: ['*.md'], level: 'off' }),
      '.gptlint/go.md': rule('Go', { languages: ['go'] }),
      'a.ts': 'work()\n',
      'job.py': 'work()\n',
    }
    const { stderr } = await project({ ...files, ...config(settings) }, server).run([
      '--rules-per-request',
      '1',
    ])
    const read = server.requests.flatMap((it) =>
      linesIn(it).map(({ file }) => `${rulesIn(it)} ${file}`),
    )
    return { read: [...new Set(read)].sort(), idle: stderr.match(/\S+(?= applies to no)/g) }
  }

  test('a rule selects the files that it asks for, and for itself alone', async () => {
    expect(await lintWith({ files: ['!db/old/**'] })).toEqual({
      read: ['any a.ts', 'any b.vue', 'db db/one.sql', 'python job.py'],
      idle: ['go'],
    })
  })

  test('once "files" is set it does not, and is named in the summary', async () => {
    expect(await lintWith({ files: ['**/*.ts'] })).toEqual({
      read: ['any a.ts'],
      idle: ['db', 'go', 'python'],
    })
  })
})

test('--rules leaves a project of its own to its config', async () => {
  const banned = (name) =>
    `${rule(name, { judge: 'pattern' })}\n\`\`\`grit\n\`${name}()\`\n\`\`\`\n`
  const calls = 'outer()\nshared()\n'
  const app = project({
    ...config({}),
    '.gptlint/outer.md': banned('outer'),
    '.gptlint/shared.md': banned('shared'),
    'a.ts': calls,
    'own/gptlint.config.js': 'export default [{ ignores: ["private.ts"] }]',
    'own/.gptlint/shared.md': banned('shared'),
    'own/a.ts': calls,
    'own/private.ts': calls,
  })
  expect(await app.lint(['--offline', '--rules', 'outer'])).toMatchObject({
    code: 1,
    findings: ['a.ts:1:1 outer'],
    stderr: expect.stringContaining('own was not linted'),
  })
  expect((await app.lint(['--offline', '--rules', 'shared'])).findings).toEqual([
    'a.ts:2:1 shared',
    'own/a.ts:2:1 shared',
  ])
})
