import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { lookUpMark, showMark } from './support.js'

const RING = 'export async function ring(bell: string): Promise<void> { await pull(bell) }'
const RING_HEAD = 'export async function ring(bell: string): Promise<void>'
const OVEN = `export class Oven {
  static create(): Oven { return new Oven() }
  /** Heats. */
  async heat(degrees: number) { warm(degrees) }
}`
const HEAT = 'export class Oven { … async heat(degrees: number)'
const repeat = (count, make, between = '\n') =>
  Array.from({ length: count }, (_, i) => make(i)).join(between)

describe('scopes', () => {
  it.each([
    ['a hoisted function', '§go()\nfunction go(a) { b }', ['function go(a)']],
    ['a parameter over a function', 'function go() {}\nfunction f(\ngo) { §go() }', ['go']],
    [
      'a function after a block that hid it',
      'function go() {}\n{ let go }\n§go()',
      ['function go()'],
    ],
    [
      'a var from an inner block',
      'function go() {}\nfunction f() { §go()\n{\nvar go } }',
      ['var go'],
    ],
    ['a caught error', 'function go() {}\ntry {}\ncatch (go) { §go() }', ['catch (go)']],
    [
      'a type and not the value of its name',
      'const Id = 1\ntype Id = 2\nlet a: §Id',
      ['type Id = 2'],
    ],
    ['nothing for a type parameter', 'type T = 1\nfunction f<T>(a: §T) {}', []],
    ['nothing for a global', '§setTimeout(f)', []],
    ['nothing for a key', 'const go = 1\nf({ §go: 2 })', []],
    [
      'nothing for `this` in a plain function',
      'class A { go() {} b() { f(function () { this.§go() }) } }',
      [],
    ],
    ['nothing for values that define each other', 'const a = b.c, b = a.c\na.§go()', []],
    ['nothing in a class that extends itself', 'class A extends A { b() { this.§go() } }', []],
    [
      'a function before an unclosed brace',
      'function go() {}\n§go()\nconst a = {',
      ['function go()'],
    ],
    [
      'a method with a half-typed line',
      'class A {\n  go() {\n    f(a,\n  }\n}\nnew A().§go()',
      ['class A { go()'],
    ],
    [
      'a function between two errors',
      'const a = )\nfunction go() {}\nconst b = ]\n§go()',
      ['function go()'],
    ],
    [
      'a function past conflict markers',
      '<<<<<<< a\nf(1)\n=======\nf(2)\n>>>>>>> b\nfunction go() {}\n§go()',
      ['function go()'],
    ],
    [
      'nothing where the nesting is absurd',
      `function go() {}\n§go(${'['.repeat(50_000)}${']'.repeat(50_000)})`,
      [],
    ],
  ])('finds %s', async (_, text, expected) => {
    expect(await showMark({ 'a.ts': text })).toEqual(expected)
  })

  it("reads a component's script at its true offsets", async () => {
    const text = `<template><p>ring()</p></template>\n<script setup lang="ts">\nimport { ring } from './bell'\n§ring('a')\n</script>`
    expect(await showMark({ 'a.vue': text, 'bell.ts': RING })).toEqual([RING_HEAD])
  })
})

describe('members', () => {
  it.each([
    'class A extends Oven { a() { this.§heat(1) } }',
    'class A extends Oven { heat() { super.§heat(1) } }',
    'class A extends Oven { a = () => this.§heat(1) }',
    'abstract class A implements Oven { a() { this.§heat(1) } }',
    'class A { constructor(private oven: Oven) {} a() { this.oven.§heat(1) } }',
    'class A { #oven = new Oven(); a() { this.#oven.§heat(1) } }',
    'class A { constructor() { this.oven = new Oven() } a() { this.oven.§heat(1) } }',
    'class A { get oven(): Oven { return a } a() { this.oven.§heat(1) } }',
    'Oven.create().§heat(1)',
    '(a as Oven).§heat(1)',
    'declare function get(): Promise<Oven | undefined>;\n(await get())?.§heat(1)',
    'function f({ oven }: { oven: Oven }) { oven.§heat(1) }',
    'function f(all: readonly Oven[]) { for (const one of all) one.§heat(1) }',
    'function f(all: Oven[]) { all.filter(a).forEach((one) => one.§heat(1)) }',
    "function f(all: Map<string, Oven>) { all.get('a')!.§heat(1) }",
    'function f([, b]: [string, Oven]) { b.§heat(1) }',
    'function f<T extends Oven>(a: Readonly<T>) { a.§heat(1) }',
    'interface Box<T> { item: T }\ninterface Big<U> extends Box<U> {}\nlet b: Big<Oven>\nb.item.§heat(1)',
    'declare function use(f: (oven: Oven) => void): void\nuse((oven) => oven.§heat(1))',
    'const home = { kitchen: { oven: new Oven() } }\nhome.kitchen.oven.§heat(1)',
    'function make() { const oven = new Oven(); return { oven } }\nmake().oven.§heat(1)',
    "let a: import('./oven').Oven\na.§heat(1)",
  ])('follows %s', async (text) => {
    const texts = { 'a.ts': `import { Oven } from './oven';\n${text}`, 'oven.ts': OVEN }
    expect(await showMark(texts)).toEqual([HEAT])
  })

  it.each([
    'Oven.§heat(1)',
    'new Oven().§create()',
    'declare function get(): Promise<Oven>\nget().§heat(1)',
    'declare function get(): Oven\ndeclare function get(a): string\nget(1).§heat(1)',
    'function f(oven) { oven.§heat(1) }',
  ])('does not guess at %s', async (text) => {
    const texts = { 'a.ts': `import { Oven } from './oven';\n${text}`, 'oven.ts': OVEN }
    expect(await showMark(texts)).toEqual([])
  })
})

describe('imports', () => {
  it.each([
    ["import { ring as r } from './bell.js'\n§r()", {}],
    [
      "import * as all from './lib'\nall.bell.§ring()",
      { 'lib/index.ts': "export * as bell from '../bell'" },
    ],
    ["import r from './b'\n§r()", { 'b.ts': "export { ring as default } from './bell'" }],
    ["import r from './b'\n§r()", { 'b.ts': "import { ring } from './bell'\nexport default ring" }],
    [
      "import { ring } from './b'\n§ring()",
      { 'b.ts': "export * from './c'", 'c.ts': "export * from './b'\nexport * from './bell'" },
    ],
    ["const { ring } = await import('./bell')\n§ring()", {}],
    ["import('./bell').then((bell) => bell.§ring())", {}],
    ["require('./b').§r()", { 'b.js': "exports.r = void 0\nexports.r = require('./bell').ring" }],
    [
      "const r = require('./b')\n§r()",
      { 'b.js': "const { ring } = require('./bell')\nmodule.exports = ring" },
    ],
    [
      "import { ring } from './b'\n§ring()",
      { 'b.js': "module.exports = { ...require('./bell') }" },
    ],
    [
      "import r = require('./b')\n§r()",
      { 'b.d.ts': "import { ring } from './bell'\nexport = ring" },
    ],
  ])('follows %s through %o', async (text, others) => {
    expect(await showMark({ 'a.ts': text, 'bell.ts': RING, ...others })).toEqual([RING_HEAD])
  })

  it('takes neither a default nor a private name through `export *`', async () => {
    const others = {
      'b.ts': "export * from './c'",
      'c.ts': 'export default function d() {}\nfunction e() {}',
    }
    expect(await showMark({ 'a.ts': "import d from './b'\n§d()", ...others })).toEqual([])
    expect(await showMark({ 'a.ts': "import { e } from './b'\n§e()", ...others })).toEqual([])
  })

  it('reads only the files of a large barrel that hold the name, and counts them as one input', async () => {
    const texts = {
      'a.ts': "import { f999x } from './all'\n§f999x()",
      'all.ts': repeat(1000, (i) => `export * from './m${i}'`),
    }
    for (let i = 0; i < 1000; i++) texts[`m${i}.ts`] = `export function f${i}x() {}`
    const { extracted, inputs } = await lookUpMark(texts)
    expect(extracted).toEqual(['a.ts', 'all.ts', 'm999.ts'])
    expect(inputs.length).toBeLessThan(100)
  })
})

describe('switches', () => {
  const SIZE = "type Size = 's' | 'm'"
  it.each([
    [`${SIZE}\ntype Fit = Size\nfunction f(a: { fit?: Fit }) { switch (a.§fit) {} }`, SIZE],
    [`${SIZE}\ndeclare function get(): Promise<Size>\nswitch (await §get()) {}`, SIZE],
    [`${SIZE}\nfunction f(a: { size: Size }) { const { size } = a\nswitch (§size) {} }`, SIZE],
    [`${SIZE}\nfunction f(a: Exclude<Size, 's'>) { switch (§a) {} }`, SIZE],
    [`${SIZE}\nswitch (a as §Size) {}`, SIZE],
    ['enum Size { S, M }\nfunction f(a: Size) { switch (§a) {} }', 'enum Size { S, M }'],
    [
      "const ALL = ['s'] as const\nfunction f(a: (typeof ALL)[number]) { switch (§a) {} }",
      "const ALL = ['s'] as const",
    ],
    [
      'const ALL = { s: 1 }\nfunction f(a: keyof typeof ALL) { switch (§a) {} }',
      'const ALL = { s: 1 }',
    ],
  ])('explains %s', async (text, expected) => {
    expect(await showMark({ 'a.ts': text })).toContain(expected)
  })

  it("shows a discriminated union, and each member's discriminant", async () => {
    const text = `interface A {\nkind: 'a'\nx: 1\n}\ninterface B {\nkind: 'b'\n}\ntype C = A | B\nfunction f(c: C) { switch (c.§kind) {} }`
    expect(await showMark({ 'a.ts': text })).toEqual([
      "interface A { kind: 'a'",
      'type C = A | B',
      "interface B { kind: 'b'",
    ])
  })

  it('shows all of a union of 300 members', async () => {
    const text = `type Code =\n${repeat(300, (i) => `  | 'code${i}'`)}\nlet a: §Code`
    expect((await showMark({ 'a.ts': text }))[0]).toContain("'code299'")
  })
})

describe('signatures', () => {
  it.each([
    [
      '// Goes.\nconst go = async (a = () => { b }) => { c }\n§go()',
      ['const go = async (a = () => … =>'],
    ],
    ['class A { a() { b } go() { c } }\nnew A().§go()', ['class A { … go()']],
    ['const go = wrap(async () => { b }, 5)\n§go()', ['const go = wrap(async () => … 5)']],
    [
      'function go(a: 1): 1\nfunction go(a: 2): 2\nfunction go(a) { b }\n§go(1)',
      ['function go(a: 1): 1 function go(a: 2): 2 function go(a)'],
    ],
    [
      'type Job = Promise<void>\ndeclare function go(): Job\n§go()',
      ['declare function go(): Job', 'type Job = Promise<void>'],
    ],
    ['type Go = () => void\nlet go: Go\n§go()', ['let go: Go', 'type Go = () => void']],
    ['class A {\nconstructor(a) { b }\n}\nnew §A()', ['class A { constructor(a)']],
  ])('cuts %s', async (text, expected) => {
    expect(await showMark({ 'a.ts': text })).toEqual(expected)
  })

  it('gives the whole function as the body', async () => {
    const { declarations } = await lookUpMark({ 'a.ts': `${RING}\n§ring()` })
    expect(declarations[0].body).toEqual({ start: 0, end: RING.length })
  })

  it('cuts a long constant short', async () => {
    const [shown] = await showMark({
      'a.ts': `const table = {\n${repeat(500, (i) => `  k${i}: 1,`)}\n}\nf(§table)`,
    })
    expect(shown).toMatch(/^const table = \{ k0: 1,.{100,240}$/)
  })

  it('are the same whatever the bodies hold', async () => {
    const statement = fc.constantFrom(
      'a()',
      'let go = 1;',
      '\n// c\n',
      'if (a) { b }',
      '`${a}}`;',
      'return 2;',
      '\n',
    )
    const show = (body) =>
      Promise.all(
        ['§all', 'all.§go()', 'all.§run()', '§B', 'new B().§go()'].map((use) =>
          showMark({
            'a.ts': `import { all, B } from './b';\n${use}`,
            'b.ts': `export const all = { go() {${body}}, run: async () => {${body}}, n: 1 }\nexport const B = class { x() {${body}}\ngo() {${body}} }`,
          }),
        ),
      )
    const expected = await show('')
    expect(expected.flat()).toHaveLength(6)
    await fc.assert(
      fc.asyncProperty(fc.array(statement), async (parts) => {
        expect(await show(parts.join('\n'))).toEqual(expected)
      }),
      { seed: 1, numRuns: 30 },
    )
  })
})
