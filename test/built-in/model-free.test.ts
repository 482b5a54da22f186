import { describe, expect, test } from 'vitest'
import { repository } from '../sources/support.js'
import { CHECKOUT, project, start } from '../support/project.js'
import { config } from '../support/rules.js'

/** Lints each text as a file of its own, and gives those that have a finding. */
async function flagged(rule, texts, extension) {
  const name = (at) => `case${at}.${extension}`
  const app = project(Object.fromEntries(texts.map((text, at) => [name(at), text])))
  const { messages } = await app.lint(['--offline', '-r', rule])
  return texts.filter((_, at) => messages.some(({ file }) => file === name(at)))
}

const CLASS = (base, body = '') => `class A extends ${base} { ${body} render() {} }`
const CASES = {
  'prefer-unknown-over-any': {
    bad: [
      'let a: Store<any>',
      'function f(a: Map<string, any>) {}',
      'function f(...a: any[]) {}',
      'type F = (a: any) => void',
      '// Sends the order.\nlet a: any',
      '// The typings are wrong.\nfunction f() { let a: any }',
      '// TODO: add types\nlet a: any',
    ],
    good: [
      'function f(a: Store<any>) {}',
      'type F = (...a: any[]) => any',
      'function f<T extends Row<any>>(a: T) {}',
      'function f(a: 1): 1\nfunction f(a: any): any {}',
      'export function f(a: 1): 1\nexport function f(a: any): any {}',
      'class A { f(a: 1): 1\nf(a: any): any {} }',
      '// The typings lack this.\nuse(a as any)',
    ],
  },
  'prefer-array-at-negative-indexing': {
    bad: [
      'use(a[a.length - 1])',
      'use(this.a.b[this.a.b.length-2])',
      'a[a.length - 1].done = true',
      'a[0] = a[a.length - 1]',
      'b[a[a.length - 1]] = 1',
    ],
    good: [
      'use(a[b.length - 1])',
      'use(a[a.length - 0])',
      'use(a[a.length + 1])',
      'use(a[a.length - 1 - i])',
      'a[a.length - 1] ??= 1',
      'a[a.length - 1]++',
      '(a[a.length - 1] as number) = 1',
      'delete a[a.length - 1]',
      '({ x: a[a.length - 1] } = b)',
      'for (a[a.length - 1] of b);',
      'const kids = el.children; use(kids[kids.length - 1])',
      'mic.onresult = (e) => use(e.results[e.results.length - 1])',
      "this.a = root.querySelectorAll('a') || []; use(this.a[this.a.length - 1])",
      'function f(t: HTMLTableElement) { return t.rows[t.rows.length - 1] }',
      'use(el.childNodes[el.childNodes.length - 1])',
      'function f(a: ArrayLike<B>) { return a[a.length - 1] }',
    ],
  },
  'react-avoid-class-components': {
    bad: [
      CLASS('React.PureComponent<P>'),
      `import Lib from 'react'; ${CLASS('Lib.Component')}`,
      `const R = require('react'); ${CLASS('R.Component')}`,
      `import React from 'react'; const { Component } = React; ${CLASS('Component')}`,
      `import { Component } from 'react'; abstract ${CLASS('Component')}`,
      `${CLASS('React.Component', 'componentDidCatch() {}')}; ${CLASS('React.Component')}`,
    ],
    good: [
      CLASS('Component'),
      `import * as React from 'preact/compat'; ${CLASS('React.Component')}`,
      `import { Component as Base } from 'react'; ${CLASS('Component')}`,
      `import React from 'react'; ${CLASS('Error')}`,
      CLASS('React.Component', 'componentDidCatch() {}'),
      CLASS('React.Component', 'static getDerivedStateFromError = () => ({});'),
    ],
  },
  'prefer-fetch-over-axios': {
    bad: [
      "import 'axios'",
      "import * as a from 'axios/unsafe/utils.js'",
      "import a = require('axios')",
      "import { type A, b } from 'axios'",
    ],
    good: [
      "import { type A, type B } from 'axios'",
      "export type { A } from 'axios'",
      "let a: import('axios').AxiosError",
      "type A = typeof import('axios')",
      "jest.mock('axios')",
      "import {\n// errors\ntype A,\n} from 'axios'",
      "use(a as import('axios').AxiosError)",
      "import type A = require('axios')",
    ],
  },
  'no-double-assertion': {
    bad: ['use(((a as any)) as B)', 'use(<B>(a as never))', 'use((<unknown>a) as B[])'],
    good: ['use((a as any).b as C)', 'use(a as any as unknown)', 'use(a as unknown[] as B[])'],
  },
  'no-ts-ignore': {
    bad: ['/// @ts-ignore\na', '/* Why.\n * @ts-ignore */\na', 'a // @ts-ignore why'],
    good: ['// Not @ts-ignore\na', '// @ts-ignored\na', '/* @ts-ignore\n */\na', '"// @ts-ignore"'],
  },
}

test.each(Object.entries(CASES))('%s tells near misses apart', async (rule, { bad, good }) => {
  expect(await flagged(rule, [...bad, ...good], 'ts')).toEqual(bad)
})

test('every model-free rule gets every case right, and no pattern loses a bad case', async () => {
  const args = [
    'scripts/eval.js',
    '--offline',
    '--no-cache',
    '--threshold',
    '1',
    '--format',
    'json',
  ]
  const { code, stdout } = await start(process.execPath, args, { cwd: CHECKOUT }).done
  const scores = JSON.parse(stdout)
  expect(scores.flatMap(({ misses }) => misses)).toEqual([])
  expect(scores.filter(({ unchecked }) => unchecked.length === 0).map(({ rule }) => rule)).toEqual(
    expect.arrayContaining([...Object.keys(CASES), 'effective-tsconfig']),
  )
  expect(code).toBe(0)
})

test('a credential of a known format is found with no model, and is not shown', async () => {
  const token = ['ghp', 'R7kQ2mXw9LpZ4vNc8TbY1sHd6FgJ3aUe5WoK'].join('_')
  const { code, stdout } = await project({ 'a.ts': `use('${token}')\n` }).run(['--offline'])
  expect(code).toBe(1)
  expect(stdout).toMatch(/^a\.ts:1:\d+ +error .* no-hardcoded-secrets$/m)
  expect(stdout).not.toContain(token)
})

test("Google's key is a finding, but not in a Firebase web config", async () => {
  const key = ['AIza', 'SyD4kQ9mXw2LpZ7vNc8TbY1sHd6FgJ3aUe5'].join('')
  const texts = [`use({ apiKey: '${key}' })`, `use({ apiKey: '${key}', authDomain: 'a.example' })`]
  expect(await flagged('no-hardcoded-secrets', texts, 'ts')).toEqual([texts[0]])
})

test('--staged reports a compiler option that the change removed', async () => {
  const tsconfig = (more) => `{\n"compilerOptions": {\n${more}"noEmit": true\n}\n}\n`
  const app = repository({
    'a.ts': 'go()\n',
    'tsconfig.json': tsconfig('"strict": true,\n'),
  }).commit()
  app.stage({ 'tsconfig.json': tsconfig('') })
  const { code, messages } = await app.lint(['--staged', '--offline', '-r', 'effective-tsconfig'])
  expect(messages.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('Turn on "strict"'),
  )
  expect(code).toBe(1)
})

describe('the fix to .at()', () => {
  test.each([
    ['a.js', 'use(a[a.length - 2])', 'use(a.at(-2))'],
    ['a.js', 'a[a.length - 1]()'],
    ['a.js', 'use(next()[next().length - 1])'],
    ['a.js', 'use(node.children[node.children.length - 1])'],
    ['a.js', 'document.title = a[a.length - 1]'],
    ['a.ts', 'use(a[a.length - 1]?.b)', 'use(a.at(-1)?.b)'],
    ['a.ts', 'use(a[a.length - 1] ?? 0)', 'use(a.at(-1) ?? 0)'],
    ['a.ts', 'use(a[a.length - 1]!)', 'use(a.at(-1)!)'],
    ['a.ts', 'use(a[a.length - 1].b)'],
    ['a.ts', 'const b: number = a[a.length - 1]'],
    ['a.ts', 'use(a[a.length - 1]?.b, a[a.length - 1])', 'use(a.at(-1)?.b, a[a.length - 1])'],
    ['a.ts', 'a[a.length - 1]?.go(a[a.length - 1].b)', 'a.at(-1)?.go(a[a.length - 1].b)'],
    ['a.ts', 'a[a.length - 1] ?? a[a.length - 1].b', 'a.at(-1) ?? a[a.length - 1].b'],
  ])('in %s, %s', async (file, before, after = before) => {
    const rules = { 'prefer-array-at-negative-indexing': 'warn' }
    const app = project({ ...config({ rules }), [file]: before })
    const { messages } = await app.lint(['--fix'])
    expect(app.read(file)).toBe(after)
    expect(messages.length > 0).toBe(after.includes('length'))
  })
})

test('.at() is advised only where the nearest tsconfig has it', async () => {
  const options = (compilerOptions, more = {}) => JSON.stringify({ ...more, compilerOptions })
  const has = {
    target: options({ target: 'es2022' }),
    lib: options({ target: 'ES5', lib: ['DOM', 'ESNext'] }),
    module: options({ module: 'NodeNext' }),
    override: options({ lib: ['ES2023'] }, { extends: '../old.json' }),
  }
  const lacks = {
    unset: options({}),
    es6: options({ target: 'ES6' }),
    inherited: options({ target: 'ESNext' }, { extends: '../old.json' }),
    unknown: options({ target: 'ESNext' }, { extends: 'not-installed' }),
    solution: JSON.stringify({ files: [], references: [{ path: '../old.json' }] }),
  }
  const files = Object.entries({ ...has, ...lacks }).flatMap(([name, text]) => [
    [`${name}/tsconfig.json`, text],
    [`${name}/src/a.ts`, 'use(a[a.length - 1] ?? 0)'],
  ])
  const app = project({ ...Object.fromEntries(files), 'old.json': options({ lib: ['ES2021'] }) })
  const { messages } = await app.lint(['--fix', '-r', 'prefer-array-at-negative-indexing'])
  const fixed = Object.keys({ ...has, ...lacks }).filter((name) =>
    app.read(`${name}/src/a.ts`).includes('.at(-1)'),
  )
  expect({ fixed, messages }).toEqual({ fixed: Object.keys(has), messages: [] })
})
