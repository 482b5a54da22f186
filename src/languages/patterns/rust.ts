import type { PatternFacts } from './pattern-facts.js'

export const rustPatterns: PatternFacts = {
  contexts: [
    { code: 'fn _() {\n…\n}', usual: '*' },
    { code: 'fn _() {\n…;\n}', usual: '*' },
    { code: 'type X = …;', also: 'array_type generic_type reference_type scoped_type_identifier' },
    { code: 'fn _() { match x {\n…\n} }' },
    { code: 'fn _() { X {\n…\n} }', also: 'field_initializer' },
    { code: 'struct X {\n…\n}' },
    { code: 'fn _(…) {}' },
    { code: 'fn _() { let … = x; }', also: 'tuple_struct_pattern' },
    { code: 'fn _() { if … {} }' },
  ],
  placeholders: {
    name: 'gx',
    statement: 'gx;',
    others: ['gx => gx,', 'gx: gx', 'fn gx() {}', '{gx}', 'gx;'],
  },
  names: `identifier field_identifier primitive_type shorthand_field_identifier type_identifier`,
  strings: 'string_literal raw_string_literal',
  lists: `arguments array_expression block closure_parameters declaration_list enum_variant_list
    field_declaration_list field_initializer_list match_block parameters source_file token_tree
    tuple_expression type_arguments type_parameters use_list`,
  blocks: 'block declaration_list source_file',
  tokenLists: 'token_tree',
  macroCall: 'macro_invocation',
  innerLists: { tuple_struct_pattern: ['(', ')'] },
  withSemicolons: 'array_expression array_type token_tree',
  holders: 'match_pattern',
  wrappers: 'expression_statement parenthesized_expression',
  optional: `function_modifiers function_modifiers>* type_parameters visibility_modifier where_clause
    let_declaration>mutable_specifier closure_expression>move`,
  typeMarkers: 'function_item>-> closure_expression>-> let_declaration>:',
  extended: 'generic_function generic_type',
  precedence: {
    levels: [
      'closure_expression return_expression break_expression',
      'assignment_expression compound_assignment_expr',
      'range_expression',
      '||',
      '&&',
      '== != < <= > >=',
      '|',
      '^',
      '&',
      '<< >>',
      '+ -',
      '* / %',
      'type_cast_expression',
      'unary_expression reference_expression',
    ],
    binary: 'binary_expression',
    postfix: 'await_expression call_expression field_expression index_expression try_expression',
    rightToLeft: `closure_expression return_expression assignment_expression unary_expression
      reference_expression`,
    unchained: '== != < <= > >= range_expression',
  },
  deletable: 'else_clause mutable_specifier visibility_modifier',
  emptyStatement: '{}',
}
