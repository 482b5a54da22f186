import fc from 'fast-check'
import { expect, it } from 'vitest'
import { PatternError } from '../../src/gritql/fault.js'
import { parseProgram } from '../../src/gritql/parser/program.js'
import { TextPattern } from '../../src/gritql/parser/text-pattern.js'
import { compile, found, rewritten, ticks } from './support.js'

const seed = 20
const WORDS =
  `or and any not maybe contains until within after some every includes as bubble where if
  else pattern predicate language js string pair key length true undefined $a $b $_ $... ... . , , { }
  { } ( ) ( ) [ ] <: => = == != ! + 1 "a" r"(a)" ~f($a)~ ~$b~ ~ " // /* \\ é`.split(/\s+/)

it('any run of tokens compiles, or gives a fault with a line in the pattern', async () => {
  const soup = fc.array(fc.constantFrom(...WORDS, '\n'), { maxLength: 12 })
  const text = fc.oneof(
    soup.map((words) => words.join(' ')),
    soup.map((words) => `~f($a)~ where $a <: ${words.join(' ')}`),
    fc.string({ unit: 'binary' }),
  )
  const property = fc.asyncProperty(text, async (source) => {
    const compiled = await compile(source)
    const line = compiled.kind === 'pattern' ? 1 : compiled.line
    expect(line).toBeGreaterThanOrEqual(1)
    expect(line).toBeLessThanOrEqual(source.split('\n').length)
  })
  await fc.assert(property, { seed, numRuns: 600 })
})

// A well-formed pattern, as its tokens and the tree that they should give.
const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(
      { tokens: ['$a'], tree: { kind: 'variable', name: 'a' } },
      { tokens: ['~f($a) // }~'], tree: { kind: 'snippet', source: 'f($a) // }' } },
      { tokens: ['"a \\" b"'], tree: { kind: 'string', text: 'a " b' } },
      { tokens: ['1.5'], tree: { kind: 'number', value: 1.5 } },
    ),
    fc
      .tuple(fc.constantFrom('not', 'maybe', 'some', 'contains', 'within'), tie('term'))
      .map(([kind, inner]) => ({
        tokens: ['(', kind, ...inner.tokens, ')'],
        tree: { kind, term: inner.tree },
      })),
    fc
      .tuple(
        fc.constantFrom('or', 'and', 'any'),
        fc.array(tie('term'), { minLength: 1, maxLength: 3 }),
        fc.boolean(),
      )
      .map(([kind, parts, trailing]) => ({
        tokens: [
          kind,
          '{',
          ...parts.flatMap((p) => [...p.tokens, ',']).slice(0, trailing ? undefined : -1),
          '}',
        ],
        tree: { kind, terms: parts.map((part) => part.tree) },
      })),
    tie('term').map((inner) => ({
      tokens: ['pair', '(', 'key', '=', ...inner.tokens, ')'],
      tree: { kind: 'call', name: 'pair', args: [{ name: 'key', term: inner.tree }] },
    })),
    fc.tuple(tie('term'), tie('term')).map(([left, right]) => ({
      tokens: ['(', ...left.tokens, 'where', '$a', '<:', ...right.tokens, ')'],
      tree: { kind: 'where', term: left.tree, condition: { kind: 'match', term: right.tree } },
    })),
  ),
}))

it('a pattern parses to its tree, whatever its spacing, comments and trailing commas', () => {
  const gaps = fc.infiniteStream(fc.constantFrom(' ', '\n', '\r\n\t', ' // a "\n', ' /* { */ '))
  const property = fc.property(term, gaps, ({ tokens, tree }, gap) => {
    const source = tokens.map((token) => token + gap.next().value).join('')
    expect(parseProgram(ticks(source)).main).toMatchObject(tree)
  })
  fc.assert(property, { seed, numRuns: 300 })
})

it('any regular expression compiles or gives a fault', () => {
  const unit = fc.constantFrom(...'ai\\[]()?:^-{}1,pP<>#x*|', '(?i)', '(?x)', '[:alpha:]')
  const property = fc.property(fc.string({ unit }), (source) => {
    try {
      const regex = new TextPattern(source, { whole: true, line: 1, indices: true })
      regex.exec('é')
      expect(regex.estimateRisk('a')).toBeGreaterThanOrEqual(1)
    } catch (error) {
      expect(error).toBeInstanceOf(PatternError)
    }
  })
  fc.assert(property, { seed, numRuns: 1000 })
})

const { sum } = fc.letrec((tie) => ({
  sum: fc.oneof(
    { maxDepth: 3 },
    fc.integer({ min: -3, max: 3 }).map(String),
    fc
      .tuple(tie('sum'), fc.constantFrom(...'+ - * < == & && ||'.split(' ')), tie('sum'))
      .map((parts) => parts.join(' ')),
    tie('sum').map((inner) => `(${inner})`),
    fc.tuple(tie('sum'), tie('sum')).map(([test, value]) => `${test} ? ${value} : 2`),
  ),
}))

it('code matches itself as a snippet, whatever its spacing', async () => {
  const property = fc.asyncProperty(sum, async (code) => {
    const spaced = `f(${code.replaceAll(' ', ' /* a */\n')})`
    expect(await found(`~f(${code})~`, `${spaced}; f(${code} + 9)`)).toEqual([spaced])
  })
  await fc.assert(property, { seed, numRuns: 40 })
})

it('a rewrite that inlines a function keeps the value of the code', async () => {
  const operator = fc.constantFrom('-', '*', '<', '==', '|')
  const property = fc.asyncProperty(sum, sum, operator, operator, async (a, b, inner, outer) => {
    const before = `2 ${outer} f(${a}, ${b}) ${outer} 3`
    const after = await rewritten(`~f($a, $b)~ => ~$a ${inner} $b~`, before, 'a.js')
    const run = (code) => new Function(`const f = (a, b) => a ${inner} b; return ${code}`)()
    expect(after).not.toContain('f')
    expect(run(after)).toBe(run(before))
  })
  await fc.assert(property, { seed, numRuns: 60 })
})
