import type { NodeKinds } from '../languages/language.js'
import type { Span } from '../text/lines.js'
import type { SyntaxNode } from './node.js'

/** Finds the body of a container or function. */
export function findBody(node: SyntaxNode, { bodies }: NodeKinds): SyntaxNode | undefined {
  return node.field('body') ?? (bodies && node.children.find(({ kind }) => bodies.includes(kind)))
}

/** What comes before a body, with the brace that opens it. */
export function getHead(node: SyntaxNode, body: SyntaxNode | undefined, kinds: NodeKinds): Span {
  const { start, end } = node.span
  if (!body) return { start, end }
  if (body.text.startsWith('{')) return { start, end: body.span.start + 1 }
  const before = node.children.slice(0, node.children.indexOf(body))
  const last = before.findLast(({ kind }) => !kinds.comments.includes(kind))
  return { start, end: last?.span.end ?? start }
}

/** Finds the class or namespace that a statement declares, and its body. */
export function findContainerNode(
  statement: SyntaxNode,
  kinds: NodeKinds,
): { node: SyntaxNode; body: SyntaxNode } | undefined {
  const body = kinds.containers.includes(statement.kind) ? findBody(statement, kinds) : undefined
  if (body) return { node: statement, body }
  if (!kinds.wrappers?.includes(statement.kind)) return undefined
  for (const child of statement.children) {
    const container = findContainerNode(child, kinds)
    if (container) return container
  }
  return undefined
}

/** The children of a file or body, with those of the nodes that only group them. */
export function listMembers(parent: SyntaxNode, kinds: NodeKinds): readonly SyntaxNode[] {
  const { groups } = kinds
  if (!groups) return parent.children
  return parent.children.flatMap((child) => {
    return groups.includes(child.kind) ? listMembers(child, kinds) : child
  })
}
