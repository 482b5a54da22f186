import type { Span } from '../text/lines.js'
import { languageOf } from '../languages/names.js'
import type { Source } from '../sources/source.js'

const HASH = String.raw`#[^\n]*`
const SLASHES = String.raw`//[^\n]*`
const DASHES = String.raw`--[^\n]*`
const STARS = String.raw`/\*[^]*?(?:\*/|$)`
const MARKUP = String.raw`<!--[^]*?(?:-->|$)`
// Any form counts in any language where a directive follows at once, as in a script within a page.
const ANY_FORM = String.raw`(?=(?:#|//|/\*\*?|<!--)\s{0,80}gptlint)(?:${HASH}|${SLASHES}|${STARS}|${MARKUP})`

// A quote after a letter is an apostrophe, and after & or < a lifetime.
const SINGLE = String.raw`(?<![\w&<\\])[bfru]{0,2}'[^'\\\n]*(?:\\.[^'\\\n]*)*'`
const DOUBLE = String.raw`(?<!\\)"[^"\\\n]*(?:\\.[^"\\\n]*)*"`
const TRIPLE = String.raw`"""[^]*?(?:"""|$)|(?<![\w'])[bfru]{0,2}'''[^]*?(?:'''|$)`
const BACKTICKS = '`[^`]*`'
const QUOTES = [DOUBLE, SINGLE]

/** Languages, their comments, and their strings. */
const SYNTAXES: readonly (readonly [string, readonly string[], readonly string[]])[] = [
  ['python toml elixir julia graphql', [HASH], [TRIPLE, ...QUOTES]],
  ['ruby shell yaml perl r powershell dockerfile makefile', [HASH], QUOTES],
  ['java kotlin scala swift csharp dart groovy', [SLASHES, STARS], [TRIPLE, ...QUOTES]],
  ['go javascript typescript', [SLASHES, STARS], [BACKTICKS, ...QUOTES]],
  ['c cpp rust php solidity protobuf json scss less terraform', [SLASHES, STARS], QUOTES],
  ['sql lua haskell', [DASHES, STARS], QUOTES],
  ['html xml svg vue svelte astro', [MARKUP], QUOTES],
]

/** Finds comments without a parser: enough to tell a directive from a string or an example. */
export function findComments({ path, text }: Source): Span[] {
  const language = languageOf(path)
  if (language === 'markdown')
    return scan(withoutCode(text), [MARKUP, String.raw`(?=/\*\*?\s{0,80}gptlint)${STARS}`], [])
  const [, comments = [], strings = QUOTES] =
    SYNTAXES.find(([languages]) => languages.split(' ').includes(language)) ?? []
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
function withoutCode(text: string): string {
  let fence: string | undefined
  let afterBlank = true
  const visible = (line: string): string => {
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
  const prose = text.split('\n').map(visible).join('\n')
  return prose.split('\n\n').map(withoutInlineCode).join('\n\n')
}

/** A run of backticks opens a span if a later run in the paragraph is just as long. */
function withoutInlineCode(paragraph: string): string {
  const runs = [...paragraph.matchAll(/`+/g)]
  const lastOf = new Map(runs.map((run) => [run[0], run.index]))
  let open: string | undefined
  let result = ''
  for (const { 0: run, index } of runs) {
    if (open === undefined && lastOf.get(run) !== index) {
      open = run
      result += paragraph.slice(result.length, index)
    } else if (open === run) {
      open = undefined
      result += ' '.repeat(index + run.length - result.length)
    }
  }
  return result + paragraph.slice(result.length)
}
