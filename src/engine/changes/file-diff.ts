import { matchLines } from '../../sources/line-diff.js'
import { bisect, type Span } from '../../text/lines.js'
import type { Document } from '../document.js'
import type { RelatedPlace } from '../finding.js'

/** How the lines of a file continue those of its old version. */
export class FileDiff {
  /** The lines that are new or edited. */
  readonly #edited: number[] = []
  /** The lines that follow a removal. */
  readonly #afterRemoval: number[] = []
  readonly #kept: Set<number>

  static async compute(before: Document, after: Document): Promise<FileDiff> {
    return new FileDiff(
      before,
      after,
      await matchLines(before.text.split('\n'), after.text.split('\n')),
    )
  }

  private constructor(
    readonly before: Document,
    readonly after: Document,
    /** For each line, the index of the old line that it continues, or -1. */
    readonly origins: readonly number[],
  ) {
    this.#kept = new Set(origins)
    for (const [index, origin] of origins.entries()) {
      const previous = origins[index - 1] ?? -1
      const followsEdit = index > 0 && previous === -1
      if (origin === -1) this.#edited.push(index + 1)
      else if (!followsEdit && origin !== previous + 1) this.#afterRemoval.push(index + 1)
    }
  }

  /** The same code in the old version. Gives `undefined` if the change touched one of its lines. */
  toOldSpan(span: Span): Span | undefined {
    const { first, last } = this.after.lines.toRange(span)
    if (hasLine(this.#edited, first, last) || hasLine(this.#afterRemoval, first + 1, last)) {
      return undefined
    }
    const oldLine = (this.origins[first - 1] ?? 0) + 1
    const shift = this.before.lines.getStart(oldLine) - this.after.lines.getStart(first)
    return { start: span.start + shift, end: span.end + shift }
  }

  /** The old lines between the unchanged ones that lie just outside a span. */
  toOldRegion(span: Span): Span {
    const { first, last } = this.after.lines.toRange(span)
    const above = this.origins.slice(0, first - 1).findLast((origin) => origin !== -1) ?? -1
    const below = this.origins.slice(last).find((origin) => origin !== -1) ?? Infinity
    const { lines } = this.before
    const region = lines.toSpan({ first: above + 2, last: Math.min(below, lines.count) })
    return { start: Math.min(region.start, region.end), end: region.end }
  }

  isRemoved(oldSpan: Span): boolean {
    return !this.#kept.has(this.before.lines.findLine(oldSpan.start) - 1)
  }

  /** The change nearest to an offset, among those within `bounds`. */
  findNearestChange(offset: number, bounds = this.after.whole): RelatedPlace | undefined {
    const { path, lines } = this.after
    const line = lines.findLine(offset)
    const { first, last } = lines.toRange(bounds)
    const listNear = (
      changed: readonly number[],
      message: string,
      end: number,
    ): [number, string][] => {
      const index = bisect(changed, (it) => it >= line)
      return changed
        .slice(Math.max(0, index - 1), index + 1)
        .filter((it) => first <= it && it <= end)
        .map((it) => [Math.min(it, lines.count), message])
    }
    const [nearest] = [
      ...listNear(this.#edited, 'Caused by the change to this line.', last),
      ...listNear(this.#afterRemoval, 'Caused by the removal of code above this line.', last + 1),
    ].sort(([a], [b]) => Math.abs(a - line) - Math.abs(b - line))
    if (!nearest) return undefined
    const start = lines.getStart(nearest[0])
    return { file: path, line: this.after.locate({ start, end: start }).line, message: nearest[1] }
  }
}

function hasLine(lines: readonly number[], first: number, last: number): boolean {
  return (lines[bisect(lines, (line) => line >= first)] ?? Infinity) <= last
}
