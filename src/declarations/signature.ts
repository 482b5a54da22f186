import type { Span } from '../text/lines.js'
import type { Declaration } from './declaration.js'
import type { Binding, Range } from './facts.js'
import type { Module } from './module-store.js'

// All limits count characters.
/** A class's head only says whose member follows, and its first line does that. */
const MAX_HEAD = 80
/** Enough for a constant's type, and the start of its value. */
const MAX_VARIABLE = 240
/** About twenty fields of an interface. */
const MAX_TYPE = 640
/** The overloads after this many characters are left out, but never the implementation. */
const MAX_OVERLOADS = 400
/** A function's result comes last, so its head is cut only where it is absurd. */
const MAX_FUNCTION = 2000
/** A union or an enum is of no use in part. This holds some 400 members. */
const MAX_CHOICES = 8000
/** What precedes a declaration on its line is shown, unless the file is minified. */
const MAX_LINE_PREFIX = 120

/**
 * Joins the overloads of one name into a declaration. `isWhole` is for what a switch decides on,
 * whose members must all be seen.
 */
export function buildDeclaration(
  module: Module,
  overloads: readonly Binding[],
  isWhole: boolean,
): Declaration {
  const signature: Span[] = []
  let body: Span | undefined
  let length = 0
  for (const binding of overloads) {
    const { range, head, bodyEnd } = binding
    if (!range || (length > MAX_OVERLOADS && (bodyEnd === undefined || body))) continue
    if (head) signature.push(...cutHead(module, head))
    const spans = cutSignature(module, range, chooseLimit(module, binding, isWhole))
    signature.push(...spans)
    for (const { start, end } of spans) length += end - start
    if (bodyEnd !== undefined && !module.isDependency) {
      body = { start: body?.start ?? spans[0]?.start ?? range[0], end: bodyEnd }
    }
  }
  return { file: module.file, signature: joinSpans(module.file.text, signature), body }
}

function cutHead(module: Module, [start, end]: Range): Span[] {
  const lineLength = module.file.text
    .slice(start, Math.min(end, start + MAX_HEAD + 1))
    .indexOf('\n')
  return cutSignature(module, [start, lineLength === -1 ? end : start + lineLength], MAX_HEAD)
}

function chooseLimit({ file }: Module, { kind, range }: Binding, isWhole: boolean): number {
  if (kind === 'function') return MAX_FUNCTION
  if (isWhole || kind === 'enum') return MAX_CHOICES
  if (kind === 'variable') return MAX_VARIABLE
  const isUnion = kind === 'alias' && /\||Literal\[|Union\[/.test(file.text.slice(...(range ?? [])))
  return isUnion ? MAX_CHOICES : MAX_TYPE
}

/** The text of a range without its holes, up to a limit. */
export function cutSignature(module: Module, [start, end]: Range, limit: number): Span[] {
  const { text } = module.file
  const { holes } = module.facts
  const spans: Span[] = []
  let room = limit
  let index = findFirstFrom(holes, start)
  // A body may start with the declaration, which it must not hide.
  while (holes[index]?.[0] === start && (holes[index]?.[1] ?? 0) >= end) index++
  for (let from = start; from < end && room > 0;) {
    const [holeStart, holeEnd] = holes[index] ?? [end, end]
    const piece = text.slice(from, Math.min(holeStart, end)).trimEnd()
    // The punctuation that follows a body says nothing.
    const skipped = piece.search(from === start ? /\S/ : /[^\s,;)]/)
    if (skipped !== -1) {
      const kept = cutText(piece.slice(skipped), room)
      const first = from + skipped
      spans.push({ start: extendToLineStart(module, first), end: first + kept.length })
      room -= piece.length - skipped
    }
    from = holeEnd
    index = findFirstFrom(holes, Math.max(holeEnd, holeStart + 1))
  }
  return spans
}

/** Cuts at a line's end, or else between words, so that no secret is cut past recognition. */
function cutText(text: string, limit: number): string {
  if (text.length <= limit) return text
  const lineEnd = text.lastIndexOf('\n', limit)
  return text.slice(0, lineEnd > 0 ? lineEnd : Math.max(0, text.lastIndexOf(' ', limit))).trimEnd()
}

function extendToLineStart({ file, facts }: Module, offset: number): number {
  const before = file.text.slice(Math.max(0, offset - MAX_LINE_PREFIX), offset)
  const prefix = before.slice(before.lastIndexOf('\n') + 1)
  if (prefix.length === MAX_LINE_PREFIX) return offset
  const lineStart = offset - prefix.length
  const followsHole =
    prefix.trim() !== '' && facts.holes.some(([, end]) => end > lineStart && end <= offset)
  return followsHole ? offset : lineStart
}

/** Sorts spans, and joins those that have nothing but white space between them. */
function joinSpans(text: string, spans: readonly Span[]): Span[] {
  const joined: Span[] = []
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1)
    if (last && /^[^\S\n]*\n?$/.test(text.slice(last.end, start)))
      last.end = Math.max(last.end, end)
    else if (end > start) joined.push({ start, end })
  }
  return joined
}

/** The index of the first item that starts at or after an offset, in a list sorted by start. */
export function findFirstFrom(
  items: readonly (readonly [number, ...unknown[]])[],
  offset: number,
): number {
  let low = 0
  let high = items.length
  while (low < high) {
    const middle = (low + high) >> 1
    if ((items[middle]?.[0] ?? offset) < offset) low = middle + 1
    else high = middle
  }
  return low
}
