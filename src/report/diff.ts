import { matchLines } from '../sources/line-diff.js'
import { makePrintable } from '../text/printable.js'
import { maskSecrets } from '../text/secrets.js'
import { formatPlace } from './places.js'

// Three lines is the custom of diff. git applies no hunk that has none.
const CONTEXT_SIZES = [3, 2, 1] as const

interface DiffLine {
  sign: ' ' | '-' | '+'
  /** The line with its own ending, as the file has it. */
  text: string
  /** The same, with credentials masked and control characters replaced. */
  shown: string
}

interface Hunk {
  oldStart: number
  newStart: number
  lines: DiffLine[]
}

export function formatDiffHeader(file: string): string {
  // A tab tells `patch` where a name with spaces ends.
  const name = `${formatPlace(file)}${file.includes(' ') ? '\t' : ''}`
  return `--- a/${name}\n+++ b/${name}\n`
}

/**
 * The hunks of a unified diff, which keep each line's ending. `isExact` is false when a line
 * could not be shown as it is, so that the diff no longer applies.
 */
export async function formatHunks(
  before: string,
  after: string,
): Promise<{ text: string; isExact: boolean }> {
  const lines = await alignLines(toDiffLines(before, '-'), toDiffLines(after, '+'))
  // Less context may leave out a nearby credential, and so keep the diff exact.
  const exact = CONTEXT_SIZES.map((size) => groupHunks(lines, size)).find((hunks) =>
    hunks.every((hunk) => hunk.lines.every(({ text, shown }) => text === shown)),
  )
  const hunks = exact ?? groupHunks(lines, CONTEXT_SIZES[0])
  return { text: hunks.map(formatHunk).join(''), isExact: exact !== undefined }
}

function toDiffLines(content: string, sign: '-' | '+'): DiffLine[] {
  const masked = maskSecrets(content)
  return [...content.matchAll(/[^\n]*\n|[^\n]+/g)].map(({ 0: text, index }) => {
    const ending = /\r?\n$/.exec(text.slice(-2))?.[0] ?? ''
    const body = masked.slice(index, index + text.length - ending.length)
    return { sign, text, shown: makePrintable(body) + ending }
  })
}

async function alignLines(olds: DiffLine[], news: DiffLine[]): Promise<DiffLine[]> {
  const origins = await matchLines(
    olds.map(({ text }) => text),
    news.map(({ text }) => text),
  )
  const runs: DiffLine[][] = []
  let [oldIndex, newIndex] = [0, 0]
  for (const [index, line] of news.entries()) {
    const origin = origins[index] ?? -1
    if (origin === -1) continue
    runs.push(olds.slice(oldIndex, origin), news.slice(newIndex, index), [{ ...line, sign: ' ' }])
    oldIndex = origin + 1
    newIndex = index + 1
  }
  return [...runs, olds.slice(oldIndex), news.slice(newIndex)].flat()
}

function groupHunks(lines: readonly DiffLine[], context: number): Hunk[] {
  const hunks: Hunk[] = []
  let open: Hunk | undefined
  let [oldStart, newStart] = [1, 1]
  for (const [index, line] of lines.entries()) {
    const nearby = lines.slice(Math.max(0, index - context), index + context + 1)
    if (nearby.every(({ sign }) => sign === ' ')) open = undefined
    else if (open) open.lines.push(line)
    else hunks.push((open = { oldStart, newStart, lines: [line] }))
    if (line.sign !== '+') oldStart++
    if (line.sign !== '-') newStart++
  }
  return hunks
}

function formatHunk({ oldStart, newStart, lines }: Hunk): string {
  const formatRange = (start: number, otherSign: string): string => {
    const count = lines.filter(({ sign }) => sign !== otherSign).length
    // An empty range names the line before it.
    return `${count === 0 ? start - 1 : start},${count}`
  }
  const body = lines.map(
    ({ sign, shown }) =>
      `${sign}${shown}${shown.endsWith('\n') ? '' : '\n\\ No newline at end of file\n'}`,
  )
  return `@@ -${formatRange(oldStart, '+')} +${formatRange(newStart, '-')} @@\n${body.join('')}`
}
