import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { filesNamed, gitIn, ON_WINDOWS, repository, select, utf16 } from '../sources/support.js'
import { project } from '../support/project.js'

const STAGED = { git: { kind: 'staged' } }
const since = (ref) => ({ git: { kind: 'since', ref } })

/** Ten lines, of which the numbered ones are edited. */
const code = (...edited) =>
  Array.from({ length: 10 }, (_, at) => `step${at + 1}(${edited.includes(at + 1) || ''})\n`).join(
    '',
  )

/** Each changed file and its lines, as `1-2 5-5`. */
const linesOf = ({ diff: { changes } }) =>
  Object.fromEntries(
    [...changes].map(([path, all]) => [path, all.map((r) => `${r.first}-${r.last}`).join(' ')]),
  )

describe('staged', () => {
  test('the index is read, not the work tree, also before the first commit', async () => {
    const repo = repository().stage({ 'a.ts': 'staged\n', 'b.ts': 'staged\n' })
    fs.rmSync(repo.write({ 'a.ts': 'unstaged\n', 'c.ts': 'untracked\n' }).at('b.ts'))
    const { paths, tree } = await select(repo, [], STAGED)
    expect([paths, await tree.list()]).toEqual(Array(2).fill(['a.ts', 'b.ts']))
    for (const path of paths) expect((await tree.read(path)).source.text).toBe('staged\n')
    expect((await select(repo, ['b.ts'], STAGED)).paths).toEqual(['b.ts'])
  })

  test('unchanged files are read from the index too, however many and however large', async () => {
    const names = Array.from({ length: 200 }, (_, at) => `f${at}.ts`)
    const files = Object.fromEntries(names.map((name) => [name, `${name}\n`.repeat(300)]))
    const others = { 'big.ts': 'a\n'.repeat(2 ** 20 + 1), 'empty.ts': '', '.env': 'A=1' }
    const repo = repository().commit({ ...files, ...others })
    const { paths, tree } = await select(repo.write({ 'f0.ts': 'unstaged' }), [], STAGED)
    const readings = await Promise.all([...Object.keys(others), ...names].map(tree.read))
    expect(paths).toEqual([])
    expect(readings.map(({ source, reason }) => reason ?? source.text)).toEqual([
      ...['over 2 MB', '', 'credentials file'],
      ...Object.values(files),
    ])
  })

  test('a conflict must be resolved first, and an intent to add is nothing yet', async () => {
    const repo = repository().commit({ 'a.ts': 'base\n' })
    repo.git('checkout', '-b', 'topic')
    repo.commit({ 'a.ts': 'topic\n' }).git('checkout', 'main')
    expect(() => repo.commit({ 'a.ts': 'main\n' }).git('merge', 'topic')).toThrow()
    await expect(select(repo, [], STAGED)).rejects.toThrow(/^a.ts .*unresolved conflict/)
    expect((await select(repo, [], since('HEAD'))).paths).toEqual(['a.ts'])
    repo.stage({ 'a.ts': 'both\n' }).write({ 'b.ts': 'later\n' }).git('add', '-N', 'b.ts')
    expect((await select(repo, [], STAGED)).paths).toEqual(['a.ts'])
    expect((await select(repo, [], since('HEAD'))).paths).toEqual(['a.ts', 'b.ts'])
  })

  test("a hook's relative variables hold in a project below the git root", async () => {
    const repo = repository().commit({ 'app/a.ts': code() })
    repo.stage({ 'app/a.ts': code(3) })
    fs.renameSync(repo.at('.git/index'), repo.at('.git/next-index'))
    for (const up of ['', '../']) {
      const env = { GIT_DIR: `${up}.git`, GIT_INDEX_FILE: `${up}.git/next-index` }
      const selection = await select(repo, [], { ...STAGED, root: 'app', env })
      expect(linesOf(selection)).toEqual({ 'a.ts': '3-3' })
    }
  })
})

describe.each([
  ['staged', STAGED],
  ['since', since('HEAD')],
])('%s, on the same changes', (_, mode) => {
  test('a rename counts its edited lines, and a deletion is a change but no source', async () => {
    const repo = repository().commit({ 'old.ts': code(), 'gone.ts': 'gone\n', 'same.ts': 'same\n' })
    repo.git('mv', 'old.ts', 'new.ts')
    repo.git('mv', 'same.ts', 'moved.ts')
    repo.git('rm', 'gone.ts')
    const selection = await select(repo.stage({ 'new.ts': code(4) }), [], mode)
    expect(selection.paths).toEqual(['moved.ts', 'new.ts'])
    expect(linesOf(selection)).toEqual({
      'new.ts': '4-4',
      'moved.ts': '',
      'old.ts': '',
      'same.ts': '',
      'gone.ts': '',
    })
  })

  test('settings, attributes, encodings and quoted paths play no part', async () => {
    const names = ['café/支付 1.ts', '[id].ts', '-a.ts', ...(ON_WINDOWS ? [] : ['a"\t\n\\.ts'])]
    const files = (text) => ({
      ...Object.fromEntries(names.map((name) => [name, text])),
      'wide.ts': utf16(text),
      'mac.ts': text.replaceAll('\n', '\r'),
    })
    const repo = repository({ '.gitattributes': '*.ts -diff\n' }).commit(files(code()))
    const settings =
      '[diff]\nnoprefix\nrelative\nexternal=false\nrenames=copies\n[color]\nui=always\n'
    fs.appendFileSync(repo.at('.git/config'), settings)
    const lines = linesOf(await select(repo.stage(files(code(2, 3, 9))), [], mode))
    expect(Object.keys(lines).sort()).toEqual(Object.keys(files('')).sort())
    expect(new Set(Object.values(lines))).toEqual(new Set(['2-3 9-9']))
  })

  test('a new mode or new line ends are no change', async () => {
    const repo = repository().commit({ 'a.ts': code(), 'b.ts': code(1) })
    repo
      .stage({ 'a.ts': code().replaceAll('\n', '\r\n') })
      .git('update-index', '--chmod=+x', 'b.ts')
    expect(await select(repo, [], mode)).toMatchObject({
      paths: [],
      named: [],
      diff: { changes: new Map() },
    })
  })

  test('"files", ignore rules, arguments and the current folder narrow the changes', async () => {
    const repo = repository().commit({ '.gptlintignore': 'gen\n' })
    repo.stage(filesNamed('a.ts', 'b.py', 'gen/c.ts', 'src/d.ts', '.gptlint/e.ts'))
    expect(await select(repo, [], mode)).toMatchObject({
      paths: ['a.ts', 'src/d.ts'],
      named: ['a.ts', 'b.py', 'src/d.ts'],
      skipped: [{ file: 'gen/c.ts', reason: 'ignored' }],
    })
    expect(await select(repo, ['b.py', 'src', '*.go'], mode)).toMatchObject({
      paths: ['src/d.ts'],
      skipped: [{ file: 'b.py', reason: 'not in "files"' }],
    })
    expect((await select(repo, [], { ...mode, cwd: 'src' })).paths).toEqual(['src/d.ts'])
    await expect(select(repo, ['scr'], mode)).rejects.toThrow('no such file')
  })

  test('a project below the root of a linked worktree sees its own changes', async () => {
    const repo = repository().commit({ 'app/a.ts': code(), 'app2/b.ts': 'b\n' })
    repo.git('worktree', 'add', 'linked')
    repo.write({ 'linked/app/a.ts': code(7), 'linked/app2/b.ts': 'c\n' })
    gitIn(repo.at('linked'), 'add', '--all')
    expect(linesOf(await select(repo, [], { ...mode, root: 'linked/app' }))).toEqual({
      'a.ts': '7-7',
    })
  })

  test.skipIf(ON_WINDOWS)('links and submodules are no sources', async () => {
    const repo = repository().commit({ 'a.ts': code() })
    fs.symlinkSync('a.ts', repo.at('link.ts'))
    const head = repo.stage().git('rev-parse', 'HEAD').trim()
    repo.git('update-index', '--add', '--cacheinfo', `160000,${head},chart.js`)
    fs.symlinkSync('a.ts', repo.at('untracked.ts'))
    expect((await select(repo, [], mode)).paths).toEqual([])
  })

  test('no repository and no git each give the remedy', async () => {
    const files = project()
    const env = { GIT_CEILING_DIRECTORIES: files.at('..') }
    await expect(select(files, [], { ...mode, env })).rejects.toThrow('Run git init')
    await expect(select(files, [], { ...mode, env: { PATH: files.root } })).rejects.toThrow(
      'Install git',
    )
  })
})

describe('since', () => {
  test('commits since the merge base, uncommitted work and untracked files count', async () => {
    const repo = repository().commit({ 'a.ts': code(), 'theirs.ts': code() })
    repo.git('branch', 'topic')
    repo.commit({ 'theirs.ts': code(1) }).git('checkout', 'topic')
    repo.commit({ 'a.ts': code(2) }).stage({ 'a.ts': code(2, 5) })
    repo.write({ 'a.ts': code(2, 5, 8), 'new/b.ts': 'b\nc\n', 'theirs.ts': code() })
    expect(linesOf(await select(repo, [], since('main')))).toEqual({
      'a.ts': '2-2 5-5 8-8',
      'new/b.ts': '1-2',
    })
  })

  test('HEAD works before the first commit', async () => {
    expect((await select(repository(filesNamed('a.ts')), [], since('HEAD'))).paths).toEqual([
      'a.ts',
    ])
  })

  test.each([
    ['mian', 'git knows no such branch'],
    ['--output=a.ts', 'takes one branch'],
    ['main...HEAD', 'takes one branch'],
    ['^main', 'takes one branch'],
    ['main', 'no commit in common'],
  ])('%s is refused with the cause', async (ref, cause) => {
    const repo = repository().commit()
    repo.git('checkout', '--orphan', 'other')
    await expect(select(repo.commit(filesNamed('a.ts')), [], since(ref))).rejects.toThrow(cause)
  })

  test('a shallow clone says how to fetch the history', async () => {
    const repo = repository().commit()
    repo.git('branch', 'topic')
    repo.commit(filesNamed('a.ts')).git('checkout', 'topic')
    repo.commit(filesNamed('b.ts'))
    repo.git('clone', '--no-local', '--depth=1', '--no-single-branch', '.', 'clone')
    const from = (ref) => select(repo, [], { ...since(ref), root: 'clone' })
    await expect(from('origin/main')).rejects.toThrow(/shallow.*fetch-depth: 0/)
    await expect(from('HEAD~1')).rejects.toThrow(/shallow.*--unshallow/)
    await expect(from('main')).rejects.toThrow('Use origin/main')
  })
})
