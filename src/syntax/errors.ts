import type { Span } from '../text/lines.js'
import type { SyntaxNode } from './node.js'
import { findChildAround } from './parents.js'
import type { SyntaxTree } from './tree.js'

const CONFLICT_MARKER = /^(?:<{7}|>{7})(?= |$)/gm
// In every grammar, the kinds of the nodes that hold free text have one of these words.
const TEXT_KIND = /string|comment|(?:here|now)doc|^text$|uninterpreted/
const STRAY_TOKENS = /^[^\n"`()[\]{}]*$/

/**
 * The syntax errors and conflict markers of a file, in order, but not the valid syntax that its
 * grammar lacks. An error where something is missing has an empty span.
 */
export async function findSyntaxErrors(tree: SyntaxTree): Promise<Span[]> {
  const markers = findConflictMarkers(tree)
  if (markers.length > 0) return markers
  const nodes = tree.findErrorNodes()
  if (nodes.length === 0) return []

  const { babelPlugins, allowsStrayTokens } = tree.language.validation ?? {}
  if (!babelPlugins) {
    const errors = allowsStrayTokens ? nodes.filter((node) => !isStrayToken(node)) : nodes
    return errors.map(locateError)
  }
  const { findBabelErrors } = await import('./babel.js')
  const errors = findBabelErrors(tree.parserText, babelPlugins, { sourceType: 'unambiguous' })
  return errors
    .filter(({ kind }) => kind !== 'early')
    .map(({ offset }) => ({ start: offset, end: offset }))
}

/** Some grammars read a marker as shift operators, so the text is searched. */
function findConflictMarkers(tree: SyntaxTree): Span[] {
  const { parserText } = tree
  if (!parserText.includes('<<<<<<<') && !parserText.includes('>>>>>>>')) return []
  const markers = [...parserText.matchAll(CONFLICT_MARKER)]
  const spans = markers.map(({ 0: marker, index }) => ({
    start: index,
    end: index + marker.length,
  }))
  return spans.filter((span) => !isWithinText(tree, span))
}

function isWithinText({ root }: SyntaxTree, span: Span): boolean {
  let isText = false
  for (let node = findChildAround(root, span); node; node = findChildAround(node, span)) {
    isText = TEXT_KIND.test(node.kind)
  }
  return isText
}

/** A word or sign that was skipped or made up leaves the code around it as it is, but for a call. */
function isStrayToken({ kind, text, parent }: SyntaxNode): boolean {
  if (kind !== 'ERROR') return STRAY_TOKENS.test(kind)
  return STRAY_TOKENS.test(text) && !parent?.kind.includes('argument')
}

/** An error node may take in much valid code before the cause, so its first loose token is named. */
function locateError({ span, children }: SyntaxNode): Span {
  const loose = children.find(({ named, kind }) => !named || kind === 'ERROR')
  return { start: (loose?.span ?? span).start, end: span.end }
}
