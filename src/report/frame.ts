import type { Location } from '../engine/finding.js'
import { makePrintable } from '../text/printable.js'
import { findCharacterBoundary, measureWidth } from './width.js'

// The engine keeps six lines of a finding.
const MOST_LINES = 6
// Wider than formatters let code get, so that only data and minified lines are cut.
const LONGEST_LINE = 140
// Of a line that is cut, a few words before the finding show where it stands.
const KEPT_BEFORE = 40

interface FramePaint {
  gutter: (text: string) => string
  mark: (text: string) => string
}

const PLAIN: FramePaint = { gutter: String, mark: String }

/** The line before a finding, then its own lines with carets under the code. */
export function formatFrame(location: Location, { gutter, mark } = PLAIN): string[] {
  const { line, column, endLine, endColumn, frame } = location
  // A finding that ends with a line break does not reach into the next line.
  const lastMarked = endLine > line && endColumn === 1 ? endLine - 1 : endLine
  const first = Math.max(frame.firstLine, line - 1)
  const last = Math.min(lastMarked, line + MOST_LINES - 1, frame.firstLine + frame.lines.length - 1)
  const digits = String(last).length
  const blank = gutter(`  ${' '.repeat(digits)} |`)

  const rows: string[] = []
  for (let number = first; number <= last; number++) {
    const text = frame.lines[number - frame.firstLine] ?? ''
    const start = number === line ? column - 1 : Math.max(0, text.search(/\S/))
    const end = number === endLine ? endColumn - 1 : text.length
    const { code, indent, width } = layOut(text, start, end)
    const label = gutter(`${String(number).padStart(digits)} |`)
    rows.push(`${number < line ? ' ' : mark('>')} ${label}${code && ` ${code}`}`)
    if (number === line || (number > line && width > 0)) {
      rows.push(`${blank} ${' '.repeat(indent)}${mark('^'.repeat(Math.max(1, width)))}`)
    }
  }
  if (last < lastMarked) rows.push(`${blank} ${gutter(`… to line ${lastMarked}`)}`)
  return rows
}

/** The part of a line that is shown, and the terminal columns of `start..end` in it. */
function layOut(
  text: string,
  start: number,
  end: number,
): { code: string; indent: number; width: number } {
  const fits = text.length <= LONGEST_LINE || Math.min(end, start + KEPT_BEFORE) <= LONGEST_LINE
  const from = fits ? 0 : findCharacterBoundary(text, start - KEPT_BEFORE)
  const to = Math.min(text.length, findCharacterBoundary(text, from + LONGEST_LINE))
  // Terminals and logs disagree on the width of a tab, so none is printed.
  // The bar stands for the gutter, after which `::before` is no CI command.
  const renderUntil = (offset: number): string =>
    makePrintable(`|${from > 0 ? '…' : ''}${text.slice(from, offset)}`)
      .slice(1)
      .replaceAll('\t', '    ')
  const indent = measureWidth(renderUntil(start))
  return {
    code: to < text.length ? `${renderUntil(to)}…` : renderUntil(to).trimEnd(),
    indent,
    width: measureWidth(renderUntil(Math.min(end, to)).trimEnd()) - indent,
  }
}
