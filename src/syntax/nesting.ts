import { Lines } from '../text/lines.js'
import type { SyntaxNode } from './node.js'
import type { SyntaxTree } from './tree.js'

// Real code stays below 100. Much deeper code would overflow the stack of a recursive matcher.
const MAX_NESTING = 500
const OPENERS = new Set(['(', '[', '{', '${'])

/** Only brackets count: a long chain of `+` or `else if` makes a deep tree, but is ordinary code. */
export function refuseDeepNesting(tree: SyntaxTree): void {
  if (measureBracketDepth(tree.text) <= MAX_NESTING) return
  const pending: [SyntaxNode, number][] = [[tree.root, 0]]
  for (let next = pending.pop(); next; next = pending.pop()) {
    let [, depth] = next
    for (const child of next[0].children) {
      if (OPENERS.has(child.kind)) depth++
      else if (/^[)\]}]$/.test(child.kind)) depth--
      else pending.push([child, depth])
      if (depth > MAX_NESTING) {
        const line = new Lines(tree.text).findLine(child.span.start)
        throw new Error(
          `The code at line ${line} is nested more than ${MAX_NESTING} brackets deep; flatten it, or ignore the file.`,
        )
      }
    }
  }
}

/** Counts the brackets in strings and comments too, so the tree has the last word. */
export function measureBracketDepth(text: string): number {
  let depth = 0
  let deepest = 0
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === 40 || code === 91 || code === 123) deepest = Math.max(deepest, ++depth)
    else if (depth > 0 && (code === 41 || code === 93 || code === 125)) depth--
  }
  return deepest
}
