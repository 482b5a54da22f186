import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { createRuleMatcher, needsModel } from '../../src/rules/applies.js'
import { listBuiltInRules } from '../../src/rules/built-in.js'
import { loadRules } from '../../src/rules/load.js'
import { project } from '../support/project.js'

const load = ({ root }, more = {}) =>
  loadRules({
    root,
    cwd: root,
    ruleFiles: [],
    definitions: [],
    named: [],
    only: [],
    memo: new Map(),
    ...more,
  })
const sources = async (...args) => (await load(...args)).rules.map(({ source }) => source)
const definition = (more) => ({ name: 'mine', title: 'A', level: 'error', scope: 'file', ...more })
const withPattern = (gritql) => `# A\n\n\`\`\`grit\n${gritql}\n\`\`\`\n`
const [builtIn] = listBuiltInRules()
const link = (target, path) => fs.symlinkSync(target, path, 'junction')

describe('finding rule files', () => {
  test('readmes, test cases and other files in .gptlint are not rules', async () => {
    const dir = project({
      '.gptlint/b.md': '# B',
      '.gptlint/team/a.MD': '# A',
      '.gptlint/README.md': 'Text',
      '.gptlint/team/Readme.md': 'Text',
      '.gptlint/._b.md': '\0\0',
      '.gptlint/notes.txt': 'Text',
      '.gptlint/tests/b/bad/case.md': 'Text',
    })
    expect(await sources(dir, { ruleFiles: ['**/*.md'] })).toEqual([
      '.gptlint/team/a.MD',
      '.gptlint/b.md',
    ])
  })

  test('a rule reads the same in any encoding', async () => {
    const text = '---\r\nlevel: warn\r\n---\r\n# Café\r\n\r\nOne\r\ntwo\r\n'
    const dir = project({
      '.gptlint/a.md': `\ufeff${text}`,
      '.gptlint/b.md': Buffer.from(`\ufeff${text}`, 'utf16le'),
      '.gptlint/c.md': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
      '.gptlint/d.md': Buffer.from(text, 'latin1'),
    })
    const expected = { title: 'Café', level: 'warn', description: 'One\ntwo' }
    expect((await load(dir)).rules).toMatchObject(Array(4).fill(expected))
  })

  test('globs reach into packages, and may be absolute or negated', async () => {
    const dir = project({
      'node_modules/@x/pack/rules/a.md': '# A',
      'node_modules/@x/pack/rules/unwanted.md': '# U',
      'node_modules/@x/pack/rules/index.js': '',
      'team (new)/b.md': '# B',
      'docs/c.rule.md': '# C',
      'docs/node_modules/other/d.rule.md': '# D',
      'win/e.md': '# E',
    })
    const ruleFiles = [
      '!**/unwanted.md',
      'node_modules/@x/*/rules/*',
      dir.at('team (new)/*.md'),
      './**/*\\.rule\\.md',
      'win\\*.md',
    ]
    expect((await load(dir, { ruleFiles })).rules.map(({ name }) => name).join('')).toBe('abce')
  })

  test('linked folders are read once, and a cycle ends', async () => {
    const dir = project({ 'shared/a.md': '# A', '.gptlint/b.md': '# B' })
    link(dir.at('shared'), dir.at('.gptlint/shared'))
    link(dir.at('.gptlint'), dir.at('.gptlint/loop'))
    expect(await sources(dir, { ruleFiles: ['shared'] })).toEqual([
      '.gptlint/shared/a.md',
      '.gptlint/b.md',
    ])
  })

  test('a missing pack is an error, and an empty glob a warning', async () => {
    const dir = project()
    await expect(load(dir, { ruleFiles: ['node_modules/pack/*.md'] })).rejects.toThrow(/install/)
    await expect(load(dir, { ruleFiles: ['rules/a.md'] })).rejects.toThrow(/matches no rule/)
    expect((await load(dir, { ruleFiles: ['rules/*.md'] })).warnings).toHaveLength(1)
  })

  test('all bad rules are reported at once', async () => {
    const dir = project({
      '.gptlint/a.md': '# A\n# B',
      '.gptlint/b.md': Buffer.from([0x89, 0x50, 0, 0, 0, 1, 2, 0, 0, 0]),
      '.gptlint/c.md': 'x'.repeat(500_000),
    })
    link(dir.at('gone'), dir.at('.gptlint/d.md'))
    const definitions = [definition({ source: 'gptlint.config.js', judge: 'pattern' })]
    const { problems } = await load(dir, { definitions }).catch((error) => error)
    expect(problems.map(({ file }) => file)).toEqual([
      'gptlint.config.js',
      ...['a', 'b', 'c', 'd'].map((name) => `.gptlint/${name}.md`),
    ])
  })
})

describe('names', () => {
  test('two project rules with one name are an error that names both', async () => {
    const dir = project({ '.gptlint/mine.md': '# A', '.gptlint/b.md': '---\nname: mine\n---\n# B' })
    await expect(load(dir)).rejects.toThrow(/^\.gptlint\/mine\.md .*"mine".* \.gptlint\/b\.md/)
    await expect(load(project(), { definitions: [definition(), definition()] })).rejects.toThrow(
      /"mine" is already used/,
    )
  })

  test('the same object twice is one rule, with its hooks', async () => {
    const mine = definition({ processFile: () => undefined })
    expect((await load(project(), { definitions: [mine, mine] })).rules).toEqual([mine])
  })

  test('a copy replaces its built-in rule, and a project rule replaces both', async () => {
    const definitions = [builtIn, { ...builtIn, title: 'Copy' }, builtIn]
    expect((await load(project(), { definitions })).rules).toMatchObject([
      { title: 'Copy', source: 'ruleDefinitions' },
    ])
    const file = `.gptlint/${builtIn.name}.md`
    const named = [builtIn.name]
    expect(await sources(project({ [file]: '# Ours' }), { definitions, named })).toEqual([file])
  })

  test('a named built-in rule is loaded, and an unknown name gives the nearest', async () => {
    expect(await load(project(), { named: [builtIn.name, `${builtIn.name}x`] })).toEqual({
      rules: [{ ...builtIn, level: 'off' }],
      warnings: [expect.stringContaining(`x"; the nearest is "${builtIn.name}"`)],
    })
  })
})

describe('--rules', () => {
  const files = {
    '.gptlint/a.md': '# A',
    '.gptlint/b.md': '---\nlevel: off\n---\n# B',
    'more/c.md': '# C',
    'more/d.md': '# D',
  }

  test.each([
    [['a', builtIn.name], ['.gptlint/a.md', 'built-in'].sort()],
    [['more'], ['more/c.md', 'more/d.md']],
    [['more/*.md', '!more/d.md'], ['more/c.md']],
    [['a', '.gptlint/a.md', 'a'], ['.gptlint/a.md']],
  ])('%j replaces all other rules', async (only, expected) => {
    const found = await sources(project(files), { only, definitions: [definition()] })
    expect(found.sort()).toEqual(expected)
  })

  test('paths are relative to the working folder', async () => {
    const dir = project(files)
    expect(await sources(dir, { cwd: dir.at('more'), only: ['c.md'] })).toEqual(['more/c.md'])
  })

  test('a rule that is off by default runs when it is named', async () => {
    expect((await load(project(files), { only: ['b'] })).rules).toMatchObject([{ level: 'error' }])
  })

  test.each(['aa', 'none/*.md', 'more/e.md', '!more/c.md'])('%s is an error', async (entry) => {
    await expect(load(project(files), { only: [entry] })).rejects.toThrow(`"${entry}" matches no`)
  })

  test('a broken rule stops only a run that may need it', async () => {
    const dir = project({ ...files, '.gptlint/broken.md': 'Text' })
    expect(await sources(dir, { only: ['more'] })).toHaveLength(2)
    await expect(load(dir, { only: ['broken'] })).rejects.toThrow(/broken\.md:1/)
  })
})

describe('patterns', () => {
  test('an unsupported one is dropped with one warning, also from the memo', async () => {
    const dir = project({ '.gptlint/a.md': withPattern('multifile { comment }') })
    const definitions = [definition({ gritql: 'multifile { comment }' })]
    const stored = new Map()
    const first = await load(dir, { definitions, memo: stored })
    expect(first.rules.map(({ gritql }) => gritql)).toEqual([undefined, undefined])
    expect(first.warnings).toEqual([
      expect.stringMatching(/^\.gptlint\/a\.md:4 .*whole files/),
      expect.stringMatching(/^Rule "mine", line 1 .*whole files/),
    ])

    const get = (key) => JSON.parse(JSON.stringify(stored.get(key)))
    const memo = { get, set: () => expect.unreachable('nothing is parsed twice') }
    expect(await load(dir, { definitions, memo })).toEqual(first)
  })

  test('an invalid one in a definition is an error', async () => {
    const definitions = [definition({ gritql: 'or {\n  no_such_node()\n}' })]
    await expect(load(project(), { definitions })).rejects.toThrow(/"mine", line 2 of its pattern/)
  })
})

test('an edited rule is parsed again', async () => {
  const dir = project({ '.gptlint/a.md': '# Old' })
  const memo = new Map()
  await load(dir, { memo })
  dir.write({ '.gptlint/a.md': '# New' })
  expect((await load(dir, { memo })).rules).toMatchObject([{ title: 'New' }])
})

test('a language that is hardly an extension gives a warning', async () => {
  const text = '---\nlanguages: [react, go, svelte, TSX, c++, all, ipynb]\n---\n# A'
  expect((await load(project({ '.gptlint/a.md': text }))).warnings).toEqual([
    expect.stringMatching(/a\.md:2 .*"react"/),
  ])
})

test.each([
  [{}, 'src/a.ts src/a.test.ts b.jsx c.py'],
  [{ languages: [], include: [] }, 'src/a.ts src/a.test.ts b.jsx c.py'],
  [{ languages: ['All'], exclude: ['src/**'] }, 'b.jsx c.py'],
  [{ languages: ['JavaScript', 'py'] }, 'b.jsx c.py'],
  [{ include: ['src/**'], exclude: ['**/*\\.test\\.{js,ts}'] }, 'src/a.ts'],
])('a rule with %j applies to %s', (fields, expected) => {
  const paths = ['src/a.ts', 'src/a.test.ts', 'b.jsx', 'c.py']
  expect(paths.filter(createRuleMatcher(definition(fields))).join(' ')).toBe(expected)
})

test('a rule needs a model unless a pattern or a process hook judges it', () => {
  const hook = () => undefined
  const kinds = [{}, { preProcessFile: hook }, { judge: 'pattern' }, { processFile: hook }]
  expect(kinds.map(definition).map(needsModel)).toEqual([true, true, false, false])
})
