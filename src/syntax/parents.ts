import type { Span } from '../text/lines.js'
import type { SyntaxNode } from './node.js'

/**
 * tree-sitter finds a parent by walking down from the root each time, which takes minutes over a
 * long chain or list. This starts from the last answer, and shares the children that it fetches.
 */
export class ParentFinder {
  #last: SyntaxNode

  constructor(readonly root: SyntaxNode) {
    this.#last = root
  }

  findParent(node: SyntaxNode): SyntaxNode | undefined {
    const { start, end } = node.span
    let from = this.#last
    while (from.parent && !surrounds(from, start, end)) from = from.parent
    const pending = [from]
    for (let outer = pending.pop(); outer; outer = pending.pop()) {
      const { children } = outer
      // Empty nodes share their start with a neighbour, so there may be several to look into.
      const first = Math.max(0, countBefore(children, start) - 1)
      for (const child of children.slice(first, countBefore(children, start + 1))) {
        if (child === node) return (this.#last = outer)
        pending.push(child)
      }
    }
    return undefined
  }
}

function surrounds({ span }: SyntaxNode, start: number, end: number): boolean {
  if (start === end) return span.start < start && end < span.end
  return span.start <= start && end <= span.end && span.end - span.start > end - start
}

/** How many of the sorted nodes start before the offset. */
export function countBefore(nodes: readonly SyntaxNode[], offset: number): number {
  let low = 0
  let high = nodes.length
  while (low < high) {
    const middle = (low + high) >> 1
    if ((nodes[middle]?.span.start ?? offset) < offset) low = middle + 1
    else high = middle
  }
  return low
}

export function findChildAround(
  { children }: SyntaxNode,
  { start, end }: Span,
): SyntaxNode | undefined {
  const child = children[countBefore(children, start + 1) - 1]
  return child && end <= child.span.end ? child : undefined
}
