// Which lines a comment may aim at to silence a finding. Indentation tells, in any language.
import type { LineRange, Lines } from '../text/lines.js'

const COMMENT_LINE = /^(?:\/[/*]|\*|#(?![[\w])|<!--|\{\/\*|$)/
const STARTS_CONTINUATION = /^(?:\??\.(?!\.)|->|[?:|&+)\]}]|(?:as|satisfies|extends|implements)\s)/
const ENDS_UNFINISHED = /(?:[=?|&+\\]|\b(?:as|await))$/
const PARAMETER = /^(?:(?:public|private|protected|readonly) )*(?:\.\.\.)?[\w$]+\??:/
const LEADS_IN = /^(?:@|#\[)|(?<![=!<>])=$/

/**
 * The lines of a finding that hold its own code: its first, those at that depth, the links of a
 * chain, and parameters. The lines of a body or literal within it belong to other findings.
 */
export function listOwnLines(lines: Lines, { first, last }: LineRange): number[] {
  const own = [first]
  let previous = readLine(lines, first)
  const { indent: depth } = previous
  // This is the indentation of the lines that hang directly from the last line at the finding's depth.
  let step = Infinity
  let holdsParameters = previous.code.endsWith('(')
  for (let number = first + 1; number <= Math.min(last, lines.count); number++) {
    const line = readLine(lines, number)
    const { code, indent } = line
    if (indent <= depth && code !== '') own.push(number)
    if (COMMENT_LINE.test(code)) continue
    if (indent <= depth) {
      step = Infinity
      holdsParameters = code.endsWith('(')
    } else if (indent <= step) {
      step = indent
      const isParameter = holdsParameters && PARAMETER.test(code)
      const continues = STARTS_CONTINUATION.test(code) || ENDS_UNFINISHED.test(previous.code)
      // A chain within a body starts with a line that is no continuation, and ends the search there.
      if (isParameter || continues) own.push(number)
      else if (!holdsParameters) step = depth
    }
    previous = line
  }
  return own
}

/** The lines directly above a finding that only lead up to it: decorators, or `name =`. */
export function listLeadingLines(lines: Lines, first: number): number[] {
  const leading: number[] = []
  for (let line = first - 1; line > 0 && LEADS_IN.test(readLine(lines, line).code); line--) {
    leading.push(line)
  }
  return leading
}

function readLine(lines: Lines, number: number): { code: string; indent: number } {
  const text = lines.line(number)
  const rest = text.trimStart()
  const comment = rest.search(/\s(?:\/\/|# )/)
  const code = (comment === -1 ? rest : rest.slice(0, comment)).trimEnd()
  return { code, indent: text.length - rest.length }
}
