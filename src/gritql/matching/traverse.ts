import type { SyntaxNode } from '../../syntax/node.js'
import { countBefore } from '../../syntax/parents.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { type Span, spanContains, compareOuterFirst } from '../../text/lines.js'
import { getCodeParent, listCodeChildren, listNodesInMacros } from '../code/macros.js'
import { isGritNode } from '../code/operators.js'
import { isComment } from '../code/parts.js'

/** Those of the sorted nodes that start inside the span. */
export function sliceStartingWithin(
  nodes: readonly SyntaxNode[],
  { start, end }: Span,
): SyntaxNode[] {
  return nodes.slice(countBefore(nodes, start), countBefore(nodes, end))
}

/** The node and all below it, in source order. `stops` is asked after each has been yielded. */
export function* walkDescendants(
  root: SyntaxNode,
  stops?: (node: SyntaxNode) => boolean,
): Generator<SyntaxNode> {
  const pending = [root]
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node
    if (stops?.(node)) continue
    for (const child of listCodeChildren(node).toReversed())
      if (isGritNode(child)) pending.push(child)
  }
}

/** The node and all above it, nearest first. */
export function* walkAncestors(start: SyntaxNode): Generator<SyntaxNode> {
  for (let node: SyntaxNode | undefined = start; node; node = getCodeParent(node)) yield node
}

/** As `walkDescendants`, for some kinds. It reads the tree's index, which is far quicker than a walk. */
export function* findDescendants(
  tree: SyntaxTree,
  root: SyntaxNode,
  kinds: readonly string[],
): Generator<SyntaxNode> {
  const { start, end } = root.span
  const nodes = listNodesOfKinds(tree, kinds)
  for (let index = countBefore(nodes, start); ; index++) {
    const node = nodes[index]
    if (!node || node.span.start >= end) return
    if (isAncestor(root, node)) yield node
  }
}

/** As `walkAncestors`, for some kinds, from the index. `node` is undefined for a part of a node. */
export function findAncestors(
  tree: SyntaxTree,
  span: Span,
  node: SyntaxNode | undefined,
  kinds: readonly string[],
): Iterable<SyntaxNode> {
  const nodes = listNodesOfKinds(tree, kinds)
  if (nodes.length === 0) return nodes
  return walkEnclosingNodes(nodes, span, node)
}

function* walkEnclosingNodes(
  nodes: readonly SyntaxNode[],
  span: Span,
  node: SyntaxNode | undefined,
): Generator<SyntaxNode> {
  const outers = indexEnclosingNodes(nodes)
  for (let at = countBefore(nodes, span.start + 1) - 1; at >= 0; at = outers[at] ?? -1) {
    const outer = nodes[at]
    if (outer && (node ? isAncestor(outer, node) : spanContains(outer.span, span))) yield outer
  }
}

const knownMerges = new WeakMap<SyntaxTree, Map<readonly string[], readonly SyntaxNode[]>>()

/** In source order, outer before inner. It is remembered by the identity of `kinds`. */
export function listNodesOfKinds(
  tree: SyntaxTree,
  kinds: readonly string[],
): readonly SyntaxNode[] {
  let merges = knownMerges.get(tree)
  if (!merges) knownMerges.set(tree, (merges = new Map<readonly string[], readonly SyntaxNode[]>()))
  let nodes = merges.get(kinds)
  if (!nodes) {
    const lists = kinds.map((kind) => tree.findByKind(kind))
    const inMacros = kinds.flatMap((kind) => listNodesInMacros(tree, kind))
    const only = lists.length === 1 && inMacros.length === 0 ? lists[0] : undefined
    nodes = only ?? [...lists.flat(), ...inMacros].sort(compareOuterFirst)
    merges.set(kinds, nodes)
  }
  return nodes
}

/** The neighbour on one side, after any comments that lie between. It may be a parent's. */
export function* walkNeighbours(start: SyntaxNode, direction: 1 | -1): Generator<SyntaxNode> {
  for (const node of walkAncestors(start)) {
    const siblings = node.parent?.children ?? []
    for (let at = countBefore(siblings, node.span.start) + direction; ; at += direction) {
      const sibling = siblings[at]
      if (!sibling) break
      if (!sibling.named || (sibling.kind === 'jsx_text' && sibling.text.trim() === '')) continue
      yield sibling
      if (!isComment(sibling)) return
    }
  }
}

function isAncestor(outer: SyntaxNode, inner: SyntaxNode): boolean {
  if (!spanContains(outer.span, inner.span)) return false
  if (!spanContains(inner.span, outer.span)) return true
  // With equal spans, only the tree can tell which holds which.
  for (const node of walkAncestors(inner)) {
    if (!spanContains(outer.span, node.span)) break
    if (node === outer) return true
  }
  return false
}

const knownOuters = new WeakMap<readonly SyntaxNode[], number[]>()

/** For each of the sorted nodes, the index of the nearest one that holds it, or -1. */
function indexEnclosingNodes(nodes: readonly SyntaxNode[]): number[] {
  const known = knownOuters.get(nodes)
  if (known) return known
  const outers: number[] = []
  for (const [index, { span }] of nodes.entries()) {
    let outer = index - 1
    while ((nodes[outer]?.span.end ?? Infinity) < span.end) outer = outers[outer] ?? -1
    outers.push(outer)
  }
  knownOuters.set(nodes, outers)
  return outers
}
