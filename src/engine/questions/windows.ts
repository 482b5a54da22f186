import type { LineRange, Span } from '../../text/lines.js'
import type { Document } from '../document.js'
import { clipSpan } from './passage.js'

// Windows overlap by enough to hold a statement that a cut would part, at a tenth more tokens.
const MAX_OVERLAP_LINES = 10
const OVERLAP_SHARE = 0.1
// A shorter window could not get past a character that takes two units.
const MIN_WINDOW_LENGTH = 2
// This is twice what the estimate of tokens assumes, so a first guess is never too short.
const MAX_CHARACTERS_PER_TOKEN = 8

/** Divides spans into windows of at most `limit` tokens that together leave nothing out. */
export function splitIntoWindows(
  file: Document,
  spans: readonly Span[],
  limit: number,
  declarations: readonly LineRange[] = [],
): Span[][] {
  if (file.countTokens(spans) <= limit) return [[...spans]]
  const starts = new Set(declarations.map(({ first }) => first))
  const windows: Span[][] = []
  let room = 0
  for (const piece of spans.flatMap((span) => split(file, span, limit, starts))) {
    const tokens = file.countTokens([piece])
    if (tokens > room) {
      windows.push([])
      room = limit
    }
    windows.at(-1)?.push(piece)
    room -= tokens
  }
  return windows
}

/** The part of `context` nearest to `span` that is about `tokens` long, in whole lines if they fit. */
export function narrowAround(file: Document, span: Span, context: Span, tokens: number): Span {
  // The rest of a huge declaration is not measured, as that would be done for each of its findings.
  const reach = tokens * MAX_CHARACTERS_PER_TOKEN
  const near = clipSpan(context, { start: span.start - reach, end: span.end + reach })
  const share = tokens / file.countTokens([near])
  if (share >= 1) return near
  const length = Math.floor((near.end - near.start) * share)
  const margin = Math.max(0, Math.floor((length - (span.end - span.start)) / 2))
  const start = Math.max(context.start, span.start - margin)
  const end = Math.min(context.end, span.end + margin, start + length)
  const { first, last } = file.lines.toRange({ start, end })
  const lineStart = file.lines.getStart(first + 1)
  const lineEnd = file.lines.getEnd(last - 1)
  const endsAtLine = end < context.end && last > first && lineEnd >= Math.min(span.end, end)
  return {
    start:
      start > context.start && lineStart <= span.start ? lineStart : alignToCharacter(file, start),
    end: endsAtLine ? lineEnd : alignToCharacter(file, end),
  }
}

function split(file: Document, span: Span, limit: number, declarations: Set<number>): Span[] {
  const pieces: Span[] = []
  for (let start = span.start; ;) {
    const reach = findReach(file, { start, end: span.end }, limit)
    if (reach === span.end) return [...pieces, { start, end: span.end }]
    const { end, next } = cut(file, { start, end: reach }, declarations)
    pieces.push({ start, end })
    start = next
  }
}

function findReach(file: Document, { start, end }: Span, limit: number): number {
  let length = Math.min(end - start, Math.max(MIN_WINDOW_LENGTH, limit * MAX_CHARACTERS_PER_TOKEN))
  for (;;) {
    const tokens = file.countTokens([{ start, end: start + length }])
    if (tokens <= limit || length <= MIN_WINDOW_LENGTH) return start + length
    length = Math.max(MIN_WINDOW_LENGTH, Math.floor((length * limit) / tokens))
  }
}

/** Cuts at a declaration if it can. Any other cut may part what belongs together, so it overlaps. */
function cut(
  file: Document,
  window: Span,
  declarations: Set<number>,
): { end: number; next: number } {
  const { lines } = file
  const length = window.end - window.start
  const findLastLine = (share: number, test: (line: number) => boolean): number | undefined => {
    const lowest = lines.findLine(window.start + length * share)
    for (let line = lines.findLine(window.end); line > lowest; line--) if (test(line)) return line
    return undefined
  }

  const declaration = findLastLine(0.1, (line) => declarations.has(line))
  if (declaration) return { end: lines.getEnd(declaration - 1), next: lines.getStart(declaration) }

  const line =
    findLastLine(0.5, (it) => lines.line(it - 1).trim() === '') ?? findLastLine(0.25, () => true)
  if (line) {
    const end = lines.getEnd(line - 1)
    const back = Math.max(
      line - MAX_OVERLAP_LINES,
      lines.findLine(end - length * OVERLAP_SHARE) + 1,
    )
    return { end, next: lines.getStart(back) }
  }

  const next = window.end - Math.floor(length * OVERLAP_SHARE)
  return { end: alignToCharacter(file, window.end), next: alignToCharacter(file, next) }
}

/** Half of a surrogate pair is not valid in a request. */
function alignToCharacter({ text }: Document, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset
}
