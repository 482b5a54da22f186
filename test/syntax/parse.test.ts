import fc from 'fast-check'
import { expect, it } from 'vitest'
import { dialectOf } from '../../src/syntax/dialect.js'
import { syntaxErrorCount } from '../../src/syntax/outline.js'
import { parseSource } from '../../src/syntax/parse.js'

it.each([
  ['a.JSX', 'js'],
  ['a.cjs', 'js'],
  ['b/a.d.mts', 'ts'],
  ['a.tsx', 'tsx'],
  ['a.py', undefined],
  ['a.js/README', undefined],
  ['ts', undefined],
])('the dialect of %s is %s', (path, dialect) => {
  expect(dialectOf(path)).toBe(dialect)
})

it.each([
  ['js', 'a = <b>c</b>'],
  ['ts', 'a = <B>c'],
  ['tsx', 'a = <b>{c as D}</b>'],
])('%s has its own syntax', async (dialect, source) => {
  expect(syntaxErrorCount(await parseSource(source, dialect))).toBe(0)
})

it.each([
  ['closed', `\n${'['.repeat(5000)}${']'.repeat(5000)}`],
  ['unclosed', `\n${'f('.repeat(5000)}`],
])('deep %s brackets are refused, with their line', async (_, source) => {
  await expect(parseSource(source, 'ts')).rejects.toThrow('line 2 is nested more than 500')
})

it('brackets in strings are not nesting', async () => {
  expect(syntaxErrorCount(await parseSource('a("(");'.repeat(600), 'ts'))).toBe(0)
})

it('a node ends before the comments that follow it', async () => {
  const tree = await parseSource('a = () => {} /* b */ // c\nd()', 'ts')
  expect(tree.ofKind('expression_statement').map(({ text }) => text)).toEqual([
    'a = () => {}',
    'd()',
  ])
})

it('a node found by kind has the parent that holds it, however broken the code', async () => {
  const unit = fc.constantFrom(
    'a',
    'f(',
    ')',
    '{',
    '}',
    '.',
    '+',
    ';',
    ' ',
    '\n',
    '// c',
    '/* c */',
    'if (',
    '=>',
    '"é"',
  )
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 25 }), async (source) => {
    const tree = await parseSource(source, 'ts')
    const kinds = ['identifier', 'comment', 'expression_statement', 'statement_block']
    const nodes = [...kinds.flatMap((kind) => tree.ofKind(kind)), ...tree.findErrorNodes()]
    const orphans = nodes.filter(
      (node) => node !== tree.root && !node.parent?.children.includes(node),
    )
    expect(orphans).toHaveLength(0)
  })
  await fc.assert(property, { seed: 20, numRuns: 400 })
})

it('every statement of a very deep chain ends before the comment after it', async () => {
  const tree = await parseSource(`${'if (a) {}\nelse '.repeat(3000)}b = () => {} // c\nd`, 'ts')
  const ends = new Set(tree.ofKind('if_statement').map(({ span }) => span.end))
  expect([...ends]).toEqual([tree.text.indexOf(' // c')])
})
