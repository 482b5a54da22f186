import type { SyntaxNode } from '../../syntax/node.js'
import { getSyntax } from './syntax.js'

const BRACKET = /^[()[\]{}]$/
/** In a list, these too are brackets. Among bare tokens, they are operators. */
const OTHER_BRACKET = /^[<>|`]$|^\{\||^\|\}$/
const STRING_OPENING = /^([A-Za-z@$]*)(#*)("{3,}(?=[^]*""")|'''(?=[^]*''')|["'`])/
const COMMENT_OPENING = /^(?:\/[/*]|#|=begin)/

const knownParts = new WeakMap<SyntaxNode, readonly SyntaxNode[]>()

export function isList(node: SyntaxNode): boolean {
  return getSyntax(node.language).lists.has(node.kind) && node.named
}

export function isComment(node: SyntaxNode): boolean {
  return getSyntax(node.language).comments.has(node.kind)
}

/** The children that carry meaning: no comments, separators or brackets of a list. */
export function listParts(node: SyntaxNode): readonly SyntaxNode[] {
  let parts = knownParts.get(node)
  if (!parts) knownParts.set(node, (parts = selectParts(node).map(unwrapHolders)))
  return parts
}

function selectParts(node: SyntaxNode): SyntaxNode[] {
  const syntax = getSyntax(node.language)
  const { kind: owner, children } = node
  const inList = syntax.lists.has(owner)
  const inTokens = syntax.tokenLists.has(owner)
  let previous = ''
  return children.filter((child, index) => {
    const { kind } = child
    if (syntax.comments.has(kind)) return false
    // In JavaScript's `[, b]`, the comma stands for an element.
    const isGap = kind === ',' && inList && (previous === '[' || previous === ',')
    previous = kind
    if (kind === ',') return isGap || (inTokens && index < children.length - 2)
    if (kind === ';') return syntax.withSemicolons.has(owner)
    if (kind === '\n' || syntax.isSeparator(owner, kind)) return false
    if (kind === 'jsx_text') return child.text.trim() !== ''
    if (kind === 'jsx_expression') return listParts(child).length > 2 || child.children.length === 2
    if (kind === 'empty_statement') return !inList
    if (syntax.isOmissible(owner, kind) && !syntax.isOptional(owner, kind)) {
      return listParts(child).length > 0
    }
    return !inList || !(BRACKET.test(kind) || (!inTokens && OTHER_BRACKET.test(kind)))
  })
}

/** Looks past the nodes that only hold one other, as an `argument` holds its value. */
export function unwrapHolders(node: SyntaxNode): SyntaxNode {
  if (!getSyntax(node.language).holders.has(node.kind)) return node
  const [only, other] = node.children
  return only && !other ? unwrapHolders(only) : node
}

/** What a literal or a comment holds, and where that starts in the source. */
export interface Content {
  /** What changes the meaning of a string, as the `f` of Python does. */
  prefix: string
  text: string
  start: number
}

/** All that stands between the quotes of a string, or between the markers of a comment. */
export function readContent(node: SyntaxNode): Content {
  const { text, span } = node
  if (isComment(node)) {
    const opening = COMMENT_OPENING.exec(text)?.[0] ?? ''
    const closing = { '/*': '*/', '=begin': '=end' }[opening] ?? ''
    const end = Math.max(opening.length, text.lastIndexOf(closing))
    return { prefix: '', text: text.slice(opening.length, end), start: span.start + opening.length }
  }
  const [opening = '', prefix = '', , quote = ''] = STRING_OPENING.exec(text) ?? []
  const end = Math.max(opening.length, text.lastIndexOf(quote))
  const start = span.start + opening.length
  return { prefix: prefix.toLowerCase(), text: text.slice(opening.length, end), start }
}

export function isString(node: SyntaxNode): boolean {
  return getSyntax(node.language).strings.has(node.kind) && node.named
}

/** Whether the node is text between the quotes of a string or template. */
export function isStringContent({ kind }: SyntaxNode): boolean {
  return /string\w*_(?:fragment|content)$/.test(kind)
}

/** The text of a literal or a name, in the form in which two of them are compared. */
export function getLeafText(node: SyntaxNode): string | undefined {
  const { kind } = node
  if (getSyntax(node.language).names.has(kind)) return node.text
  if (isString(node)) {
    const { prefix, text } = readContent(node)
    return (prefix && `${prefix}"`) + unescapeQuotes(text)
  }
  if (isComment(node)) return readContent(node).text.trim()
  if (kind === 'jsx_text') return node.text.trim().replace(/\s+/g, ' ')
  // The children of these leave out some of their text.
  if (/^(?:regex|meta_property|character_literal|heredoc|nowdoc)$/.test(kind)) return node.text
  return node.children.length === 0 && !isList(node) ? node.text : undefined
}

/** Undefined for a node that is not a parameter. */
export function findParameterName(node: SyntaxNode): SyntaxNode | undefined {
  const isParameter = node.kind === 'required_parameter' || node.kind === 'optional_parameter'
  return isParameter ? node.field('pattern') : undefined
}

function unescapeQuotes(content: string): string {
  return content.replace(/\\[^]/g, (pair) => (/['"]/.test(pair) ? pair.slice(1) : pair))
}

/** Whether two nodes are the same code, but for spacing, quote style and comments. */
export function isSameCode(left: SyntaxNode, right: SyntaxNode): boolean {
  const pending: [SyntaxNode, SyntaxNode | undefined][] = [[left, right]]
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair
    if (!b) return false
    if (a.text === b.text) continue
    if (a.kind !== b.kind && !(isString(a) && isString(b))) return false
    const text = getLeafText(a)
    if (text !== getLeafText(b)) return false
    if (text !== undefined) continue
    const parts = listParts(a)
    const others = listParts(b)
    if (parts.length !== others.length) return false
    parts.forEach((part, index) => pending.push([part, others[index]]))
  }
  return true
}
