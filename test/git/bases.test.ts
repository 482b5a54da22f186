import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { filesNamed, gitIn, ON_WINDOWS, repository, select } from '../sources/support.js'
import { BIN } from '../support/project.js'
import { config, rule } from '../support/rules.js'

const STAGED = { git: { kind: 'staged' } }
const since = (ref) => ({ git: { kind: 'since', ref } })
const MODES = [
  ['staged', STAGED],
  ['since', since('HEAD')],
]
const NO_EXEC = rule('Do not exec', { judge: 'pattern', grit: '`exec($_)`' })

/** Ten lines, of which the numbered ones are edited. */
const code = (...edited) =>
  Array.from({ length: 10 }, (_, at) => `step${at + 1}(${edited.includes(at + 1) || ''})\n`).join(
    '',
  )
const linesOf = ({ diff }) =>
  Object.fromEntries(
    [...diff.changes].map(([path, all]) => [
      path,
      all.map(({ first, last }) => `${first}-${last}`).join(' '),
    ]),
  )
const textIn = async (tree, path) => (await tree.read(path)).source?.text

describe.each(MODES)('the base of %s', (_, mode) => {
  test('it has the old files, under their old names', async () => {
    const repo = repository({ '.gptlintignore': 'secret.ts' })
    repo.commit({ 'app/lib/a.ts': code(), 'app/lib/secret.ts': 's', 'app/b.ts': 'b', 'c.ts': 'c' })
    repo.git('mv', 'app/lib/a.ts', 'app/lib/moved.ts')
    repo.stage({ 'app/lib/moved.ts': code(2), 'app/lib/new.ts': 'new' })
    const { tree, diff } = await select(repo, [], { ...mode, root: 'app' })
    const [base] = diff.comparison.bases
    const paths = ['lib/moved.ts', 'lib/new.ts', 'b.ts']
    expect(paths.map(base.findOldPath)).toEqual(['lib/a.ts', undefined, 'b.ts'])
    expect(await textIn(base.tree, 'lib/a.ts')).toBe(code())
    for (const path of ['lib/new.ts', 'b.ts/x.ts', 'lib', '../c.ts']) {
      expect(await textIn(base.tree, path)).toBeUndefined()
    }
    expect(await base.tree.listFolder('lib')).toEqual(['a.ts'])
    expect(await base.tree.list()).toEqual(['b.ts', 'lib/a.ts'])
    expect(await tree.listFolder('lib')).toEqual(['moved.ts', 'new.ts'])
    expect(await tree.list()).toEqual(['b.ts', 'lib/moved.ts', 'lib/new.ts'])
  })

  test('a file that was not linted before is new in every line', async () => {
    const repo = repository({ '.gptlintignore': 'gen' })
    repo.commit({ 'gen/a.ts': code(), 'b.txt': 'b\nb\n', 'c.ts': '// @generated\nc\nc\n' })
    repo.git('mv', 'gen/a.ts', 'a.ts')
    repo.git('mv', 'b.txt', 'b.ts')
    const selection = await select(repo.stage({ 'c.ts': 'c\nc\n' }), [], mode)
    expect(linesOf(selection)).toMatchObject({ 'a.ts': '1-10', 'b.ts': '1-2', 'c.ts': '1-2' })
    const { findOldPath } = selection.diff.comparison.bases[0]
    expect(selection.paths.map(findOldPath)).toEqual([undefined, undefined, undefined])
  })

  test.skipIf(ON_WINDOWS)('filters, ident and encodings are undone on both sides', async () => {
    const attributes = 'a.ts filter=flip\nb.ts ident\nc.ts working-tree-encoding=UTF-16LE\n'
    const repo = repository({ '.gitattributes': attributes })
    for (const way of ['clean', 'smudge']) repo.git('config', `filter.flip.${way}`, 'rev')
    const files = (text) => ({
      'a.ts': text,
      'b.ts': `${text}// $Id$\n`,
      'c.ts': Buffer.from(text, 'utf16le'),
    })
    const selection = await select(repo.commit(files(code())).stage(files(code(4))), [], mode)
    expect(linesOf(selection)).toEqual({ 'a.ts': '4-4', 'b.ts': '4-4', 'c.ts': '4-4' })
    expect(await textIn(selection.tree, 'a.ts')).toBe(code(4))
    expect(await selection.diff.comparison.search(['step9'])).toEqual(['a.ts', 'b.ts', 'c.ts'])
  })

  test('an old version that git cannot produce is an error, unless whole files are linted', async () => {
    const repo = repository().commit({ 'a.ts': code() })
    const id = repo.git('rev-parse', 'HEAD:a.ts').trim()
    repo.stage({ 'a.ts': code(4) })
    fs.rmSync(repo.at(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`), { force: true })
    await expect(select(repo, [], mode)).rejects.toThrow(/^a.ts .*partial clone/)
    expect((await select(repo, [], { ...mode, wholeFiles: true })).paths).toEqual(['a.ts'])
  })

  test('a changed file outside the arguments is a change, but cannot be linted', async () => {
    const repo = repository().commit(filesNamed('web/a.ts', 'web/a.md', 'api/b.ts'))
    const { paths, diff } = await select(repo.stage({ 'api/b.ts': 'b' }), ['web'], mode)
    expect([paths, [...diff.changes.keys()]]).toEqual([[], ['api/b.ts']])
    expect(['web/a.ts', 'web/a.md', 'api/b.ts'].filter(diff.comparison.canLint)).toEqual([
      'web/a.ts',
    ])
  })
})

test('a search finds whole words in the linted tree, and nothing that is ignored', async () => {
  const repo = repository({ '.gptlintignore': 'gen' })
  repo.commit({
    'a.ts': 'pay()',
    'b.ts': 'repay()',
    'c.ts': '$pay',
    'd.ts': 'pay',
    'gen/e.ts': 'pay',
  })
  repo.write({ 'b.ts': 'pay()', 'd.ts': 'other', 'untracked.ts': 'pay' })
  const search = async (mode, words) => (await select(repo, [], mode)).diff.comparison.search(words)
  const many = Array.from({ length: 500 }, (_, at) => `word${at}`)
  for (const words of [['pay'], [...many, 'pay']]) {
    expect(await search(STAGED, words)).toEqual(['a.ts', 'c.ts', 'd.ts'])
    expect(await search(since('HEAD'), words)).toEqual(['a.ts', 'b.ts', 'c.ts', 'untracked.ts'])
  }
  expect(await search(STAGED, ['$pay', '-e', ''])).toEqual(['c.ts'])
})

test('--since follows a file that was moved without git', async () => {
  const repo = repository().commit({ 'a.ts': code() })
  fs.rmSync(repo.write({ 'b.ts': code(3), 'c.ts': 'step1()\nother\n' }).at('a.ts'))
  expect(linesOf(await select(repo, [], since('HEAD')))).toEqual({
    'a.ts': '',
    'b.ts': '3-3',
    'c.ts': '1-2',
  })
})

test('a pointer of Git LFS is not taken for the file', async () => {
  const pointer = (size) =>
    `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize ${size}\n`
  const repo = repository().stage({ 'a.ts': pointer(10), 'b.ts': pointer(3_000_000) })
  const { tree } = await select(repo, [], STAGED)
  expect((await tree.read('a.ts')).message).toContain('git lfs pull')
  expect((await tree.read('b.ts')).reason).toBe('over 2 MB')
})

describe('merges', () => {
  /** On `topic`, which like `main` and `third` has edited one line of its own. */
  function branch() {
    const repo = repository().commit({ 'a.ts': code(), 'b.ts': code() })
    repo.git('branch', 'topic')
    repo.git('checkout', '-b', 'third')
    repo.commit({ 'a.ts': code(10) }).git('checkout', 'main')
    repo.commit({ 'a.ts': code(1), 'b.ts': code(1) }).git('checkout', 'topic')
    return repo.commit({ 'a.ts': code(4) })
  }

  test('only the lines that no parent has count, with three parents too', async () => {
    const repo = branch()
    repo.git('merge', '--no-commit', 'main', 'third')
    repo.stage({ 'a.ts': code(1, 4, 7, 10) })
    for (const [, mode] of MODES) {
      const selection = await select(repo, [], mode)
      expect(linesOf(selection)).toEqual({ 'a.ts': '7-7', 'b.ts': '' })
      expect([selection.diff.comparison.bases.length, selection.named]).toEqual([3, ['a.ts']])
    }
    expect((await select(repo, [], { ...STAGED, wholeFiles: true })).paths).toEqual(['a.ts'])
  })

  test("--since leaves out the target's lines, during a merge and after it", async () => {
    const repo = branch()
    repo.git('merge', '--no-commit', 'main')
    expect(linesOf(await select(repo, [], since('main')))).toEqual({ 'a.ts': '4-4' })
    expect(linesOf(await select(repo.commit(), [], since('main')))).toEqual({ 'a.ts': '4-4' })
  })
})

describe('the command', () => {
  const linted = (files = {}) =>
    repository({
      ...config(),
      '.gitignore': 'node_modules\n',
      '.gptlint/no-exec.md': NO_EXEC,
      ...files,
    }).commit()

  test.skipIf(ON_WINDOWS)(
    "a pre-merge-commit hook is not blocked by the other branch's finding",
    async () => {
      const repo = linted()
      repo.git('checkout', '-b', 'other')
      repo.commit({ 'a.js': 'exec(a)\n' }).git('checkout', 'main')
      const hook = `#!/bin/sh\n"${process.execPath}" "${BIN}" --staged 2> .git/summary\n`
      fs.writeFileSync(repo.commit(filesNamed('b.js')).at('.git/hooks/pre-merge-commit'), hook, {
        mode: 0o755,
      })
      repo.git('merge', '--no-edit', 'other')
      expect(repo.read('.git/summary')).toContain('No problems')
    },
  )

  test('a sparse checkout must have the rules of what it lints, and no others', async () => {
    const repo = linted({ ...filesNamed('web/a.js', 'api/b.js'), 'api/.gptlint/own.md': NO_EXEC })
    repo.commit({ 'lib/c.js': 'exec(c)\n' }).git('sparse-checkout', 'set', '--cone', 'web')
    const refused = await repo.run([], { cwd: 'web' })
    expect([refused.code, refused.stderr]).toEqual([
      2,
      expect.stringContaining('sparse-checkout add .gptlint'),
    ])
    repo.git('sparse-checkout', 'add', '.gptlint')
    expect((await repo.lint(['--since', 'HEAD~1'])).findings).toEqual(['lib/c.js:1:1 no-exec'])
    gitIn(repo.root, 'sparse-checkout', 'set', '--no-cone', '/web/', '/.gptlint/')
    expect((await repo.run()).stderr).toMatch(/^gptlint.config.mjs .*sparse/)
  })

  test('a change that adds a rule says that old code was not checked against it', async () => {
    const repo = linted({ 'a.js': 'exec(a)\n' }).stage({ '.gptlint/fresh.md': NO_EXEC })
    const { code, stderr } = await repo.run(['--staged'])
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/old code was not checked.*--rules fresh/),
    ])
  })
})
