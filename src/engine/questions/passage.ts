import { groupBy } from '../../text/group.js'
import { mergeSpans, type Span, spansCover } from '../../text/lines.js'
import type { Document } from '../document.js'

/** Some of a file, as a model is shown it. The spans are sorted. */
export interface Passage {
  file: Document
  spans: Span[]
}

/** Code to judge, and the declarations that come with it. */
export interface Listing {
  target: Passage
  /** One passage for each declaration, the most telling first. */
  evidence: Passage[]
}

// The heading and the fence around each file in a request.
export const TOKENS_PER_FILE = 15

/** One passage for each file, with what several passages share shown once. */
export function mergePassages(passages: readonly Passage[]): Passage[] {
  return [...groupBy(passages, ({ file }) => file.path).values()].flatMap((own) => {
    const spans = own.flatMap((passage) => passage.spans)
    return own[0] ? { file: own[0].file, spans: mergeSpans(spans, 1) } : []
  })
}

/** What one request shows of some listings. A declaration that a target holds is not repeated. */
export function mergeListings(
  listings: readonly Listing[],
): Record<'targets' | 'evidence', Passage[]> {
  const targets = mergePassages(listings.map(({ target }) => target))
  const shown = new Map(targets.map(({ file, spans }) => [file.path, spans]))
  const unshown = listings
    .flatMap(({ evidence }) => evidence)
    .filter(({ file, spans }) => !spans.every((it) => spansCover(shown.get(file.path) ?? [], it)))
  return { targets, evidence: mergePassages(unshown) }
}

export function countListingTokens(listings: readonly Listing[]): number {
  const { targets, evidence } = mergeListings(listings)
  return countPassageTokens([...targets, ...evidence])
}

export function countPassageTokens(passages: readonly Passage[]): number {
  return passages.reduce((sum, { file, spans }) => sum + file.countTokens(spans), 0)
}

export function readPassage({ file, spans }: Passage): string[] {
  return spans.map(({ start, end }) => file.shown.slice(start, end))
}

/** Counts an offset from the start of some spans, so that it holds when the code moves. */
export function toPassageOffset(spans: readonly Span[], offset: number): number {
  let before = 0
  for (const { start, end } of spans) {
    if (offset <= end) return before + offset - start
    before += end - start + 1
  }
  return before
}

export function toFileOffset(spans: readonly Span[], offset: number): number {
  let left = offset
  for (const { start, end } of spans) {
    if (left <= end - start) return start + left
    left -= end - start + 1
  }
  return spans.at(-1)?.end ?? 0
}

/** Drops blank lines at the edges, so that no verdict depends on the spacing around the code. */
export function trimSpans({ text, lines }: Document, spans: readonly Span[]): Span[] {
  return spans.flatMap(({ start, end }) => {
    const content = text.slice(start, end)
    const first = end - content.trimStart().length
    if (first >= end) return []
    const last = start + content.trimEnd().length - 1
    return {
      start: Math.max(start, lines.getStart(lines.findLine(first))),
      end: Math.min(end, lines.getEnd(lines.findLine(last))),
    }
  })
}

export function clipSpan(span: Span, bounds: Span): Span {
  return { start: Math.max(span.start, bounds.start), end: Math.min(span.end, bounds.end) }
}
