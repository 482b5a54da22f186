import { JAVASCRIPT_KINDS } from './javascript-kinds.js'
import type { PatternFacts } from './pattern-facts.js'

const [STRING, CASE, CLASS] = ['"_"', 'case _:', 'class _ {}']
const AT_END = /^[\s;]*$/
const TAG_NAME = 'identifier member_expression jsx_namespace_name type_arguments'

export const javascriptPatterns: PatternFacts = {
  contexts: [
    { code: '…', usual: '*' },
    { code: '_ = (…\n)', usual: '*' },
    { code: 'let _: …', usual: 'generic_type nested_type_identifier union_type' },
    { code: '<_ …\n/>', usual: 'jsx_attribute' },
    { code: '_ = {…\n}', also: 'pair' },
    { code: 'class _ {…\n}', also: 'public_field_definition' },
    { code: '<_ _=…\n/>', usual: 'jsx_expression' },
    { code: 'interface _ {…\n}' },
    { code: 'function _(…\n) {}', also: 'required_parameter array_pattern object_pattern' },
    { code: 'let …', also: 'variable_declarator' },
    { code: 'let _…' },
    { code: 'switch (_) {…\n}' },
    { code: 'try {} …' },
    { code: 'if (_) {} …' },
    { code: 'class _ … {}' },
    { code: '…\nclass _ {}' },
    { code: 'import … from "_"' },
    { code: 'import {…} from "_"' },
  ],
  placeholders: {
    name: '$_',
    statement: '\n$_\n',
    others: [STRING, '{_}', CASE, CLASS],
    hints: [
      { before: /(?:\bfrom\s+|[\w-]=)$/, code: STRING },
      { before: /\bswitch\s*\([^{]*\)\s*\{\s*$/, code: CASE },
      { before: /^\s*import\s*$/, after: AT_END, code: STRING },
      { before: /^\s*export\s*$/, after: AT_END, code: CLASS },
    ],
  },
  kindTable: JAVASCRIPT_KINDS,
  names: `identifier predefined_type private_property_identifier property_identifier
    statement_identifier shorthand_property_identifier shorthand_property_identifier_pattern this
    this_type type_identifier undefined`,
  strings: 'string',
  families: [
    'class_declaration abstract_class_declaration',
    'type_annotation asserts_annotation type_predicate_annotation',
  ],
  lists: `arguments array array_pattern class_body enum_body export_clause formal_parameters
    interface_body named_imports object object_pattern object_type program statement_block
    switch_body template_string tuple_type type_arguments type_parameters`,
  blocks: 'program statement_block switch_case switch_default',
  innerLists: {
    extends_type_clause: ['extends'],
    implements_clause: ['implements'],
    jsx_element: ['jsx_opening_element', 'jsx_closing_element'],
    jsx_opening_element: [TAG_NAME, '>'],
    jsx_self_closing_element: [TAG_NAME, '/>'],
    lexical_declaration: ['const let'],
    switch_case: [':'],
    switch_default: [':'],
    variable_declaration: ['var'],
  },
  omissibleLists: 'new_expression>arguments',
  separators: '. hash_bang_line',
  wrappers: `export_specifier expression_statement import_clause import_specifier
    parenthesized_expression required_parameter type_annotation`,
  optional: `?. abstract accessibility_modifier async class_heritage declare decorator
    extends_type_clause implements_clause import_attribute optional_chain override_modifier readonly
    static type type_annotation type_arguments type_parameters enum_declaration>const
    for_in_statement>const for_in_statement>let for_in_statement>var import_statement>import_clause
    import_statement>from`,
  precedence: {
    levels: [
      'sequence_expression',
      `arrow_function assignment_expression augmented_assignment_expression yield_expression
        conditional_type constructor_type function_type`,
      'ternary_expression',
      '|| ??',
      '&&',
      '| union_type',
      '^',
      '& intersection_type',
      '== != === !==',
      '< <= > >= in instanceof as_expression satisfies_expression',
      '<< >> >>>',
      '+ -',
      '* / %',
      '**',
      'await_expression type_assertion unary_expression index_type_query readonly_type',
      'update_expression',
    ],
    neverItems: 'sequence_expression',
    binary: 'binary_expression',
    postfix: `member_expression call_expression subscript_expression non_null_expression array_type
      lookup_type`,
    rightToLeft: `arrow_function assignment_expression augmented_assignment_expression
      yield_expression conditional_type constructor_type function_type ternary_expression **
      await_expression type_assertion unary_expression index_type_query readonly_type`,
  },
  deletable: `accessibility_modifier async decorator else_clause finally_clause jsx_attribute static
    override_modifier string_fragment type_annotation type_arguments type_parameters class_heritage
    jsx_element>*`,
  emptyStatement: '{}',
  continuation: /^(?:[([`+-]|\/(?![/*]))/,
}
