import { bisect, type Span, spanContains } from '../../text/lines.js'
import type { RuleSelection } from '../questions/targets.js'

// A call that is longer than this is no single problem.
const MAX_CALL_LENGTH = 1000
// Only matches that start shortly before a quote can hold it in so short a call.
const MAX_MATCHES_BEFORE = 50
const BLOCK = /(?:\)|=>|->)\s*\{|\bdo\b|:\n/
const STRING_OR_BRACKET = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[()]/g

/**
 * The call that a quote is part of, or else the quote. A model may quote the callee in one finding
 * and an argument in another, and mean one problem.
 */
export function findExtent(
  selection: Pick<RuleSelection, 'file' | 'places' | 'isPattern'>,
  span: Span | undefined,
): Span | undefined {
  if (!span) return undefined
  const { text } = selection.file
  const isPlainCall = ({ start, end }: Span): boolean =>
    end - start <= MAX_CALL_LENGTH &&
    /\);?$/.test(text.slice(start, end)) &&
    !BLOCK.test(text.slice(start, end))
  const after = bisect(selection.places, (place) => place.span.start > span.start)
  const match = selection.places
    .slice(Math.max(0, after - MAX_MATCHES_BEFORE), selection.isPattern ? after : 0)
    .findLast((place) => spanContains(place.span, span))
  if (match && isPlainCall(match.span)) return match.span
  const call = { start: span.start, end: findEndOfCall(text, span) }
  return isPlainCall(call) ? call : span
}

/** Where the parentheses close that a span leaves open, or that open right after it. */
function findEndOfCall(text: string, { start, end }: Span): number {
  let depth = 0
  for (const token of text.slice(start, start + MAX_CALL_LENGTH).matchAll(STRING_OR_BRACKET)) {
    const at = start + token.index
    if (depth === 0 && at >= end && (at > end || token[0] !== '(')) break
    if (token[0] === '(') depth++
    else if (token[0] === ')' && depth > 0 && --depth === 0 && at >= end) return at + 1
  }
  return end
}
