import type { LineRange } from '../text/lines.js'

// The diff is quadratic in this. Past it, all between the first and last difference is new.
const MAX_MOVED_LINES = 2000

/** For each line of `after`, the index of the line of `before` that it continues, or -1. */
export async function matchLines(
  before: readonly string[],
  after: readonly string[],
): Promise<number[]> {
  const origins = after.map(() => -1)
  const shorter = Math.min(before.length, after.length)
  let head = 0
  let tail = 0
  for (; head < shorter && before[head] === after[head]; head++) origins[head] = head
  for (; head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail); tail++) {
    origins[after.length - 1 - tail] = before.length - 1 - tail
  }

  // A line that only one side has cannot match, and most edits are made of such lines.
  const sliceMiddle = (lines: readonly string[]): string[] => lines.slice(head, lines.length - tail)
  const listShared = (
    lines: readonly string[],
    other: readonly string[],
  ): { line: string; index: number }[] => {
    const present = new Set(sliceMiddle(other))
    return sliceMiddle(lines).flatMap((line, at) =>
      present.has(line) ? [{ line, index: head + at }] : [],
    )
  }
  const olds = listShared(before, after)
  const news = listShared(after, before)
  if (olds.length === 0) return origins

  const { diffArrays } = await import('diff')
  const parts = diffArrays(
    olds.map(({ line }) => line),
    news.map(({ line }) => line),
    { maxEditLength: MAX_MOVED_LINES },
  )
  let oldAt = 0
  let newAt = 0
  for (const { added, removed, count } of parts ?? []) {
    if (!added && !removed) {
      news.slice(newAt, newAt + count).forEach(({ index }, offset) => {
        origins[index] = olds[oldAt + offset]?.index ?? -1
      })
    }
    if (!added) oldAt += count
    if (!removed) newAt += count
  }
  return origins
}

/** Under the `ident` attribute git writes a blob's id into the file, which is no edit of anyone's. */
export function collapseIdent(text: string): string {
  return text.replace(/\$Id: [\da-f]{40,64} \$/g, () => '$Id$')
}

/** The lines of `after` that are new or edited, and those on either side of a removal. */
export async function findChangedLines(before: string, after: string): Promise<LineRange[]> {
  const olds = splitLines(before)
  const news = splitLines(after)
  const origins = [...(await matchLines(olds, news)), olds.length]
  const ranges: LineRange[] = []
  const mark = (line: number): void => {
    const previous = ranges.at(-1)
    if (line < 1 || line > news.length) return
    if (previous && line <= previous.last + 1) previous.last = line
    else ranges.push({ first: line, last: line })
  }
  origins.forEach((origin, index) => {
    const previous = index === 0 ? -1 : (origins[index - 1] ?? -1)
    const replaced = index > 0 && previous === -1
    if (origin === -1) mark(index + 1)
    else if (!replaced && touchesNeighbours(olds, previous + 1, origin)) {
      mark(index)
      mark(index + 1)
    }
  })
  return ranges
}

/** Removing blank lines, or whole top-level paragraphs, does nothing to the code beside them. */
function touchesNeighbours(lines: readonly string[], start: number, end: number): boolean {
  const isBlank = (index: number): boolean => !lines[index]?.trim()
  const first = lines.slice(start, end).find((line) => line.trim() !== '')
  if (first === undefined) return false
  const standsApart = (isBlank(start - 1) || isBlank(start)) && (isBlank(end - 1) || isBlank(end))
  return !standsApart || /^\s/.test(first)
}

function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n')
}
