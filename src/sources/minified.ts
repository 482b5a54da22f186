// Formatters wrap far below the first length, and ordinary code stays below the second.
const LONG_LINE = 1000
const SHORT_LINE = 200
// Below this much, linting a file by mistake costs little, so one ordinary line tips the scale.
const SMALL = 20_000
const ORDINARY_CODE = /^(?:\t| {2})\s*[\w$]|^\w.* [={](?: |$)/
const LINE_COMMENT = /^\s*(?:\/\/|#|\*)/

/** Most of the text is in very long lines of code, and next to none is laid out for reading. */
export function isMinified(text: string): boolean {
  if (!hasLongLine(text)) return false
  const lines = text.split('\n')
  const squeezed = lines.filter(isSqueezedCode).reduce((sum, line) => sum + line.length, 0)
  if (squeezed <= text.length / 2) return false
  const ordinary = lines.filter(
    (line) => line.length < SHORT_LINE && ORDINARY_CODE.test(line),
  ).length
  return squeezed < SMALL ? ordinary === 0 : ordinary < squeezed / LONG_LINE
}

/** Hops a line's allowance at a time, since every file of every run is tested. */
function hasLongLine(text: string): boolean {
  for (let start = 0; start + LONG_LINE < text.length;) {
    const next = text.lastIndexOf('\n', start + LONG_LINE) + 1
    if (next <= start) return true
    start = next
  }
  return false
}

/** Statement after statement, which a long comment, a long string or a table of data is not. */
function isSqueezedCode(line: string): boolean {
  if (line.length <= LONG_LINE || LINE_COMMENT.test(line)) return false
  // The cap keeps a bundle's tables of data from thinning out its code.
  const marks = line.length - line.replace(/[;(]/g, '').length
  return marks > Math.min(line.length / 100, LONG_LINE) && !isOneString(line)
}

function isOneString(line: string): boolean {
  const start = line.search(/["'`]/)
  // Minifiers write a line break in a template as itself, so their lines start with its end.
  if (start < 1 || start > SHORT_LINE) return false
  for (let at = start + 1; at < line.length; at++) {
    if (line[at] === '\\') at++
    else if (line[at] === line[start]) return line.length - at < SHORT_LINE
  }
  return false
}
