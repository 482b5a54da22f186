import { describe, expect, it, vi } from 'vitest'
import { findDependents } from '../../src/declarations/dependents.js'
import { createDeclarationFinder } from '../../src/declarations/finder.js'
import { decodeFacts } from '../../src/declarations/stored-facts.js'
import { createFiles, lookUpMark, NO_PACKAGES, showMark } from './support.js'

const applyEdit = (texts, edit) =>
  Object.fromEntries(Object.entries({ ...texts, ...edit }).filter(([, text]) => text !== undefined))

describe('inputs', () => {
  const texts = {
    'a.ts': "import { ring } from './all'\n§ring()",
    'all/index.ts': "export * from './first'\nexport * from './bell'",
    'all/first.ts': 'export const other = 1',
    'all/bell.ts': "export function ring() { return 'hush-hush' }",
    'apart.ts': '',
  }

  it.each([
    ['an unrelated edit', { 'apart.ts': 'a' }, true],
    ['an edited declaration', { 'all/bell.ts': 'export async function ring() {}' }, false],
    ['a file that is gone or ignored', { 'all/bell.ts': undefined }, false],
    ['a new file that takes precedence', { 'all.ts': '' }, false],
    ['a new export earlier in the barrel', { 'all/first.ts': 'export const ring = 1' }, false],
  ])('are judged rightly after %s', async (_, edit, expected) => {
    const { file, inputs } = await lookUpMark(texts)
    const finder = createDeclarationFinder(createFiles(applyEdit(texts, edit)), NO_PACKAGES)
    expect(await finder.areInputsCurrent(file, inputs)).toBe(expected)
  })

  it('are not current when an alias leads elsewhere', async () => {
    const aliased = { ...texts, 'a.ts': "import { ring } from '~bell'\n§ring()" }
    const leadTo = (path) => ({ resolve: async () => ({ path, isDependency: false }) })
    const { file, inputs } = await lookUpMark(aliased, { resolver: leadTo('all/bell.ts') })
    const check = (path) =>
      createDeclarationFinder(createFiles(aliased), leadTo(path)).areInputsCurrent(file, inputs)
    expect([await check('all/bell.ts'), await check('apart.ts')]).toEqual([true, false])
  })

  it('are read from remembered facts, which hold no literal', async () => {
    const facts = new Map()
    const first = await showMark(texts, { facts })
    expect((await lookUpMark(texts, { facts })).extracted).toEqual([])
    expect(await showMark(texts, { facts })).toEqual(first)
    const stored = JSON.stringify([...facts.values()].map(decodeFacts))
    expect(stored).toContain('ring')
    expect(stored).not.toContain('hush')
  })
})

describe('findDependents', () => {
  async function findAfter(texts, edit) {
    const after = applyEdit(texts, edit)
    const holdsWord = (text, word) =>
      new RegExp(`(?<!\\w)${word.replace(/[^\w]/g, '\\$&')}(?!\\w)`).test(text)
    const search = vi.fn(async (words) =>
      Object.keys(after).filter((path) => words.some((word) => holdsWord(after[path], word))),
    )
    const change = {
      changed: Object.keys(edit),
      before: createFiles(texts),
      after: createFiles(after),
    }
    return { found: await findDependents({ ...change, search }), search }
  }

  it('searches for nothing when only bodies and comments change', async () => {
    const write = (body) =>
      `${body ? '// New.\n' : ''}export function ring() { ${body} }\nexport class A { b = () => { ${body} } }`
    const texts = { 'bell.ts': write(''), 'a.ts': "import { ring } from './bell'" }
    const { found, search } = await findAfter(texts, {
      'bell.ts': write('const c = d(); return c'),
    })
    expect(found).toEqual([])
    expect(search).not.toHaveBeenCalled()
  })

  it('searches for nothing when a Python module gains an import', async () => {
    const { search } = await findAfter(
      { 'a.py': 'def f(): pass' },
      { 'a.py': 'import os\ndef f(): os.sync()' },
    )
    expect(search).not.toHaveBeenCalled()
  })

  const OVEN = 'export class Oven { heat() {} }'
  it.each([
    [
      'a renaming barrel',
      {
        'b.ts': "export { Oven as Stove } from './oven'",
        'user.ts': "import { Stove } from './b'",
      },
    ],
    [
      'a subclass',
      {
        'b.ts': "import { Oven } from './oven'\nexport class Big extends Oven {}",
        'user.ts': "import { Big } from './b'",
      },
    ],
    [
      'a private type',
      {
        'b.ts':
          "import { Oven } from './oven'\ntype Own = { a: Oven }\nexport declare function get(): Own",
        'user.ts': "import { get } from './b'",
      },
    ],
    [
      'a default export',
      {
        'the-one.ts': "export { Oven as default } from './oven'",
        'user.ts': "import Any from './the-one'",
      },
    ],
    [
      "a folder's default export",
      {
        'lib/index.ts': "export { Oven as default } from '../oven'",
        'user.ts': "import Any from '.'",
      },
    ],
    [
      'an alias of a default export',
      {
        'one.ts': "export { Oven as default } from './oven'",
        'tsconfig.json': '{"compilerOptions":{"paths":{"@hot":["./one.ts"]}}}',
        'user.ts': "import Any from '@hot'",
      },
    ],
  ])('follows a changed method through %s', async (_, others) => {
    const texts = { 'oven.ts': OVEN, 'apart.ts': 'export const a = 1', ...others }
    const { found } = await findAfter(texts, { 'oven.ts': OVEN.replace('heat', 'async heat') })
    expect(found).toContain('user.ts')
    expect(found).not.toContain('apart.ts')
  })

  it.each([
    [
      'a deleted file',
      { 'oven.ts': OVEN, 'user.ts': "import { Oven } from './oven'" },
      { 'oven.ts': undefined },
    ],
    [
      'a barrel that leads elsewhere',
      {
        'b.ts': "export * from './x'",
        'c.ts': "export * from './b'",
        'user.ts': "import { a } from './c'",
      },
      { 'b.ts': "export * from './y'" },
    ],
    [
      'a Python function',
      {
        'a.py': 'def rest(s): pass',
        'b.py': 'from a import rest as nap',
        'user.py': 'from b import nap',
      },
      { 'a.py': 'def rest(ms): pass' },
    ],
    [
      'a Go method',
      {
        'a.go': 'package a\nfunc (o O) Heat(c int) {}',
        'user.go': 'package a\nfunc f() { get().Heat(1) }',
      },
      { 'a.go': 'package a\nfunc (o O) Heat(f int) {}' },
    ],
  ])('finds the users of %s', async (_, texts, edit) => {
    expect((await findAfter(texts, edit)).found.join()).toMatch(/user\./)
  })
})
