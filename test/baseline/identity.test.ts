import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { repository } from '../sources/support.js'
import { config, rule } from '../support/rules.js'
import { badIn, baseline, CODE_RULE, findingOn, knowing, linesOf, NAME } from './support.js'

// Every later release must open this file. Never edit it: add a sample for a new version.
const VERSION_2 = fs.readFileSync(new URL('version-2.json.txt', import.meta.url), 'utf8')

const CALL = "function send() {\n  log(\n    'sent',\n    user.id\n  )\n}\n"
const TSCONFIG = '{\n  "compilerOptions": {\n    "target": "es2022"\n  }\n}\n'
const lacking = (...messages) =>
  messages.map((message) =>
    findingOn(TSCONFIG, '"compilerOptions"', { file: 'a.json', rule: CODE_RULE.name, message }),
  )
const version1 = (...entries) => JSON.stringify({ version: 1, entries })

describe('a statement of several lines', () => {
  const quotes = ['log', 'log(', "log(\n    'sent',\n    user.id\n  )"]

  test.each(quotes)('accepted as %j, it is known however it is quoted', async (accepted) => {
    const { apply } = await knowing([findingOn(CALL, accepted)])
    for (const quote of [...quotes, 'user.id', 'send() {\n  log(']) {
      expect(await apply([findingOn(CALL, quote)])).toMatchObject({ findings: [], warnings: [] })
    }
    const other = CALL.replace('user.id', 'user.email')
    for (const quote of ['log', 'log(', 'user.email']) {
      expect((await apply([findingOn(other, quote)])).findings).toHaveLength(1)
    }
  })

  test('it stays known through a formatter and a new comment', async () => {
    const { apply } = await knowing([findingOn(CALL, 'log(')])
    const formatted = 'log(\n\t"sent",\n\n\t// who\n\tuser.id,\n);\n'
    expect(linesOf(await apply([findingOn(formatted, 'log(')]))).toEqual([])
  })

  test('a new one above it is the one that is reported', async () => {
    const { apply } = await knowing(badIn('bad(\n  old\n)'))
    expect(linesOf(await apply(badIn('bad(\n  fresh\n)\nbad(\n  old\n)')))).toEqual([1])
  })

  test.each([
    ['export async function load(id: any) {\n  BODY\n}', 'export async function load(id: any) {'],
    ['  private load(id: any): void {\n    BODY\n  }', 'private load(id: any): void {'],
    ['const load = async (id) => {\n  BODY\n}', 'const load = async (id) => {'],
    ['def load(id=[]):\n    BODY\n', 'def load(id=[]):'],
    ['if (id == null) {\n  BODY\n}', 'id == null'],
    ['try {\n  a\n  b\n  c\n  d\n  e\n  BODY\n}', 'try {'],
  ])('an edit to the body of %j leaves it known', async (text, quote) => {
    const { apply } = await knowing([findingOn(text, quote)])
    expect(linesOf(await apply([findingOn(text.replace('BODY', 'other'), quote)]))).toEqual([])
  })

  test.each([
    ['try {\n  BODY\n} catch {}', 'try {'],
    ['useEffect(() => {\n  BODY\n})', 'useEffect'],
    ['await db\n  .from(BODY)', 'await db'],
    ['except Exception:\n    BODY\n', 'except Exception:'],
  ])('%j with another body is new', async (text, quote) => {
    const { apply } = await knowing([findingOn(text, quote)])
    expect(linesOf(await apply([findingOn(text.replace('BODY', 'other'), quote)]))).toEqual([1])
  })
})

test("a hook's findings on one line are told apart by their messages, but not by numbers", async () => {
  const { apply } = await knowing(lacking('Turn on "a"', 'It has 12 paths'))
  const now = lacking('Turn on "strict"', 'Turn on "a"', 'It has 13 paths')
  expect((await apply(now)).findings).toEqual([now[0]])
})

describe('versions', () => {
  const findings = [...lacking('Turn on "a"', 'Turn on "b"'), findingOn(CALL, 'log(')]
  const old = version1(
    { file: 'a.json', rule: CODE_RULE.name, code: '"compilerOptions": {', count: 1 },
    { file: 'src/pay.ts', rule: 'no-direct-charge', code: 'log(', count: 1 },
  )

  test('version 2 opens, and is what an update writes', async () => {
    expect(await baseline(VERSION_2).apply(findings)).toMatchObject({ findings: [], warnings: [] })
    expect((await knowing(findings)).read(NAME)).toBe(VERSION_2)
  })

  test('version 1 still hides what it did, and a full update makes it version 2', async () => {
    const { apply, update, read } = baseline(old)
    expect(await apply(findings)).toMatchObject({ findings: [], warnings: [] })
    await update(findings.slice(1), { isWhole: false, isFullyChecked: () => false })
    expect(read(NAME)).toBe(old)
    await update(findings)
    expect(read(NAME)).toBe(VERSION_2)
  })
})

describe('renamed files', () => {
  const steps = (name) => Array.from({ length: 8 }, (_, at) => `${name}(${at})\n`).join('')
  async function adopt() {
    const repo = repository({
      ...config(),
      '.gitignore': 'node_modules\n',
      '.gptlint/no-exec.md': rule('Do not exec', { judge: 'pattern', grit: '`exec($_)`' }),
      'old.js': `${steps('prepare')}exec(command)\n`,
    })
    await repo.run(['--update-baseline'])
    return repo.commit()
  }

  test('the entries follow a file from the index into history, and an update records it', async () => {
    const repo = await adopt()
    repo.git('mv', 'old.js', 'new.js')
    expect((await repo.lint(['--staged', '--whole-files'])).findings).toEqual([])
    repo.commit().commit({ 'new.js': `${repo.read('new.js')}exec(other)\n` })
    const { findings, stderr } = await repo.lint()
    expect(findings).toEqual(['new.js:10:1 no-exec'])
    expect(stderr).toContain('old.js is now new.js')
    await repo.run(['--update-baseline'])
    expect(JSON.parse(repo.read(NAME)).entries.map(({ file }) => file)).toEqual([
      'new.js',
      'new.js',
    ])
  })

  test("a deleted file's entry does not pass to an unrelated file with the same line", async () => {
    const repo = await adopt()
    repo.git('rm', 'old.js')
    repo.commit({ 'other.js': `exec(command)\n${steps('unrelated')}` })
    expect((await repo.lint()).findings).toEqual(['other.js:1:1 no-exec'])
  })

  test('with no history, the one file that has most of the lines takes the entries', async () => {
    const { apply } = await knowing(badIn('bad(a)\nbad(b)\nbad(c)', { file: 'old.ts' }))
    const moved = badIn('bad(a)\nbad(b)', { file: 'new.ts' })
    const copied = badIn('bad(c)', { file: 'other.ts' })
    const gone = { exists: (file) => file !== 'old.ts' }
    expect((await apply([...moved, ...copied], gone)).findings).toEqual(copied)
    expect((await apply(moved)).findings).toEqual(moved)
  })
})

test("a notebook's line stays known when it becomes the last of its cell, or stops being so", async () => {
  const inCell = (...source) => badIn(JSON.stringify({ source }, null, 1), { file: 'a.ipynb' })
  const [last, inner] = [inCell('bad(1)'), inCell('bad(1)\n', 'more()')]
  const clean = { findings: [], warnings: [] }
  expect(await (await knowing(inner)).apply(last)).toMatchObject(clean)
  const { apply } = await knowing(last)
  expect(await apply(inner)).toMatchObject(clean)
  expect((await apply(inCell('bad(1)\n', 'bad(1)'))).findings).toHaveLength(1)
})
