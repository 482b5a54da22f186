// Baselines keep what this file computes, so its digests never change.
import { createHash } from 'node:crypto'
import { maskSecrets } from '../text/secrets.js'

// This many lines tell two calls apart, and an edit further down a long block changes nothing.
const MAX_LINES = 5
/** How far below its first line a statement is read, blank lines and comments included. */
export const STATEMENT_REACH = 20

const STRING = /(["'`])(?:\\.|(?!\1)[^\\]){0,500}\1/g
const COMMENT_OR_BLANK = /^\s*(?:$|\/\/|\/\*|\*[\s/]|\*$|#(?:\s|$))/
const NAMED_DECLARATION =
  /\b(?:function\*?|class|def|fn|func|fun|interface|enum|struct|impl|trait|module|namespace) [\w$]|^func \(|\b(?:const|let) [\w$]+[^(]*= (?:async )?(?:\(.*\)[^(]*|\w+ )=> \{$/
const METHOD_HEAD =
  /^(?!.*\b(?:if|for|foreach|while|switch|catch|match|when|using|lock|synchronized|try|function|func|return|await|new)\b)[\w$<>[\],.? *]*[\w$>]\([^()]*\)[^()=]*\{$/

/** The lines that continue a statement below its first. */
export interface StatementRest {
  digest: string
  lastLine: number
}

/**
 * Reads on from a line while a bracket is open or the lines are indented further. This goes by the
 * code and not by a finding's quote, since a model may quote one violation in several ways.
 */
export function readStatementRest(
  lines: readonly string[],
  line: number,
): StatementRest | undefined {
  const first = lines[line - 1] ?? ''
  const indentation = first.search(/\S/)
  const parts: string[] = []
  let open = trackBrackets('', first)
  let lastLine = line
  for (const [index, text] of lines.slice(line, line + STATEMENT_REACH).entries()) {
    if (COMMENT_OR_BLANK.test(text)) continue
    if (parts.length === MAX_LINES || (open === '' && text.search(/\S/) <= indentation)) break
    parts.push(text)
    open = trackBrackets(open, text)
    lastLine = line + index + 1
  }
  if (parts.length === 0) return undefined
  // What formatters disagree on is left out.
  const text = maskSecrets(parts.join('\n'))
    .replace(/[\s,;]+/g, '')
    .replaceAll('"', "'")
  return { digest: createHash('sha256').update(text).digest('hex').slice(0, 12), lastLine }
}

/**
 * Whether a finding that starts on this line is told from others only by the lines below. A named
 * declaration is known by its name, and a finding within the head of a block by that head.
 */
export function needsRest(line: string, reachesEnd: boolean): boolean {
  const head = line.trim().slice(0, 300).replace(STRING, '""')
  if (NAMED_DECLARATION.test(head) || METHOD_HEAD.test(head)) return false
  return reachesEnd || /[([]/.test(trackBrackets('', line))
}

/** Gives the brackets that are still open after the text. */
function trackBrackets(open: string, text: string): string {
  const stack = [...open]
  for (const [bracket] of text.replace(STRING, '').matchAll(/[()[\]{}]/g)) {
    if ('([{'.includes(bracket)) stack.push(bracket)
    else stack.pop()
  }
  return stack.join('')
}
