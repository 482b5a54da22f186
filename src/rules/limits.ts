import type { Problem } from '../text/problem.js'

// Real rules stay under a tenth of each limit. Within them, the markdown parser takes a second at most.
const MAX_LENGTH = 100_000
const MAX_LINES = 2_000
const MAX_DEPTH = 20
const MAX_MARKS = 10_000
// No encoding takes more than four bytes a character.
export const MAX_BYTES = 4 * MAX_LENGTH
export const TOO_LONG =
  'The rule exceeds 100,000 characters or 2,000 lines; shorten it, as every request carries it.'

const NESTED = new RegExp(`^(?:[ \\t]*(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])){${MAX_DEPTH + 1}}`)
// What may open a list item, a quote, a cell, a link or emphasis. These cost the parser most.
const MARK = /[|>*[\\]|[-+.)][ \t]/g
const DIVIDER = /^(?:[- ]+|[* ]+)$/

/** Why a text is not worth handing to the markdown parser. */
export function findExceededLimit(text: string): Problem | undefined {
  if (text.trim() === '') {
    return { line: 1, message: 'The file is empty; give it a "# Title" and a description.' }
  }
  if (text.length > MAX_LENGTH) return { line: 1, message: TOO_LONG }
  const lines = text.trimEnd().split('\n')
  if (lines.length > MAX_LINES) return { line: 1, message: TOO_LONG }
  const index = lines.findIndex((line) => NESTED.test(line) && !DIVIDER.test(line))
  if (index !== -1) {
    return {
      line: index + 1,
      message: `Lists and quotes nest over ${MAX_DEPTH} deep; flatten them.`,
    }
  }
  if ((text.match(MARK)?.length ?? 0) <= MAX_MARKS) return undefined
  return { line: 1, message: 'The rule exceeds 10,000 list, table and other marks; shorten it.' }
}
