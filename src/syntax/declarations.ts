import type { NodeKinds } from '../languages/language.js'
import { Lines, type LineRange, type Span } from '../text/lines.js'
import { findBody, findContainerNode, getHead, listMembers } from './bodies.js'
import type { SyntaxNode } from './node.js'
import { findChildAround } from './parents.js'
import type { SyntaxTree } from './tree.js'

interface Part {
  span: Span
  kind: string
}

/**
 * Cuts a file into a range for each top-level statement, and for each member of a class or
 * namespace. The ranges cover every line: blank lines go with what they follow, and a
 * component's markup stands apart.
 */
export function splitDeclarations(tree: SyntaxTree): LineRange[] {
  const { kinds } = tree.language
  const lines = new Lines(tree.text)
  const firsts: number[] = []
  let last = 0
  // This is the last line on which a part would still belong to the comments or decorators above it.
  let reach = 0
  for (const { span, kind } of listMembers(tree.root, kinds).flatMap((it) =>
    listParts(it, kinds),
  )) {
    const range = lines.toRange(span)
    const isComment = kinds.comments.includes(kind)
    const leads = range.first > last || reach > 0
    if (range.first > Math.max(last, reach)) firsts.push(range.first)
    last = Math.max(last, range.last)
    if (kinds.decorators?.includes(kind) || (isComment && reach === Infinity)) reach = Infinity
    else reach = isComment && leads ? last + 1 : 0
  }
  // In a plain file, the first declaration takes the blank lines above it.
  if (tree.scripts.length === 0) firsts[0] = 1
  const afterScripts = tree.scripts.map((span) => findLineAfter(lines, span))
  const cuts = [...new Set([1, ...firsts, ...afterScripts])]
    .filter((line) => line <= lines.count)
    .sort((a, b) => a - b)
  return cuts.map((first, index) => ({ first, last: (cuts[index + 1] ?? lines.count + 1) - 1 }))
}

/** The first line after a script's code, where the markup begins. */
function findLineAfter(lines: Lines, { start, end }: Span): number {
  return lines.findLine(start + lines.text.slice(start, end).trimEnd().length) + 1
}

function listParts(statement: SyntaxNode, kinds: NodeKinds): Part[] {
  const container = findContainerNode(statement, kinds)
  if (!container) return [statement]
  const { node, body } = container
  const { end } = getHead(node, body, kinds)
  // Python and Ruby keep a body's first comments, and Ruby its `end`, outside the body's node.
  const members = node.children.flatMap((child) =>
    child === body ? listMembers(body, kinds) : child,
  )
  return [
    { kind: 'head', span: { start: statement.span.start, end } },
    ...members.filter(({ span }) => span.start >= end).flatMap((it) => listParts(it, kinds)),
  ]
}

/** The heads, without bodies, of the classes and functions around a span, outermost first. */
export function findHeads(tree: SyntaxTree, span: Span): Span[] {
  const { kinds } = tree.language
  const heads: Span[] = []
  let wrapperStart: number | undefined
  for (let node = findChildAround(tree.root, span); node; node = findChildAround(node, span)) {
    const { kind } = node
    const hasHead = kinds.containers.includes(kind) || kinds.functions.includes(kind)
    const body = hasHead ? findBody(node, kinds) : undefined
    if (body) {
      const { start, end } = getHead(node, body, kinds)
      heads.push({ start: wrapperStart ?? start, end })
    }
    wrapperStart = kinds.wrappers?.includes(kind) ? (wrapperStart ?? node.span.start) : undefined
  }
  return heads
}
