import { makePrintable, makePrintableLine } from '../text/printable.js'
import { measureWidth } from './width.js'

/** Lines up plain cells, which may be untrusted. Each row ends in a line break. */
export function formatTable(
  rows: readonly (readonly string[])[],
  alignments: readonly ('left' | 'right')[] = [],
): string {
  const cells = rows.map((row) => row.map(makePrintableLine))
  const widths: number[] = []
  for (const row of cells) {
    row.forEach(
      (cell, column) => (widths[column] = Math.max(widths[column] ?? 0, measureWidth(cell))),
    )
  }
  const pad = (cell: string, column: number): string => {
    const padding = ' '.repeat((widths[column] ?? 0) - measureWidth(cell))
    return alignments[column] === 'right' ? padding + cell : cell + padding
  }
  return makePrintable(cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join(''))
}
