import type { SyntaxNode } from '../../syntax/node.js'
import type { Span } from '../../text/lines.js'
import { findParameterName, isList, isSameCode, listParts } from './parts.js'
import { getSyntax } from './syntax.js'

/** What a pattern is matched against, and what a variable holds. */
export type MatchValue =
  | { kind: 'node'; node: SyntaxNode }
  /** Neighbouring nodes in the source. If there are none, they would stand `at`, or at the end. */
  | { kind: 'nodes'; nodes: readonly SyntaxNode[]; owner: SyntaxNode; at: number | undefined }
  /** A part of a string, comment or name in the source. */
  | { kind: 'slice'; text: string; start: number }
  | { kind: 'text'; text: string }
  | { kind: 'number'; value: number }
  | { kind: 'list'; items: readonly MatchValue[] }
  /** New code, from a snippet whose variables are filled in. */
  | { kind: 'code'; pieces: readonly CodePiece[]; root: SyntaxNode | undefined }
  /** A field that the node lacks, or a variable that is not bound. */
  | { kind: 'absent' }

/** `slot` is the variable's node in the parsed snippet, which tells what may stand there. */
export type CodePiece = string | { value: MatchValue; slot: SyntaxNode | undefined }

export const ABSENT: MatchValue = { kind: 'absent' }

export function wrapNode(node: SyntaxNode | undefined): MatchValue {
  return node ? { kind: 'node', node } : ABSENT
}

export function wrapNodes(
  nodes: readonly SyntaxNode[],
  owner: SyntaxNode,
  at?: number,
): MatchValue {
  return { kind: 'nodes', nodes, owner, at }
}

/** The node itself, or the only node of a list. */
export function getNode(value: MatchValue): SyntaxNode | undefined {
  if (value.kind === 'node') return value.node
  return value.kind === 'nodes' && value.nodes.length === 1 ? value.nodes[0] : undefined
}

export function listItems(value: MatchValue): readonly MatchValue[] | undefined {
  if (value.kind === 'list') return value.items
  if (value.kind === 'nodes') return value.nodes.map(wrapNode)
  if (value.kind === 'absent') return []
  if (value.kind !== 'node' || !isList(value.node)) return undefined
  const { kind, language } = value.node
  const { isOmissible, blocks } = getSyntax(language)
  // In some grammars, a block has its statements in a list of their own.
  const isInner = (part: SyntaxNode): boolean =>
    isOmissible(kind, part.kind) && blocks.has(part.kind)
  return listParts(value.node)
    .flatMap((part) => (isInner(part) ? listParts(part) : part))
    .map(wrapNode)
}

/** Where the value stands in the source, if it does. */
export function getSpan(value: MatchValue): Span | undefined {
  if (value.kind === 'node') return value.node.span
  if (value.kind === 'slice') return { start: value.start, end: value.start + value.text.length }
  if (value.kind !== 'nodes') return undefined
  const { nodes, owner, at = owner.span.end - 1 } = value
  return { start: nodes[0]?.span.start ?? at, end: nodes.at(-1)?.span.end ?? at }
}

export function getText(value: MatchValue): string {
  switch (value.kind) {
    case 'node':
      return value.node.text
    case 'nodes': {
      const { nodes, owner } = value
      const offset = (at = 0): number => at - owner.span.start
      if (nodes.length === 0) return ''
      return owner.text.slice(offset(nodes[0]?.span.start), offset(nodes.at(-1)?.span.end))
    }
    case 'slice':
    case 'text':
      return value.text
    case 'number':
      return String(value.value)
    case 'list':
      return value.items.map(getText).join(', ')
    case 'code':
      return value.pieces.map((p) => (typeof p === 'string' ? p : getText(p.value))).join('')
    case 'absent':
      return ''
  }
}

/** NaN for what is not a number. */
export function getNumber(value: MatchValue): number {
  const text = getText(value)
  return /^-?\.?\d/.test(text) ? Number(text.replaceAll('_', '')) : NaN
}

function getConstant(value: MatchValue): SyntaxNode | undefined {
  if (value.kind !== 'code') return undefined
  return value.pieces.every((piece) => typeof piece === 'string') ? value.root : undefined
}

/** Beside a name, a parameter stands for its own name: `(a: T) => a` is `$x => $x`. */
function unwrapParameter(node: SyntaxNode, other: SyntaxNode): SyntaxNode {
  return (getSyntax(other.language).names.has(other.kind) && findParameterName(node)) || node
}

export function isSameValue(a: MatchValue, b: MatchValue): boolean {
  const left = getNode(a) ?? getConstant(a)
  const right = getNode(b) ?? getConstant(b)
  if (left && right) return isSameCode(unwrapParameter(left, right), unwrapParameter(right, left))
  if (a.kind === 'number' || b.kind === 'number') return getNumber(a) === getNumber(b)
  const items = a.kind === 'node' ? undefined : listItems(a)
  const others = b.kind === 'node' ? undefined : listItems(b)
  if (!items || !others) return getText(a) === getText(b)
  return (
    items.length === others.length &&
    items.every((item, index) => isSameValue(item, others[index] ?? ABSENT))
  )
}
