// tree-sitter reads `await f<T>(x)` as `(await f)<T>(x)`, and `!f<T>(x)` and `a + f<T>(x)` likewise.
// Such a file is parsed again without its calls' type arguments, whose nodes are then grafted back.
import type { SgNode } from '@ast-grep/napi'

const TYPE_ARGUMENTS = { kind: 'type_arguments', inside: { kind: 'call_expression' } }
const OPERATIONS = [
  'await_expression',
  'unary_expression',
  'binary_expression',
  'update_expression',
]
const MISREAD = { ...TYPE_ARGUMENTS, follows: { any: OPERATIONS.map((kind) => ({ kind })) } }

/** The type arguments that were cut out, by the offset of the arguments that follow each. */
export type Grafts = ReadonlyMap<number, SgNode>

/** Undefined where the parser has read every call as it is meant. */
export function cutTypeArguments(
  text: string,
  root: SgNode,
): { text: string; grafts: Grafts } | undefined {
  if (!text.includes('>(') || !root.find({ rule: MISREAD })) return undefined
  const grafts = new Map<number, SgNode>()
  let result = ''
  // All are cut, because the next call of a chain would be misread in its turn.
  for (const node of root.findAll({ rule: TYPE_ARGUMENTS })) {
    const { start, end } = node.range()
    if (start.index < result.length || text[end.index] !== '(') continue
    grafts.set(end.index, node)
    result += text.slice(result.length, start.index).padEnd(end.index - result.length)
  }
  return { text: result + text.slice(result.length), grafts }
}
