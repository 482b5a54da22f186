import { extractCode } from '../languages/code.js'
import type { Tokens } from '../languages/language.js'
import { findContainer, findLanguage } from '../languages/languages.js'
import { getFileLanguageName } from '../languages/names.js'
import { getPlainTokens } from '../languages/plain-languages.js'
import {
  HASH_COMMENT,
  MARKUP_COMMENT,
  QUOTES,
  SLASH_COMMENT,
  STAR_COMMENT,
} from '../languages/tokens.js'
import type { Source } from '../sources/source.js'
import type { Span } from '../text/lines.js'

// Any form counts in any language where a directive follows at once, as in a script within a page.
const ANY_FORM = String.raw`(?=(?:#|//|/\*\*?|<!--)\s{0,80}gptlint)(?:${HASH_COMMENT}|${SLASH_COMMENT}|${STAR_COMMENT}|${MARKUP_COMMENT})`
const MDX_DIRECTIVE = String.raw`(?=/\*\*?\s{0,80}gptlint)${STAR_COMMENT}`

/**
 * Finds comments without a parser: enough to tell a directive from a string or an example. Where a
 * syntax tree has given the comments of the code, only those of the markup around it are added.
 */
export function scanComments(source: Source, parsed?: readonly Span[]): readonly Span[] {
  const container = findContainer(source.path)
  if (container?.findMarkupComments) {
    return scanComponent(source, container.findMarkupComments(source.text), parsed)
  }
  if (parsed) return parsed
  const name = container?.languages[0] ?? getFileLanguageName(source.path)
  if (name === 'markdown') return scan(blankCode(source.text), [MARKUP_COMMENT, MDX_DIRECTIVE], [])
  return scanCode(source.text, findLanguage(name)?.tokens ?? getPlainTokens(name))
}

function scanComponent(source: Source, markup: Span[], parsed?: readonly Span[]): Span[] {
  const code = extractCode(source)
  if (!code) return markup
  const scripts = parsed ?? scanCode(code.parserText ?? code.text, code.language.tokens)
  // Styles, and the expressions of a template, have comments in the forms of code.
  const taken = [...markup, ...code.spans].sort((a, b) => a.start - b.start)
  const others = scan(blankSpans(source.text, taken), [`(?!#)${ANY_FORM}`], QUOTES)
  return [...scripts, ...markup, ...others].sort((a, b) => a.start - b.start)
}

function blankSpans(text: string, spans: readonly Span[]): string {
  let result = ''
  for (const { start, end } of spans)
    result += text.slice(result.length, start).padEnd(end - result.length, '\n')
  return result + text.slice(result.length)
}

function scanCode(text: string, { comments, strings }: Tokens): Span[] {
  return scan(text, [...comments, ANY_FORM], strings)
}

function scan(text: string, comments: readonly string[], strings: readonly string[]): Span[] {
  const tokens = new RegExp([`(${comments.join('|')})`, ...strings].join('|'), 'g')
  const spans: Span[] = []
  for (const { 1: comment, index } of text.matchAll(tokens)) {
    if (comment !== undefined) spans.push({ start: index, end: index + comment.length })
  }
  return spans
}

/** Blanks out markdown's code, keeping every position. */
function blankCode(text: string): string {
  let fence: string | undefined
  let afterBlank = true
  const blankLine = (line: string): string => {
    const [, marker = '', info = ''] = /^[\s>*+\d.)-]*(`{3,}|~{3,})([^]*)/.exec(line) ?? []
    if (fence !== undefined) {
      if (marker.startsWith(fence) && info.trim() === '') fence = undefined
    } else if (marker !== '' && !(marker.startsWith('`') && info.includes('`'))) fence = marker
    else if (!(afterBlank && /^(?: {4}|\t)/.test(line))) {
      afterBlank = line.trim() === ''
      return line
    }
    return ' '.repeat(line.length)
  }
  const prose = text.split('\n').map(blankLine).join('\n')
  return prose.split('\n\n').map(blankInlineCode).join('\n\n')
}

/** A run of backticks opens a span if a later run in the paragraph is just as long. */
function blankInlineCode(paragraph: string): string {
  const runs = [...paragraph.matchAll(/`+/g)]
  const lastStarts = new Map(runs.map((run) => [run[0], run.index]))
  let open: string | undefined
  let result = ''
  for (const { 0: run, index } of runs) {
    if (open === undefined && lastStarts.get(run) !== index) {
      open = run
      result += paragraph.slice(result.length, index)
    } else if (open === run) {
      open = undefined
      result += ' '.repeat(index + run.length - result.length)
    }
  }
  return result + paragraph.slice(result.length)
}
