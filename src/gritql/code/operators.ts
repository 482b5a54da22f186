import type { SyntaxNode } from '../../syntax/node.js'
import { getSyntax } from './syntax.js'

const OPERATORS = `
  logical_and &&  logical_or ||  logical_nullish ??  not !
  equal ==  strict_equal ===  not_equal !=  strict_not_equal !==
  less_than <  less_than_or_equal <=  greater_than >  greater_than_or_equal >=
  plus +  minus -  binary_times *  binary_divide /  binary_modulo %  binary_exp **
  bitwise_and &  bitwise_or |  bitwise_xor ^  bitwise_not ~  increment ++  decrement --
  binary_left_shift <<  binary_right_shift >>  binary_unsigned_right_shift >>>
  plus_equal +=  minus_equal -=  times_equal *=  divide_equal /=  modulo_equal %=
  exponent_equal **=  and_equal &=  or_equal |=  xor_equal ^=
  left_shift_equal <<=  right_shift_equal >>=  unsigned_right_shift_equal >>>=
  logical_and_equal &&=  logical_or_equal ||=  logical_nullish_equal ??=
  chain .  optional_chain ?.  void void`
const KEYWORDS = 'async const delete in instanceof let of static type typeof var'

/** Grit makes named nodes of these tokens of JavaScript. The map leads from name to text. */
export const TOKENS: ReadonlyMap<string, string> = new Map([
  ...[...OPERATORS.matchAll(/(\w+) (\S+)/g)].map(
    ([, name = '', text = '']) => [name, text] as const,
  ),
  ...KEYWORDS.split(' ').map((word) => [word, word] as const),
])
export const TOKEN_TEXTS: ReadonlySet<string> = new Set(TOKENS.values())

/** Whether Grit would have a node here: `<` is an operator in `a < b`, but not in `A<B>`. */
export function isGritNode(node: SyntaxNode): boolean {
  if (node.named) return true
  // Kotlin's grammar has no node for this literal.
  if (node.kind === 'null') return true
  if (!TOKEN_TEXTS.has(node.kind) || !getSyntax(node.language).facts.kindTable) return false
  const owner = node.parent?.kind ?? ''
  if (owner === 'optional_chain' || owner === 'predefined_type') return false
  if (/^(?:[a-z]|\??\.)/.test(node.kind)) return true
  return /^(?:binary|unary|update|augmented_assignment)_expression$/.test(owner)
}
