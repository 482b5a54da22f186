import fc from 'fast-check'
import { expect, it } from 'vitest'
import { findFileLanguage } from '../../src/languages/languages.js'
import { parseFile } from './support.js'

it.each([
  ['a.JSX', 'js'],
  ['a.cjs', 'js'],
  ['b/a.d.mts', 'ts'],
  ['a.tsx', 'tsx'],
  ['a.py', 'py'],
  ['Gemfile', 'rb'],
  ['bin/go', undefined],
  ['a.c', undefined],
  ['a.js/README', undefined],
  ['ts', undefined],
])('the language of %s is that of %s files', (path, extension) => {
  expect(findFileLanguage(path)?.extensions[0]).toBe(extension)
})

it.each([
  ['js', 'a = <b>c</b>'],
  ['ts', 'a = <B>c'],
  ['tsx', 'a = <b>{c as D}</b>'],
])('%s has its own syntax', async (dialect, source) => {
  expect((await parseFile(`a.${dialect}`, source)).findErrorNodes()).toHaveLength(0)
})

it.each([
  ['closed', `\n${'['.repeat(5000)}${']'.repeat(5000)}`],
  ['unclosed', `\n${'f('.repeat(5000)}`],
])('deep %s brackets are refused, with their line', async (_, source) => {
  await expect(parseFile('a.ts', source)).rejects.toThrow('line 2 is nested more than 500')
})

it('brackets in strings are not nesting', async () => {
  expect((await parseFile('a.ts', 'a("(");'.repeat(600))).findErrorNodes()).toHaveLength(0)
})

it('a node ends before the comments that follow it', async () => {
  const tree = await parseFile('a.ts', 'a = () => {} /* b */ // c\nd()')
  expect(tree.findByKind('expression_statement').map(({ text }) => text)).toEqual([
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
    const tree = await parseFile('a.ts', source)
    const kinds = ['identifier', 'comment', 'expression_statement', 'statement_block']
    const nodes = [...kinds.flatMap((kind) => tree.findByKind(kind)), ...tree.findErrorNodes()]
    const orphans = nodes.filter(
      (node) => node !== tree.root && !node.parent?.children.includes(node),
    )
    expect(orphans).toHaveLength(0)
  })
  await fc.assert(property, { seed: 20, numRuns: 400 })
})

it('every statement of a very deep chain ends before the comment after it', async () => {
  const tree = await parseFile('a.ts', `${'if (a) {}\nelse '.repeat(3000)}b = () => {} // c\nd`)
  const ends = new Set(tree.findByKind('if_statement').map(({ span }) => span.end))
  expect([...ends]).toEqual([tree.text.indexOf(' // c')])
})
