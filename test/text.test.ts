import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Lines } from '../src/text/lines.js'
import { makePrintable } from '../src/text/printable.js'

test('every offset leads to a line and column that lead back to it', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '\n', '支') })
  fc.assert(
    fc.property(text, (content) => {
      const lines = new Lines(content)
      const expected = content.replace(/\n$/, '').split('\n')
      expect(expected.map((_, index) => lines.line(index + 1))).toEqual(expected)
      for (let offset = 0; offset < content.length; offset++) {
        const { line, column } = lines.toPosition(offset)
        expect(lines.getStart(line) + column - 1).toBe(offset)
      }
    }),
    { seed: 1 },
  )
})

test('printable text holds no escape and no CI command, and keeps its positions', () => {
  expect(makePrintable('a\x1b[2Jb\r\n  ::error::x ##[error]y\tstd::z')).toBe(
    'a\ufffd[2Jb\ufffd\n  \u2236:error::x \u266f#[error]y\tstd::z',
  )
})
