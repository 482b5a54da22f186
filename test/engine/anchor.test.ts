import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Document } from '../../src/engine/document.js'
import { QuoteFinder } from '../../src/engine/judge/anchor.js'
import { splitIntoWindows } from '../../src/engine/questions/windows.js'

const documentOf = (text) => new Document({ path: 'a.ts', text })
const SOURCE = `const valid = check(id)
run(...args, {
  depth: 2,
  wide: true,
})
save(id)
save(id)
`

test.each([
  ['check( id )', 1, 1, 'check(id)'],
  ['`check(id)`', 1, 1, 'check(id)'],
  ['```ts\ncheck(id)\n```', 1, 1, 'check(id)'],
  ['3|  depth: 2,\n4|  wide: true', 3, 3, 'depth: 2,\n  wide: true'],
  ['3: depth: 2', 3, 3, 'depth: 2'],
  ['run(...args, { ... })', 2, 2, 'run(...args, {\n  depth: 2,\n  wide: true,\n})'],
  ['const valid = …', 1, 1, 'const valid ='],
  ['check(id);', 1, 1, 'check(id)'],
  ['save(id)', 7, 7, 'save(id)'],
  ['save(id)', 2, 6, 'save(id)'],
])('%j, said to be on line %i, is found on line %i', (quote, said, line, text) => {
  const file = documentOf(SOURCE)
  const [span] = new QuoteFinder({ file, spans: [file.whole] }).find(quote, said)
  expect([file.lines.findLine(span.start), SOURCE.slice(span.start, span.end)]).toEqual([
    line,
    text,
  ])
})

test.each(['tell("a", b)', 'tell(‘a’, b)', 'tell(\\"a\\", b)', "tell('a', b) // too loud"])(
  '%s is found in code that is formatted another way',
  (quote) => {
    const file = documentOf("tell(\n  'a',\n  b,\n)\n")
    expect(new QuoteFinder({ file, spans: [file.whole] }).find(quote, 1)).toEqual([file.whole])
  },
)

test('a whole word comes before a part of one, and nothing is found outside what was shown', () => {
  const file = documentOf(SOURCE)
  const finder = new QuoteFinder({ file, spans: [file.lines.toSpan({ first: 1, last: 1 })] })
  expect(finder.find('id', 1)[0]).toEqual({ start: 20, end: 22 })
  for (const quote of ['save(id)', '', '...', ' ']) expect(finder.find(quote, 1)).toEqual([])
})

const code = fc.string({
  unit: fc.constantFrom('word ', 'x', '\n', '\n\n', '支', '😀'),
  size: 'large',
})

test('windows leave nothing out, stay within the limit and split no character', () => {
  fc.assert(
    fc.property(code, fc.integer({ min: 4, max: 200 }), (text, limit) => {
      const file = documentOf(text)
      const uncovered = text.split('')
      for (const window of splitIntoWindows(file, [file.whole], limit)) {
        expect(file.countTokens(window)).toBeLessThanOrEqual(limit + 1)
        for (const { start, end } of window) {
          expect(text.slice(start, end).isWellFormed()).toBe(true)
          uncovered.fill('', start, end)
        }
      }
      expect(uncovered.join('').trim()).toBe('')
    }),
    { seed: 2 },
  )
})
