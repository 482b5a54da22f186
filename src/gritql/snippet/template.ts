import { measureBracketDepth } from '../../syntax/nesting.js'
import { createInvalidError, refuseDepth } from '../fault.js'

/** The name that `$...` goes by. */
export const REST = '...'

export type TemplatePiece = string | { name: string }

/** How a pattern's snippets write their variables. */
export interface VariableStyle {
  /** Whether `^name` is a variable. */
  hasCarets: boolean
  /** Whether `$name` is the language's own code. */
  isOwnVariable: (name: string) => boolean
}

const NAME = String.raw`\[[A-Za-z_]\w*\]|\.\.\.\w*|[A-Za-z_][\p{L}\w]*`
const DOLLARS = new RegExp(String.raw`\\[^]|\$\$\$[A-Z_]*|\$(?:${NAME})`, 'gu')
const DOLLARS_AND_CARETS = new RegExp(String.raw`${DOLLARS.source}|\^(?:${NAME})`, 'gu')
const ESCAPED = /^\\[$`\\]$/

/** In `/^a/`, `"^a"` and `/[^a]/`, the caret more likely belongs to a regular expression. */
const CARET_VARIABLE = /(?<![\\/"'\w)]|[^\w\])]\[)\^(?:\.\.\.|[A-Za-z_])/

/**
 * In PHP and Ruby, Grit writes a variable as `^name`, and `$name` is the language's own. A pattern
 * for Grit names its language, so one that neither does that nor has a caret can only be written
 * for gptlint, and keeps the `$name` that it would have in any other language.
 */
export function chooseVariableStyle(
  gritql: string,
  namesLanguage: boolean,
  reserved: RegExp | undefined,
): VariableStyle {
  if (!reserved) return { hasCarets: false, isOwnVariable: () => false }
  const snippets = gritql.match(/`(?:\\[^]|[^`\\])*`/g) ?? []
  const hasCarets = namesLanguage || snippets.some((snippet) => CARET_VARIABLE.test(snippet))
  return { hasCarets, isOwnVariable: (name) => (hasCarets ? name !== '_' : reserved.test(name)) }
}

/** Cuts what stands between backticks into code and variables. */
export function splitTemplate(source: string, line: number, style: VariableStyle): TemplatePiece[] {
  refuseDepth(line, measureBracketDepth(source))
  const pieces: TemplatePiece[] = []
  let code = ''
  let at = 0
  const specials = source.matchAll(style.hasCarets ? DOLLARS_AND_CARETS : DOLLARS)
  for (const { 0: special, index } of specials) {
    code += source.slice(at, index)
    at = index + special.length
    const name = special.replace(/[$^[\]]/g, '')
    if (special.startsWith('\\')) {
      const isEscape = ESCAPED.test(special) || (special === '\\^' && style.hasCarets)
      code += isEscape ? special.slice(1) : special
    } else if (/^\$\w/.test(special) && style.isOwnVariable(name)) code += special
    else {
      refuseMalformed(special, line)
      pieces.push(code, { name })
      code = ''
    }
  }
  pieces.push(code + source.slice(at))
  return pieces.filter((piece) => piece !== '')
}

function refuseMalformed(variable: string, line: number): void {
  if (/^.(?:\$|\.\.\.\w)/.test(variable)) {
    throw createInvalidError(
      line,
      `"${variable}" is not GritQL; write $... for any number of items, one variable for a whole list, or \\$ for a dollar sign.`,
    )
  }
  if (/[^ -~]/.test(variable)) {
    throw createInvalidError(
      line,
      `"${variable}" is not a variable; name it in ASCII, or end it as in $[name].`,
    )
  }
}

export function listVariableNames(pieces: readonly TemplatePiece[]): string[] {
  return pieces.flatMap((piece) => (typeof piece === 'string' ? [] : piece.name))
}

/** The indentation of the first level of a block, where a snippet does not show it. */
export const INDENT = '    '

/**
 * Removes the indentation that a snippet has only because of where it stands in the pattern. The
 * first line follows the backtick, so its own is not known.
 */
export function dedentSnippet(source: string): string {
  // The blanks in a string of several lines are a part of it.
  if (/("""|''')(?:(?!\1).)*\n/.test(source.replace(/("""|''').*?\1/g, ''))) return source.trim()
  const [first = '', ...rest] = source.trimEnd().split(/\r?\n/)
  const getDepth = (line: string): number => (line.trim() === '' ? Infinity : line.search(/\S/))
  if (first.trim() === '')
    return removeIndentation(rest, Math.min(...rest.map(getDepth))).trimStart()
  let head = first.trimStart()
  // A head goes on for as long as a bracket is open.
  while (rest.length > 0 && countOpenBrackets(head) > 0) {
    const line = rest.shift() ?? ''
    head += `\n${/^\s*[)\]}]/.test(line) ? '' : INDENT}${line.trimStart()}`
  }
  const depths = rest.map(getDepth).filter(Number.isFinite)
  const least = Math.min(...depths)
  const tail = removeIndentation(rest, least)
  const isBody = /:[ \t]*(?:#.*)?$/.test(head) && depths[0] === least
  return rest.length === 0 ? head : `${head}\n${isBody ? tail.replace(/^(?=.)/gm, INDENT) : tail}`
}

function removeIndentation(lines: readonly string[], depth: number): string {
  return lines.map((line) => line.slice(depth)).join('\n')
}

export function countOpenBrackets(code: string): number {
  const bare = code.replace(/"[^"\n]*"|'[^'\n]*'|#.*/g, '')
  return bare.split(/[([{]/).length - bare.split(/[)\]}]/).length
}
