import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { findDocumentGlobs } from '../../src/author/convention-scope.js'
import { parseRule } from '../../src/rules/parse.js'
import { ON_WINDOWS } from '../sources/support.js'
import { serve } from '../support/judge.js'
import { project } from '../support/project.js'
import { config } from '../support/rules.js'

const TOKEN = `ghp_${'a1B2c3D4e5F6'.repeat(3)}`
const NEW = ['--new-rule', 'Read the time from our clock module.']
const DRAFT = {
  name: 'use-clock',
  title: 'Use the clock',
  exampleLanguage: 'ts',
  bad: ['const at = Date.now()'],
  good: ['const at = clock.now()'],
  pattern: '`Date.now()`',
}
const FILLER = 'export const a = 1\nexport const b = 2\n'
const SOURCES = {
  'src/a.ts': `${FILLER}use(Date.now())\nuse(Date.now())\nuse(Date.now())\n`,
  'src/b.ts': `${FILLER}wait(Date.now())\n`,
  'tools/c.ts': FILLER,
}

async function createApp(files, draft = {}) {
  const server = await serve(() => ({ rules: [{ ...DRAFT, ...draft }] }))
  return {
    ...project({ ...config(), ...files }, server),
    server,
    readSent: () => server.requests.map(({ texts }) => texts[1]).join('\n'),
  }
}
const readDraft = (app) => parseRule(app.read('.gptlint/use-clock.md'), 'use-clock.md')

test('the model sees the modules that a convention names, and nothing ignored or secret', async () => {
  const app = await createApp({
    'src/clock.ts': `export function readClock(key = '${TOKEN}'): number {\n  return inTheBody\n}\n`,
    'src/clock-keys.ts': '/* gptlint-disable */\nexport function disabledName() {}\n',
    'private/clock.ts': 'export function ignoredName() {}\n',
    '.gptlintignore': 'private\n',
    'tools/sync.py': 'pass\n',
  })
  await app.run(NEW)
  expect(app.readSent()).toMatch(/Languages: typescript, python[^]*src\/clock.ts\n.*readClock\(/)
  expect(app.readSent()).not.toMatch(/private|ignoredName|disabledName|inTheBody|a1B2c3/)
})

describe('a draft', () => {
  test('is tried at no cost: its places, three of them, and the price of a run', async () => {
    const app = await createApp(SOURCES)
    expect((await app.run(NEW)).stdout).toMatch(
      new RegExp(String.raw`^Created .gptlint/use-clock.md: Use the clock.
  Its pattern selects 4 places in 2 of 3 files:
    src/a.ts:3:5  use\(Date.now\(\)\)
    src/b.ts:3:6  wait\(Date.now\(\)\)
    src/a.ts:4:5  use\(Date.now\(\)\)
  A run would take about 1 request, \S+ tokens, \$.*, before verification.
$`),
    )
    expect(app.server.requests).toHaveLength(1)
  })

  test.each([
    [{ include: ['tools/**'] }, 'selects nothing in 1 file'],
    [{ include: ['lib/**'] }, 'applies to no linted file'],
    [{ pattern: 'identifier()' }, 'nearly everything'],
    [{ pattern: '' }, 'reads the whole of 3 files'],
    [{ pattern: '`$_.now()`', judge: 'pattern' }, 'also matches Good example 1'],
    [{ pattern: '', scope: 'project' }, 'judges each project'],
  ])('with %j is told of', async (draft, remark) => {
    const app = await createApp(SOURCES, draft)
    expect((await app.run(NEW)).stdout).toContain(remark)
    expect((await readDraft(app)).judge).toBeUndefined()
  })

  test('can be judged and fixed by its pattern, in the files that it names', async () => {
    const pattern = '`Date.now()` => `clock.now()`'
    const draft = { pattern, judge: 'pattern', include: ['src/**'], exclude: ['src/a.ts'] }
    const app = await createApp(SOURCES, draft)
    expect((await app.run(NEW)).stdout).toMatch(/1 place in 1 of 1 file[^]*costs nothing/)
    await app.run(['--fix', '--offline'])
    expect(app.read('src/b.ts')).toContain('wait(clock.now())')
    expect(app.read('src/a.ts')).toBe(SOURCES['src/a.ts'])
  })

  test("is tried alone, without the rules and configs of the project's packages", async () => {
    const app = await createApp({
      ...SOURCES,
      'web/package.json': '{}',
      'web/.gptlint/own.md': '# Own\n',
      'web/d.ts': FILLER,
      'api/gptlint.config.mjs': 'export default []\n',
      'api/.gptlint/own.md': '# Own\n',
      'api/e.ts': FILLER,
    })
    expect((await app.run(NEW)).stdout).toContain('selects 4 places')
    expect(app.server.requests).toHaveLength(1)
  })

  test('can have a pattern in Python', async () => {
    const draft = {
      languages: ['python'],
      exampleLanguage: 'py',
      bad: ['at = time.time()'],
      pattern: '`time.time()`',
    }
    const app = await createApp({ 'a.py': 'import time\nat = time.time()\n' }, draft)
    expect((await app.run(NEW)).stdout).toContain('a.py:2:6')
  })
})

test.each([
  [
    '.github/instructions/a.instructions.md',
    'applyTo: "api/**/*.{ts,js},e2e/**"',
    ['api/**/*.{ts,js}', 'e2e/**'],
  ],
  ['.github/instructions/a.instructions.md', "applyTo: '**'", []],
  [
    '.claude/rules/a.md',
    'paths:\n  # Pages\n  - "ui/**" # all\n\n  - ./lib/\nother: x',
    ['ui/**', 'lib/**'],
  ],
  ['.claude/rules/a.md', 'paths: [\n  "ui/**",\n  "*.ts"\n]', ['ui/**', '*.ts']],
  ['web/.claude/rules/a.md', 'paths:\n- ui/**\n- "!ui/old/**"', ['web/ui/**', '!web/ui/old/**']],
  ['.cursor/rules/a.mdc', 'alwaysApply: true\nglobs: api/**', []],
  ['web/.cursor/rules/a.mdc', 'globs: api/**\nalwaysApply: true', ['web/**']],
  ['app/[id]/GEMINI.md', 'title: x', ['app/\\[id\\]/**']],
  ['docs/style.md', 'title: x', []],
])('%s with %j speaks for %j', (file, frontMatter, globs) => {
  expect(findDocumentGlobs(file, `---\n${frontMatter}\n---\nText.\n`)).toEqual(globs)
})

describe('--import-rules', () => {
  test("follows imports once, through a cycle, for the importer's files", async () => {
    const app = await createApp({
      'web/CLAUDE.md': 'Ask @ops, and see @../docs/one.md. Not `@../docs/span.md`.\n',
      'docs/one.md': 'First text.\n@two.md\n```\n@span.md\n```\n',
      'docs/two.md': 'Second text.\n@one.md\n@../web/CLAUDE.md\n',
      'docs/span.md': 'Third text.\n',
    })
    const { code, stderr } = await app.run(['--import-rules', 'web/CLAUDE.md'])
    expect([
      code,
      app
        .readSent()
        .match(/\w+ text/g)
        .sort(),
    ]).toEqual([0, ['First text', 'Second text']])
    expect(stderr).not.toContain('Warning')
    expect((await readDraft(app)).include).toEqual(['web/**'])
  })

  test.skipIf(ON_WINDOWS)(
    'reads a linked twin once, and no import that is outside or ignored',
    async () => {
      const outside = project({ 'notes.md': 'Outside text.\n' })
      const app = await createApp({
        'AGENTS.md': `Own text.\n@${outside.at('notes.md')}\n@link.md\n@hidden.md\n@~/mine.md\n`,
        'hidden.md': 'Hidden text.\n',
        '.gptlintignore': 'hidden.md\n',
      })
      fs.symlinkSync(outside.at('notes.md'), app.at('link.md'))
      fs.symlinkSync('AGENTS.md', app.at('CLAUDE.md'))
      const { stderr } = await app.run(['--import-rules', 'AGENTS.md', 'CLAUDE.md'])
      expect(app.readSent().match(/\w+ text/g)).toEqual(['Own text'])
      expect(stderr.match(/which was not read/g)).toHaveLength(4)
    },
  )
})

describe('--init', () => {
  test('offers to import what the project tells its coding agents', async () => {
    const names = ['AGENTS.md', '.cursor/rules/a.mdc', '.cursor/rules/b.mdc', 'my app/CLAUDE.md']
    const app = project(Object.fromEntries(names.map((name) => [name, 'Text.\n'])))
    expect((await app.run(['--init'])).stdout).toContain(
      "gptlint --import-rules .cursor/rules AGENTS.md 'my app/CLAUDE.md'\n",
    )
  })

  test.each(['python', 'go', 'rust', 'java', 'csharp', 'ruby', 'php', 'kotlin', 'vue'])(
    'the first rule for %s has a pattern that finds its Bad examples',
    async (language) => {
      const app = project()
      await app.run(['--init', '--languages', language])
      const { code, stdout } = await app.run(['-r', 'no-vague-todo', '--test-rules', '--offline'])
      expect([code, stdout]).toEqual([0, expect.not.stringContaining('missed')])
    },
  )
})
