/** Offsets in UTF-16 units. `end` is exclusive. */
export interface Span {
  start: number
  end: number
}

/** Lines count from 1. `last` is inclusive. */
export interface LineRange {
  first: number
  last: number
}

/** Both count from 1. */
export interface Position {
  line: number
  column: number
}

/** Converts between offsets and lines in a text whose lines end in LF. */
export class Lines {
  readonly #starts: number[] = [0]

  constructor(readonly text: string) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) {
      if (at + 1 < text.length) this.#starts.push(at + 1)
    }
  }

  /** A final line break starts no further line. */
  get count(): number {
    return this.#starts.length
  }

  getStart(line: number): number {
    return this.#starts[line - 1] ?? this.text.length
  }

  /** The offset of the line's break. */
  getEnd(line: number): number {
    const next = this.getStart(line + 1)
    return line <= this.count && this.text[next - 1] === '\n' ? next - 1 : next
  }

  line(line: number): string {
    return this.text.slice(this.getStart(line), this.getEnd(line))
  }

  findLine(offset: number): number {
    let low = 1
    let high = this.count
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if (this.getStart(middle) <= offset) low = middle
      else high = middle - 1
    }
    return low
  }

  toPosition(offset: number): Position {
    const line = this.findLine(offset)
    return { line, column: offset - this.getStart(line) + 1 }
  }

  toRange({ start, end }: Span): LineRange {
    return { first: this.findLine(start), last: this.findLine(Math.max(start, end - 1)) }
  }

  toSpan({ first, last }: LineRange): Span {
    return { start: this.getStart(first), end: this.getEnd(last) }
  }
}

export function spansOverlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end
}

/** Sorts spans, and joins those that overlap or lie at most `gap` apart. */
export function mergeSpans(spans: readonly Span[], gap = 0): Span[] {
  const merged: Span[] = []
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const previous = merged.at(-1)
    if (previous && start <= previous.end + gap) previous.end = Math.max(previous.end, end)
    else merged.push({ start, end })
  }
  return merged
}

export function spanContains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end
}

export function compareOuterFirst(a: { span: Span }, b: { span: Span }): number {
  return a.span.start - b.span.start || b.span.end - a.span.end
}

/** The index of the first item that passes a test, in a list where all later items pass it too. */
export function bisect<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    const item = items[middle]
    if (item !== undefined && passes(item)) high = middle
    else low = middle + 1
  }
  return low
}

/** The first of some merged spans that overlaps a span. */
export function findOverlap(merged: readonly Span[], span: Span): Span | undefined {
  const next = merged[bisect(merged, ({ end }) => end > span.start)]
  return next && next.start < span.end ? next : undefined
}

/** Whether one of some merged spans holds all of a span. */
export function spansCover(merged: readonly Span[], span: Span): boolean {
  const next = merged[bisect(merged, ({ end }) => end >= span.end)]
  return next !== undefined && next.start <= span.start
}
