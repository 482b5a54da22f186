import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findChangedLines, matchLines } from '../../src/sources/line-diff.js'

const text = (lines) => lines.replaceAll('|', '\n')

test.each([
  ['a new file', '', 'a|b|', '1-2'],
  ['an edit', 'a|b|c|', 'a|B|c|', '2-2'],
  ['two lines made one', 'a|b|c|d|', 'a|x|d|', '2-2'],
  ['edits far apart', 'a|b|c|d|', 'A|b|c|d|e|', '1-1 5-5'],
  ['a line added after one without a break', 'a', 'a|b', '2-2'],
  ['a moved line', 'a|b|c|d|e|', 'b|c|d|e|a|', '1-1 5-5'],
  ['a removed guard', 'f {|  guard|  use|  more|}', 'f {|  use|  more|}', '1-2'],
  ['a removed decorator', 'a||@auth|f|g', 'a||f|g', '2-3'],
  ['a removed last line', 'a|b|c|', 'a|b|', '2-2'],
  ['a removed function', 'a||f {|  b|}||c|', 'a||c|', ''],
  ['removed blank lines', 'a|||b|', 'a|b|', ''],
  ['an emptied file', 'a|', '', ''],
])('the changed lines of %s', async (_, before, after, expected) => {
  const ranges = await findChangedLines(text(before), text(after))
  expect(ranges.map(({ first, last }) => `${first}-${last}`).join(' ')).toBe(expected)
})

test('matched lines are equal, in order, and as many as can be', async () => {
  const lines = fc.array(fc.constantFrom(...'abcdef'), { maxLength: 12 })
  const longest = (before, after) => {
    let row = Array(after.length + 1).fill(0)
    for (const line of before) {
      const next = [0]
      after.forEach((other, at) =>
        next.push(line === other ? row[at] + 1 : Math.max(row[at + 1], next[at])),
      )
      row = next
    }
    return row.at(-1)
  }
  const property = fc.asyncProperty(lines, lines, async (before, after) => {
    const origins = await matchLines(before, after)
    const kept = origins.filter((origin) => origin !== -1)
    expect(kept.map((origin) => before[origin])).toEqual(after.filter((_, at) => origins[at] >= 0))
    expect(kept).toEqual([...new Set(kept)].sort((a, b) => a - b))
    expect(kept.length).toBe(longest(before, after))
  })
  await fc.assert(property, { seed: 2, numRuns: 300 })
})

test('when thousands of lines move, all between them count as changed', async () => {
  const lines = Array.from({ length: 3000 }, (_, index) => `line ${index}`)
  const [before, after] = [lines, lines.toReversed()].map((all) => `top\n${all.join('\n')}\nend`)
  expect(await findChangedLines(before, after)).toEqual([{ first: 2, last: 3001 }])
})
