import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { project } from '../support/project.js'
import { filesNamed, NO_PERMISSIONS, ON_WINDOWS, pathsOf, select, utf16 } from './support.js'

const scratch = (...names) => project(filesNamed(...names))

test('with no arguments, all that matches "files" is linted, and the tree lists the rest', async () => {
  const kept = ['.github/ci.yml', 'a.ts', 'app.py', 'src/b.js']
  const reserved = ['node_modules/a.ts', 'src/node_modules/a.ts', '.git/a.ts', '.gptlint/a.ts']
  const files = scratch(...kept, ...reserved, 'gptlint-baseline.json')
  for (const noIgnore of [false, true]) {
    const { paths, named, tree } = await select(files, [], { noIgnore })
    expect([paths, named, await tree.list()]).toEqual([['a.ts', 'src/b.js'], undefined, kept])
  }
})

test('from a subfolder, that subfolder is linted', async () => {
  const { paths, named } = await select(scratch('a.ts', 'b/c.ts', 'b/d.md'), [], { cwd: 'b' })
  expect([paths, named]).toEqual([['b/c.ts'], ['b/c.ts', 'b/d.md']])
})

test.each([
  'pages/[slug].ts',
  'app/(shop)/pay.ts',
  'café/支付 1.ts',
  '!a.ts',
  '{a,b}.ts',
  '..a.ts',
])('%s is a path, with either slash or in full', async (name) => {
  const files = scratch(name, 'pages/s.ts', 'a.ts')
  for (const typed of [name, `.\\${name.replaceAll('/', '\\')}`, files.at(name)]) {
    expect(await pathsOf(files, [typed])).toEqual([name])
  }
})

test('a named file or a typed glob is linted in any language, and a folder by "files"', async () => {
  const files = scratch('a/b.py', 'a/c.ts')
  expect(await pathsOf(files, ['a'])).toEqual(['a/c.ts'])
  expect(await pathsOf(files, ['a/*.py'])).toEqual(['a/b.py'])
  expect(await pathsOf(files, ['a/b.py', 'a', 'a/c.ts'])).toEqual(['a/b.py', 'a/c.ts'])
})

test.each([
  [['*.ts'], '.', ['a.ts']],
  [['src/**'], '.', ['src/[id]/(x)/c.ts', 'src/b.ts']],
  [['src\\**\\c.ts'], '.', ['src/[id]/(x)/c.ts']],
  [['src/[id]/(x)/*.ts'], '.', ['src/[id]/(x)/c.ts']],
  [['{src/b,a}.ts'], '.', ['a.ts', 'src/b.ts']],
  [['**/*.ts'], 'src/[id]', ['src/[id]/(x)/c.ts']],
  [['../*.ts'], 'src', ['a.ts']],
  [['src', '!**/c.ts'], '.', ['src/b.ts']],
  [['!src'], '.', ['a.ts']],
])('%j from %s selects %j', async (args, cwd, expected) => {
  const files = scratch('a.ts', 'src/b.ts', 'src/[id]/(x)/c.ts')
  expect(await pathsOf(files, args, { cwd })).toEqual(expected)
})

test('every argument that matches nothing is reported, unless that is allowed', async () => {
  const files = project({ ...filesNamed('a.ts', 'docs/a.md', 'dist/a.js'), '.gitignore': 'dist' })
  const args = ['a.ts', 'scr/a.ts', '*.py', 'docs', 'dist', 'a.ts/b']
  const { problems } = await select(files, args).catch((error) => error)
  expect(problems.map(({ file, message }) => `${file}: ${message}`)).toEqual([
    expect.stringMatching(/^scr\/a.ts: There is no such file/),
    expect.stringMatching(/^\*.py: This glob matches no file/),
    expect.stringMatching(/^docs: No file in this folder matches "files"/),
    expect.stringMatching(/^dist: This folder is ignored/),
    expect.stringMatching(/^a.ts\/b: There is no such file/),
  ])
  expect(await pathsOf(files, args, { allowUnmatched: true })).toEqual(['a.ts'])
})

test('an empty argument, as from an unset variable, does not lint the whole project', async () => {
  await expect(select(scratch('a.ts'), [''])).rejects.toThrow('An argument is empty')
})

test('named files that are ignored or no source are passed over', async () => {
  const names = ['.env', '.gptlint/tests/bad.ts', 'dist/a.js', 'yarn.lock']
  const files = project({ ...filesNamed(...names), '.gitignore': 'dist' })
  const { paths, skipped } = await select(files, names)
  expect(paths).toEqual([])
  expect(skipped.map(({ reason }) => reason).join()).toBe(
    'credentials file,ignored,ignored,lock file',
  )
})

test('with noIgnore, a named folder in node_modules is linted', async () => {
  const files = scratch('node_modules/a/b.ts', 'node_modules/a/node_modules/c.ts')
  expect(await pathsOf(files, ['node_modules/a'], { noIgnore: true })).toEqual([
    'node_modules/a/b.ts',
  ])
})

test('files outside the root can be read once they are named, and no others', async () => {
  const files = scratch('app/a.ts', 'lib/b.ts', 'lib/c.ts')
  const { paths, tree } = await select(files, ['../lib/b.ts'], { root: 'app' })
  expect(paths).toEqual(['../lib/b.ts'])
  expect((await tree.read('../lib/b.ts')).kind).toBe('text')
  expect((await tree.read('../lib/c.ts')).kind).toBe('skipped')
  for (const typed of ['..', '../*/*.ts']) {
    expect(await pathsOf(files, [typed], { root: 'app' })).toEqual([
      '../lib/b.ts',
      '../lib/c.ts',
      'a.ts',
    ])
  }
})

test('text stands in for a file, which need not exist, and ignore rules apply to it', async () => {
  const files = project({ ...filesNamed('src/a.ts'), '.gitignore': 'gen' })
  const text = { path: '[id].ts', content: utf16('a\r\n') }
  const { paths, tree } = await select(files, [], { cwd: 'src', text })
  expect([paths, await tree.list()]).toEqual([
    ['src/[id].ts'],
    ['.gitignore', 'src/[id].ts', 'src/a.ts'],
  ])
  expect((await tree.read('src/[id].ts')).source.text).toBe('a\n')
  const ignored = await select(files, [], { text: { path: 'gen/a.ts', content: 'a' } })
  expect(ignored.skipped).toEqual([{ file: 'gen/a.ts', reason: 'ignored' }])
})

test('for a named file only the folders above it are listed, none twice, and an ignored one never', async () => {
  const files = project({ ...filesNamed('a/b.ts', 'dist/c.ts', 'gen/d.ts'), '.gitignore': 'dist' })
  const readdir = vi.spyOn(fs, 'readdirSync')
  onTestFinished(() => readdir.mockRestore())
  await (await select(files, ['a/b.ts'])).tree.read('a/b.ts')
  expect(readdir.mock.calls.map(([folder]) => folder)).toEqual([files.at('a')])
  readdir.mockClear()
  await (await select(files, [], { ignores: ['gen/**'] })).tree.list()
  expect(readdir.mock.calls.map(([folder]) => folder)).toEqual([files.root, files.at('a')])
})

test.skipIf(NO_PERMISSIONS)('an unreadable file or folder does not pass', async () => {
  const files = scratch('a.ts', 'locked/b.ts')
  fs.chmodSync(files.at('a.ts'), 0)
  fs.chmodSync(files.at('locked'), 0)
  onTestFinished(() => fs.chmodSync(files.at('locked'), 0o755))
  await expect(select(files)).rejects.toThrow(/^locked {2}Cannot list this folder \(EACCES\)/)
  await expect(select(files, ['locked/b.ts'])).rejects.toThrow('EACCES')
  const { paths, tree } = await select(files.write({ '.gptlintignore': 'locked/' }))
  expect(paths).toEqual(['a.ts'])
  expect(await tree.read('a.ts')).toMatchObject({ kind: 'unreadable', message: /EACCES/ })
})

describe.skipIf(ON_WINDOWS)('links and pipes', () => {
  function linked(links) {
    const files = scratch('app/src/a.ts', 'app/.env', 'outside/secret.ts')
    for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, files.at(link))
    return files
  }
  const OUT = { kind: 'skipped', reason: 'link out of the project' }

  test('a link out of the project is not followed, whether walked or named', async () => {
    const files = linked({ 'app/b.ts': '../outside/secret.ts', 'app/lib': '../outside' })
    const { tree, skipped } = await select(files, [], { root: 'app' })
    expect(skipped).toEqual([{ file: 'lib', reason: OUT.reason }])
    expect([await tree.read('b.ts'), await tree.read('lib/secret.ts')]).toEqual([OUT, OUT])
    for (const typed of ['b.ts', 'lib', 'lib/secret.ts', 'lib/*.ts']) {
      const named = await select(files, [typed], { root: 'app' })
      expect([named.paths, named.skipped[0].reason]).toEqual([[], OUT.reason])
    }
  })

  test('links inside the project, loops and dangling links lint each file once', async () => {
    const files = linked({
      'app/b.ts': 'src/a.ts',
      'app/src/up': '..',
      'app/loop.ts': 'loop.ts',
      'app/gone.ts': 'nowhere',
    })
    for (const args of [[], ['b.ts', 'src/up/src/a.ts', 'src/up', 'loop.ts', 'gone.ts']]) {
      expect(await pathsOf(files, args, { root: 'app' })).toEqual(['src/a.ts'])
    }
  })

  test('a link does not turn .env into a source', async () => {
    const files = linked({ 'app/b.ts': '.env' })
    const { paths, tree } = await select(files, ['b.ts'], { root: 'app' })
    expect([paths, (await tree.read('b.ts')).reason]).toEqual([[], 'credentials file'])
  })

  test('a project that is reached through a link works', async () => {
    const files = linked({ alias: 'app' })
    for (const [root, typed] of [
      ['alias', files.at('app/src/a.ts')],
      ['app', files.at('alias/src/a.ts')],
    ]) {
      const { paths, tree } = await select(files, [typed], { root })
      expect([paths, (await tree.read(paths[0])).kind]).toEqual([['src/a.ts'], 'text'])
    }
  })

  test('a pipe is never opened', async () => {
    const files = scratch('a.ts')
    execFileSync('mkfifo', [files.at('pipe.ts'), files.at('.gitignore')])
    expect(await pathsOf(files)).toEqual(['a.ts'])
    const { tree } = await select(files, ['pipe.ts'])
    expect((await tree.read('pipe.ts')).kind).toBe('unreadable')
  })
})
