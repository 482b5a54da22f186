// tree-sitter reads `await f<T>(x)` as `(await f)<T>(x)`. It reads `yield f<T>(x)` rightly, and
// the two words are as long. So such code is parsed with `yield`, and its nodes are named back.
import type { SgNode } from '@ast-grep/napi'

const MISREAD = { kind: 'await_expression', inside: { kind: 'call_expression', field: 'function' } }

export function respellMisreadAwaits(text: string, root: SgNode): string {
  if (!text.includes('await') || !text.includes('>(')) return text
  const starts = new Set(root.findAll({ rule: MISREAD }).map((node) => node.range().start.index))
  return text.replace(/await(?= )/g, (word, at: number) => (starts.has(at) ? 'yield' : word))
}

/** `start` is asked for only when it matters. */
export function trueKind(kind: string, text: string, start: () => number): string {
  const isDisguised = kind.startsWith('yield') && text.startsWith('await', start())
  return isDisguised ? kind.replace('yield', 'await') : kind
}

/** The kinds under which the parser may have filed nodes of this kind. */
export function parsedKinds(kind: string): string[] {
  return kind === 'await_expression' ? [kind, 'yield_expression'] : [kind]
}
