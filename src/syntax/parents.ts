import type { SgNode } from '@ast-grep/napi'
import type { Span } from '../text/lines.js'
import { SyntaxNode, type SharedTree } from './node.js'

// In ordinary code a native search takes 2 to 10 microseconds. The allowance absorbs a few pauses.
const NATIVE_MS_PER_SEARCH = 0.03
const NATIVE_ALLOWANCE_MS = 20

/**
 * tree-sitter finds a parent by walking down from the root each time, which is the quickest way in
 * ordinary code but takes minutes over a long chain or list. Once it proves slow, the search starts
 * from the last answer instead, and shares the children that it fetches.
 */
export class ParentFinder {
  #last: SyntaxNode
  #nativeMsLeft = NATIVE_ALLOWANCE_MS

  constructor(
    root: SyntaxNode,
    readonly origin: SharedTree,
  ) {
    this.#last = root
  }

  findParent(node: SyntaxNode, native: SgNode): SyntaxNode | undefined {
    // tree-sitter knows nothing of grafts, and may give an empty node its neighbour's parent.
    const isEmpty = node.span.start === node.span.end
    if (this.origin.grafts || isEmpty || this.#nativeMsLeft < 0) return this.#search(node)
    const started = performance.now()
    const parent = native.parent()
    this.#nativeMsLeft += NATIVE_MS_PER_SEARCH - (performance.now() - started)
    return parent ? SyntaxNode.wrap(parent, this.origin) : undefined
  }

  #search(node: SyntaxNode): SyntaxNode | undefined {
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
