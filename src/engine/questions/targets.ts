import { bisect, type LineRange, mergeSpans, type Span, spanContains } from '../../text/lines.js'
import type { Document } from '../document.js'
import type { PatternMatch } from '../matches.js'
import { clipSpan, trimSpans } from './passage.js'
import { splitIntoWindows } from './windows.js'

// A head that is longer than this is mostly a list of parameters, and its start must do.
const MAX_HEAD_LINES = 15

export type Place = Pick<PatternMatch, 'span' | 'heads'>

/** What a rule looks at in one file. */
export interface RuleSelection {
  file: Document
  /** The matches of its pattern, or else the parts of the file that are in its language. */
  places: readonly Place[]
  isPattern: boolean
  contextLines: number
  declarations: readonly LineRange[]
}

/** The lines that one question asks about. */
export interface Target {
  places: Place[]
  /** The lines of the places, and their context within the declaration. */
  core: Span[]
  /** Those, the context that lies in a neighbouring declaration, and the heads. */
  spans: Span[]
}

/** One target for each declaration that has a match, or as many as it takes to stay within `limit`. */
export function cutTargets(selection: RuleSelection, limit: number): Target[] {
  const groups = selection.isPattern ? groupByDeclaration(selection) : [[...selection.places]]
  return groups.flatMap((places) => fitTarget(selection, createTarget(selection, places), limit))
}

export function createTarget(selection: RuleSelection, places: Place[]): Target {
  const { file, isPattern, contextLines, declarations } = selection
  const lines = mergeSpans(
    places.map(({ span }) => file.widenToLines(span, isPattern ? contextLines : 0)),
    1,
  )
  const start = places[0]?.span.start ?? 0
  const end = places.reduce((last, { span }) => Math.max(last, span.end), start)
  const bounds = isPattern ? findEnclosingLines(file, { start, end }, declarations) : file.whole
  const core = lines.map((span) => clipSpan(span, bounds))
  return {
    places,
    core: trimSpans(file, core),
    spans: mergeSpans([...trimSpans(file, lines), ...listHeads(selection, places)], 1),
  }
}

/** Cuts a target that is too large into windows. */
export function fitTarget(selection: RuleSelection, target: Target, limit: number): Target[] {
  const { file, declarations } = selection
  if (target.core.length === 0) return []
  if (file.countTokens(target.spans) <= limit) return [target]
  let waiting = 0
  let open: Place[] = []
  return splitIntoWindows(file, target.core, limit, declarations).flatMap((window) => {
    const core = trimSpans(file, window)
    const bounds = { start: core[0]?.start ?? 0, end: core.at(-1)?.end ?? 0 }
    if (core.length === 0) return []
    const reached = bisect(target.places, ({ span }) => span.start >= bounds.end)
    open = [...open, ...target.places.slice(waiting, reached)].filter(
      ({ span }) => span.end > bounds.start,
    )
    waiting = Math.max(waiting, reached)
    const places = open.map(({ span, heads }) => ({ span: clipSpan(span, bounds), heads }))
    // On a very long line, the head would bring back all that the window left out.
    const heads = listHeads(selection, places).filter((it) => file.countTokens([it]) <= limit / 4)
    return { places, core, spans: mergeSpans([...core, ...heads], 1) }
  })
}

/** The declarations that a span lies in, or its own lines in a file that has none. */
export function findEnclosingLines(
  file: Document,
  span: Span,
  declarations: readonly LineRange[],
): Span {
  const findDeclaration = (line: number): LineRange | undefined =>
    declarations[bisect(declarations, ({ last }) => last >= line)]
  const { first, last } = file.lines.toRange(span)
  return file.lines.toSpan({
    first: Math.min(first, findDeclaration(first)?.first ?? first),
    last: findDeclaration(last)?.last ?? last,
  })
}

/** A match that covers several declarations, such as a whole class, keeps them together. */
function groupByDeclaration({ file, places, declarations }: RuleSelection): Place[][] {
  const groups: Place[][] = []
  let reached = -1
  for (const place of places.toSorted((a, b) => a.span.start - b.span.start)) {
    const { start, end } = findEnclosingLines(file, place.span, declarations)
    if (start > reached) groups.push([])
    groups.at(-1)?.push(place)
    reached = Math.max(reached, end)
  }
  return groups
}

/** The head of a class is another declaration's, and an edit there must not reopen every member. */
function listHeads({ file, declarations }: RuleSelection, places: readonly Place[]): Span[] {
  const lines = places.flatMap(({ span, heads }) => {
    if (heads.length === 0) return []
    const bounds = findEnclosingLines(file, span, declarations)
    return heads
      .filter((head) => spanContains(bounds, head))
      .map((head) => {
        const { first, last } = file.lines.toRange(head)
        return file.lines.toSpan({ first, last: Math.min(last, first + MAX_HEAD_LINES - 1) })
      })
  })
  return mergeSpans(lines, 1)
}
