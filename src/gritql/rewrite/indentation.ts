// Where indentation delimits blocks, code that moves must be indented for its new place.
import type { SyntaxTree } from '../../syntax/tree.js'
import type { Span } from '../../text/lines.js'
import { getSyntax } from '../code/syntax.js'
import { findAncestors } from '../matching/traverse.js'

/** The part of the line that comes before the offset. */
export function getLineStart(text: string, offset: number): string {
  return text.slice(offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1, offset)
}

export function getIndentation(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? ''
}

/** Replaces one indentation with another on each line but the first, unless `keeps` its break. */
export function reindent(
  text: string,
  from: string,
  to: string,
  keeps: (offset: number) => boolean = () => false,
): string {
  if (from === to) return text
  return text.replace(/\n([ \t]*)(?![ \t\r\n])/g, (found, blanks: string, offset: number) => {
    return blanks.startsWith(from) && !keeps(offset) ? `\n${to}${blanks.slice(from.length)}` : found
  })
}

/** A part of the source, indented anew. The lines of a string stay as they are. */
export function reindentSource(tree: SyntaxTree, span: Span, from: string, to: string): string {
  const strings = getSyntax(tree.language).stringKinds
  return reindent(tree.text.slice(span.start, span.end), from, to, (offset) => {
    const start = span.start + offset
    return [...findAncestors(tree, { start, end: start + 1 }, undefined, strings)].length > 0
  })
}
