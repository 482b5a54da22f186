import type { Span } from '../../text/lines.js'
import type { Passage } from '../questions/passage.js'
import { escapePath } from '../questions/render.js'

const LINE_NUMBER = /^[ \t]*(?:>[ \t]*)?L?\d+(?:[ \t]*[|:│]|[ \t]|$)/gm
const WRAPPING = /^\s*(?:```\w*\n|`)|`{1,3}\s*$/g
const ELLIPSIS = /\.{3}|…/
// In `f(...args) ... }` only the second one leaves something out.
const LONE_ELLIPSIS = /\.{3}(?![\w$[({])|…/
const PATH_DECORATION = /^\s*(?:File: )?[`'"]?|[`'"]?\s{0,20}$/g
/** A line after a path, as in `a.ts:4`, `a.ts:4:2`, `a.ts#L4`, `a.ts(4)` or `a.ts line 4`. */
export const LINE_SUFFIX = /(?::L?|#L| ?\(|,? \(?line )(\d{1,9})(?:[-:,]L?\d{1,9}){0,3}\)?$/
const WORD = /[\p{L}\p{N}_$]/u

/** Finds quotes in a passage, however they are formatted. */
export class QuoteFinder {
  readonly #compact: string
  readonly #offsets: number[] = []

  constructor(
    readonly passage: Passage,
    readonly text = passage.file.shown,
  ) {
    // A character that no quote holds stands for each gap.
    const pieces = passage.spans.map(({ start, end }) => {
      const piece = normalizePunctuation(text.slice(start, end))
      for (const word of piece.matchAll(/\S+/g)) {
        for (let at = 0; at < word[0].length; at++) this.#offsets.push(start + word.index + at)
      }
      this.#offsets.push(end)
      return `${removeSpace(piece)} `
    })
    this.#compact = pieces.join('')
  }

  /** Every place that reads as the quote, the nearest to `line` first. */
  find(quote: string, line: number | undefined): Span[] {
    const bare = quote.replace(WRAPPING, '')
    const unnumbered = bare.replace(LINE_NUMBER, '')
    // Models escape twice, add a remark, and end a statement as they would write it.
    const plain = unnumbered
      .replace(/\\(?=["'])/g, '')
      .replace(/[ \t]\/\/ .*$/, '')
      .trimEnd()
      .replace(/[;,]$/, '')
    const readings = [...new Set([quote, bare, unnumbered, plain].map(normalizePunctuation))]
    const attempts = [
      ...readings.map((reading) => [reading]),
      ...readings.flatMap((reading) => [reading.split(LONE_ELLIPSIS), reading.split(ELLIPSIS)]),
    ]
    for (const fragments of attempts) {
      const places = this.#findFragments(fragments.map(removeSpace).filter(Boolean))
      if (places.length > 0) return this.#rank(places, line)
    }
    return []
  }

  /** How many lines a span lies from `line`. */
  measureDistance(span: Span, line: number | undefined): number {
    const { first, last } = this.passage.file.lines.toRange(span)
    return line === undefined ? 0 : Math.max(0, first - line, line - last)
  }

  splitsWord({ start, end }: Span): boolean {
    return [start, end].some(
      (at) => WORD.test(this.text[at - 1] ?? '') && WORD.test(this.text[at] ?? ''),
    )
  }

  #findFragments([first, ...rest]: readonly string[]): Span[] {
    if (first === undefined) return []
    const places: Span[] = []
    const text = this.#compact
    for (let at = text.indexOf(first); at !== -1; at = text.indexOf(first, at + first.length)) {
      let end = at + first.length
      for (const fragment of rest) {
        const next = text.indexOf(fragment, end)
        if (next === -1) return places
        end = next + fragment.length
      }
      places.push({ start: this.#offsets[at] ?? 0, end: (this.#offsets[end - 1] ?? 0) + 1 })
    }
    return places
  }

  #rank(places: readonly Span[], line: number | undefined): Span[] {
    const score = (span: Span): number => {
      const measureDistance = this.measureDistance(span, line)
      // `id` inside `valid` is the place only if nothing else is, or if the model names its line.
      const penalty = measureDistance === 0 ? 0.5 : this.text.length
      return measureDistance + (this.splitsWord(span) ? penalty : 0)
    }
    return places
      .map((span) => ({ span, score: score(span) }))
      .sort((a, b) => a.score - b.score || a.span.end - a.span.start - (b.span.end - b.span.start))
      .map(({ span }) => span)
  }
}

/** The items for the file that a model named. It may have shortened or decorated the path. */
export function filterByPath<T>(
  name: string,
  items: readonly T[],
  getPath: (item: T) => string,
): T[] {
  const wanted = name
    .replace(PATH_DECORATION, '')
    .replace(LINE_SUFFIX, '')
    .replaceAll('\\', '/')
    .replace(/^\.\//, '')
    .normalize()
  const labels = items.map((item) => ({ item, label: escapePath(getPath(item)).normalize() }))
  const exact = labels.filter(({ label }) => label === wanted || label === name)
  const alike = labels.filter(
    ({ label }) => label.endsWith(`/${wanted}`) || wanted.endsWith(`/${label}`),
  )
  return (exact.length > 0 ? exact : alike).map(({ item }) => item)
}

/** Evens out what formatters vary, quote marks and trailing commas, and moves no character. */
function normalizePunctuation(text: string): string {
  return text.replace(/['‘’“”]/g, '"').replace(/,(?=\s*[)\]}])/g, ' ')
}

function removeSpace(text: string): string {
  return text.replace(/\s+/g, '')
}
