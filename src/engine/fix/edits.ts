import { bisect, type Span, spansOverlap } from '../../text/lines.js'

export interface Edit {
  span: Span
  text: string
}

/** Edits that can all be made together, in order. The same edit, such as one import, counts once. */
export class EditSet {
  readonly edits: Edit[] = []

  /** Adds all of some edits, or none if one of them collides with an earlier one. */
  tryAdd(edits: readonly Edit[]): boolean {
    const collidesWithNeighbour = (edit: Edit): boolean => {
      const index = this.#findPlace(edit)
      return this.edits.slice(Math.max(0, index - 1), index + 1).some((it) => collide(it, edit))
    }
    if (edits.some(collidesWithNeighbour)) return false
    for (const edit of edits) {
      const index = this.#findPlace(edit)
      if (!isSameEdit(edit, this.edits[index])) this.edits.splice(index, 0, edit)
    }
    return true
  }

  #findPlace(edit: Edit): number {
    return bisect(this.edits, (it) => compareEdits(it, edit) >= 0)
  }
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = ''
  let reached = 0
  for (const { span, text: replacement } of sortEdits(edits)) {
    result += text.slice(reached, span.start) + replacement
    reached = span.end
  }
  return result + text.slice(reached)
}

/** The text of a span after some edits within it. */
export function applyEditsWithin(
  text: string,
  { start, end }: Span,
  edits: readonly Edit[],
): string {
  const shifted = edits.map(({ span, text: replacement }) => {
    return { span: { start: span.start - start, end: span.end - start }, text: replacement }
  })
  return applyEdits(text.slice(start, end), shifted)
}

/** Tells where spans lie after some edits. A span that an edit touches comes to hold its new text. */
export function createSpanMover(edits: readonly Edit[]): (span: Span) => Span {
  let shift = 0
  const moves = sortEdits(edits).map(({ span, text }) => {
    const start = span.start + shift
    shift += text.length - (span.end - span.start)
    return { from: span, to: { start, end: start + text.length } }
  })
  const moveOffset = (offset: number, previous: (typeof moves)[number] | undefined): number =>
    previous ? previous.to.end + Math.max(0, offset - previous.from.end) : offset

  return ({ start, end }) => {
    const first = bisect(moves, ({ from }) => from.end > start || from.start >= end)
    const next = bisect(moves, ({ from }) => from.start >= end && from.end > start)
    const touched = moves[first]
    return {
      start:
        touched && touched.from.start <= start
          ? touched.to.start
          : moveOffset(start, moves[first - 1]),
      end: moveOffset(end, moves[next - 1]),
    }
  }
}

/** Leaves out the whole lines at either end that an edit only repeats. */
export function trimEdit(oldText: string, { span, text }: Edit): Edit {
  const [olds = [], news = []] = [oldText, text].map((it) => it.split(/(?<=\n)/))
  let { start, end } = span
  let head = 0
  for (; olds[head]?.endsWith('\n') && olds[head] === news[head]; head++) {
    start += olds[head]?.length ?? 0
  }
  while (Math.min(olds.length, news.length) > head && olds.at(-1) === news.at(-1)) {
    end -= olds.pop()?.length ?? 0
    news.pop()
  }
  return { span: { start, end }, text: news.slice(head).join('') }
}

function sortEdits(edits: readonly Edit[]): Edit[] {
  return edits
    .toSorted(compareEdits)
    .filter((edit, index, all) => !isSameEdit(edit, all[index - 1]))
}

function compareEdits(a: Edit, b: Edit): number {
  return a.span.start - b.span.start || a.span.end - b.span.end
}

/** Two insertions at one place collide too, as their order would be a guess. */
function collide(a: Edit, b: Edit): boolean {
  return compareEdits(a, b) === 0 ? a.text !== b.text : spansOverlap(a.span, b.span)
}

function isSameEdit(a: Edit, b: Edit | undefined): boolean {
  return b !== undefined && compareEdits(a, b) === 0 && a.text === b.text
}
