import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import {
  findComments,
  splitDeclarations,
  findImports,
  listSignatures,
} from '../../src/syntax/outline.js'
import { Lines } from '../../src/text/lines.js'
import { parseFile } from './support.js'

const readFound = async (find, source) =>
  find(await parseFile('a.tsx', source)).map(({ start, end }) => source.slice(start, end))

it('comments are told from text that looks like them', async () => {
  const source =
    'a("😀 // no", `/* no ${b /* 一 */}`, /\\/\\/ no/, <p>// no {/* two */}</p>) // three'
  expect(await readFound(findComments, source)).toEqual(['/* 一 */', '/* two */', '// three'])
})

it('imports are the top-level import statements', async () => {
  const source = `import a from 'a'\nawait import('b')\nimport {\n  c,\n} from 'c';`
  expect(await readFound(findImports, source)).toEqual([
    `import a from 'a'`,
    `import {\n  c,\n} from 'c';`,
  ])
})

describe('declarations', () => {
  it.each([
    ['each statement is one', ['\na()\n', 'function b() {\n  c()\n}']],
    ['statements on one line share one', ['a(); b(\n); c()', 'd()']],
    ['a comment belongs to the statement right below it', ['a() // a', '// b\n/* b */\nb()']],
    ['a comment that stands apart is its own', ['// licence\n', 'a()', '// end']],
    [
      'a class has one for each member',
      ['@a\nexport abstract class A {', '  // b\n  @b()\n\n  b() {\n  }', '  c = 1;', '}'],
    ],
    ['so has a default class', ['export default class {', '  a() {}', '}']],
    [
      'so has a namespace, and a class in it',
      ['namespace A {', 'let a', 'class B {', 'b() {}', '}', '}'],
    ],
    [
      'so has an ambient block',
      ['declare global {', 'let a', '}', 'declare module "b" {', 'let b', '}'],
    ],
    ['a class on one line is one', ['class A { a() {} }', 'b()']],
    ['an empty file has one', ['']],
  ])('%s', async (_, parts) => {
    const lines = new Lines(parts.join('\n'))
    const spans = splitDeclarations(await parseFile('a.ts', lines.text)).map((r) => lines.toSpan(r))
    expect(spans.map(({ start, end }) => lines.text.slice(start, end))).toEqual(parts)
  })

  it('cover every line once, however broken the code', async () => {
    const unit = fc.constantFrom(
      'class A {',
      'namespace B {',
      '}',
      '\n',
      '\n',
      'a()',
      ';',
      '@b ',
      '// c',
      '/*',
      '*/',
      '`',
      '(',
    )
    const property = fc.asyncProperty(fc.string({ unit, maxLength: 25 }), async (source) => {
      let next = 1
      for (const { first, last } of splitDeclarations(await parseFile('a.ts', source))) {
        expect([first, last >= first]).toEqual([next, true])
        next = last + 1
      }
      expect(next).toBe(new Lines(source).count + 1)
    })
    await fc.assert(property, { seed: 20, numRuns: 400 })
  })
})

it('signatures show what a file takes and gives, without bodies', async () => {
  const source = `
    import {
      a, // why
    } from 'a'
    const b = require('b').c
    const hidden = 1
    function alsoHidden() {}
    export * from './d'
    export async function e(f: { g: 1 }): Promise<void> { secret() }
    export const h = (i) => secret()
    export default class J extends K { secret() {} }
    interface L { m: string }
    module.exports = { n() { secret() } }`
  expect(listSignatures(await parseFile('a.ts', source))).toEqual([
    `import { a, } from 'a'`,
    `const b = require('b').c`,
    `export * from './d'`,
    'export async function e(f: { g: 1 }): Promise<void>',
    'export const h = (i) => …',
    'export default class J extends K',
    'interface L { m: string }',
    'module.exports = { n() }',
  ])
})

it('a long import is cut short but keeps its source', async () => {
  const source = `import { ${'name, '.repeat(500)} } from './far'`
  const [line] = listSignatures(await parseFile('a.ts', source))
  expect(line).toMatch(/^import \{ name, .{100,190}… from '\.\/far'$/)
})

it.each([
  ['', 0],
  ['let a = "", b = ``, c = <d e=""></d>\nfor (;;) {}', 0],
  ['f(1;', 1],
  ['let = = 1', 1],
])('%j has %i syntax errors', async (source, count) => {
  expect((await parseFile('a.tsx', source)).findErrorNodes()).toHaveLength(count)
})
