import { findNearestName } from '../../text/nearest.js'
import { createWordSet } from '../code/syntax.js'
import {
  createInvalidError,
  createUnsupportedError,
  quoteExcerpt,
  type PatternError,
} from '../fault.js'
import type { GritCall } from '../parser/ast.js'

/** The patterns of Grit's standard library that GPTLint's rules call. */
export const LIBRARY = `
pattern any_equals($a, $b) {
  binary_expression(operator = or { equal, strict_equal }) as $test where {
    $test <: or { binary_expression(left = $a, right = $b), binary_expression(left = $b, right = $a) }
  }
}
pattern any_not_equals($a, $b) {
  binary_expression(operator = or { not_equal, strict_not_equal }) as $test where {
    $test <: or { binary_expression(left = $a, right = $b), binary_expression(left = $b, right = $a) }
  }
}
pattern react_class_component($props, $body) {
  or {
    class_declaration(type_parameters = $props, body = class_body(members = $body)),
    abstract_class_declaration(type_parameters = $props, body = class_body(members = $body)),
    class(name = type_identifier, type_parameters = $props, body = class_body(members = $body))
  }
}`

/** Grit's built-in functions, library patterns and nodes that we leave out, or have for JavaScript alone. */
const LEFT_OUT = createWordSet(`
  any_equals any_not_equals react_class_component
  capitalize distinct join llm_chat log lowercase random resolve shuffle split todo trim uppercase
  file range lines concat sort
  ReactNode add_import after_each_file ai_ask ai_is ai_rewrite ai_transform before_each_file
  ensure_import_from function_like group_blocks import_from imported_from is_imported_from literal
  literal_value loop_like move_import react_functional_component remove_import replace_import
  shadows_identifier should_follow_semi statement_sorts upsert variable
  declaration expression primary_expression statement template_content
  template_literal_type_content l_parenthesis r_parenthesis glimmer_template`)

export function createUnknownNameError(
  { name, line }: GritCall,
  what: string,
  known: string[],
): PatternError {
  if (LEFT_OUT.has(name)) return createUnsupportedError(line, `${name}()`)
  const guess = findNearestName(name, known)
  const remedy = guess ? `did you mean "${guess}"?` : 'define it.'
  return createInvalidError(line, `${quoteExcerpt(name)} is not a known ${what}; ${remedy}`)
}
