import { extractCode } from '../../languages/code.js'
import { bisect, type Span } from '../../text/lines.js'
import type { SourceCode } from '../source-code.js'
import { applyEdits, type Edit } from './edits.js'

// Jupyter saves each line of a cell as a string of its own, on a line of its own.
const START_OF_LISTED_LINE = /^([ \t]*)"(?:[^"\\]|\\.)*$/

/** Where a span of the saved file lies in the text that rules judge. They differ in a notebook. */
export function toJudgedSpan({ document: { container, text } }: SourceCode, span: Span): Span {
  if (!container) return span
  const findOffset = (fileOffset: number): number => {
    let [low, high] = [0, text.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if (container.toFileOffset(middle) >= fileOffset) high = middle
      else low = middle + 1
    }
    return low
  }
  return { start: findOffset(span.start), end: findOffset(span.end) }
}

/** Turns edits of the judged text into edits of the saved file, or gives the reason against it. */
export function toFileEdits(
  { code, original }: SourceCode,
  edits: readonly Edit[],
): readonly Edit[] | string {
  const { toFileOffset, toFileText, spans: cells = [] } = code ?? {}
  if (!toFileOffset || !toFileText) return edits
  const fileEdits: Edit[] = []
  for (const { span, text } of edits) {
    const cell = cells[bisect(cells, ({ end }) => end + 1 >= span.end)]
    if (!cell || span.start < cell.start)
      return 'the edit does not lie within one cell of the notebook'
    // The line break after a cell's last line may not be in the file.
    const end = Math.min(span.end, cell.end)
    const inner = span.end > end ? text.replace(/\n$/, '') : text
    const lines = (span.start > end ? `\n${inner}` : inner).split('\n').map(toFileText)
    const start = toFileOffset(Math.min(span.start, end))
    const lineStart = original.lines.getStart(original.lines.findLine(start))
    const indent = START_OF_LISTED_LINE.exec(original.text.slice(lineStart, start))?.[1]
    const lineBreak = toFileText('\n') + (indent === undefined ? '' : `",\n${indent}"`)
    fileEdits.push({ span: { start, end: toFileOffset(end) }, text: lines.join(lineBreak) })
  }
  return fileEdits
}

/** Whether a saved notebook holds just the code that some edits of its cells should give. */
export function holdsEditedCells(
  source: SourceCode,
  edits: readonly Edit[],
  fileText: string,
): boolean {
  if (!source.document.container) return true
  // The blank lines between cells follow the layout of the file.
  const dropBlankLines = (text = ''): string => text.replace(/\n+/g, '\n').trim()
  try {
    const saved = extractCode({ path: source.path, text: fileText })?.text
    return dropBlankLines(saved) === dropBlankLines(applyEdits(source.text, edits))
  } catch {
    return false
  }
}
