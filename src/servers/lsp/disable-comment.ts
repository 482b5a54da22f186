import { parseDirectives } from '../../directives/directives.js'
import { extractCode } from '../../languages/code.js'
import { listCommentMarks } from '../../languages/languages.js'
import type { Source } from '../../sources/source.js'
import { addsSyntaxErrors } from '../../syntax/edit-check.js'
import { findComments } from '../../syntax/outline.js'
import { describeMissingGrammar, parseCode } from '../../syntax/parse.js'
import { Lines, type Position, type Span } from '../../text/lines.js'

/** Writes a directive, such as `disable-line`, as a comment. */
type WriteComment = (directive: string) => string

const MARKUP = '<!--'
// A comment of this kind would lose its line if another were put between the two.
const BINDS_NEXT_LINE = /next-?line|@ts-(?:ignore|expect-error)|\b(?:biome|prettier|svelte)-ignore/i
const TAG = /<[a-z](?:"[^"]*"|'[^']*'|\{[^{}]*\}|[^"'<>{])*>/gi

/**
 * Gives the text with a comment that silences a rule at a place. Each form is tried on the parser,
 * since what is a comment in code is plain text within JSX or a template literal.
 */
export async function addDisableComment(
  source: Source,
  rule: string,
  place: Position,
): Promise<string | undefined> {
  const lines = new Lines(source.text)
  const offset = lines.getStart(place.line) + place.column - 1
  for (const text of listCandidates(source, rule, offset)) {
    const edited = { ...source, text }
    const line = place.line + (new Lines(text).count > lines.count ? 1 : 0)
    const directives = parseDirectives(edited, await parseComments(edited))
    const suppression = directives.findSuppression({ name: rule }, { first: line, last: line })
    if (suppression && !(await addsSyntaxErrors(source, edited))) return text
  }
  return undefined
}

/** The usual place comes first: a line of its own, then the line's end, then just before the code. */
function listCandidates(source: Source, rule: string, offset: number): string[] {
  const { path, text } = source
  const lines = new Lines(text)
  const line = lines.findLine(offset)
  const all = listCommentMarks(path)
  const isMarkup = all.some(({ open }) => open === MARKUP) && !isInCode(source, offset)
  const isStyle = text.lastIndexOf('<style', offset) > text.lastIndexOf('</style', offset)
  const forms = all
    .filter(({ open }) => (isStyle ? open === '/*' : isMarkup === (open === MARKUP)))
    .map(({ open, close }) => ({
      hasEnd: close !== undefined,
      write: (directive: string) =>
        [open, `gptlint-${directive}`, rule, close ?? []].flat().join(' '),
    }))
  const insert = (at: number, addition: string): string =>
    text.slice(0, at) + addition + text.slice(at)

  const start = lines.getStart(line)
  const tag = isMarkup && !isStyle ? findTag(text, start) : undefined
  if (tag) return forms.map(({ write }) => encloseTag(lines, tag, write))
  const previous = line > 1 ? lines.line(line - 1) : ''
  const current = lines.line(line)
  const mayGoAbove =
    !BINDS_NEXT_LINE.test(previous) && !previous.endsWith('\\') && !current.startsWith('#!')
  const indent = getIndent(current)
  return [
    ...forms.flatMap(({ write }) =>
      mayGoAbove ? insert(start, `${indent}${write('disable-next-line')}\n`) : [],
    ),
    ...forms.flatMap(({ write }) =>
      current.endsWith('\\') || (isMarkup && findTag(text, lines.getEnd(line)))
        ? []
        : insert(lines.getEnd(line), ` ${write('disable-line')}`),
    ),
    ...forms.flatMap(({ hasEnd, write }) =>
      hasEnd && !isMarkup ? insert(offset, `${write('disable-line')} `) : [],
    ),
  ]
}

/** A tag that spans lines can hold no comment, so a pair of them goes around it. */
function encloseTag(lines: Lines, { start, end }: Span, write: WriteComment): string {
  const { text } = lines
  const indent = getIndent(lines.line(lines.findLine(start)))
  const tag = text.slice(start, end)
  return `${text.slice(0, start)}${write('disable')}\n${indent}${tag}${write('enable')}${text.slice(end)}`
}

function findTag(text: string, offset: number): Span | undefined {
  return Array.from(text.matchAll(TAG), ({ 0: tag, index }) => ({
    start: index,
    end: index + tag.length,
  })).find(({ start, end }) => start < offset && offset < end)
}

function isInCode(source: Source, offset: number): boolean {
  return (
    extractCode(source)?.spans.some(({ start, end }) => start <= offset && offset < end) ?? false
  )
}

function getIndent(line: string): string {
  return line.slice(0, line.length - line.trimStart().length)
}

/** Gives `undefined` where there is no grammar, and the directives' own scanner must do. */
async function parseComments(source: Source): Promise<Span[] | undefined> {
  const code = extractCode(source)
  if (!code || describeMissingGrammar(code.language) !== undefined) return undefined
  return findComments(await parseCode(code))
}
