import type { PatternFacts } from './pattern-facts.js'

export const javaPatterns: PatternFacts = {
  contexts: [
    { code: '…', usual: '*' },
    { code: '…;', usual: '*' },
    { code: 'class X {\n…\n}', also: 'constructor_declaration field_declaration' },
    { code: 'class X {\n…;\n}', also: 'field_declaration' },
    { code: 'X …;', also: 'variable_declarator' },
    { code: '… x;', also: 'generic_type scoped_type_identifier' },
    { code: '… class X {}' },
    { code: 'try {} …' },
    { code: 'void x(…) {}' },
    { code: 'switch (x) {\n…\n}' },
    { code: 'class X … {}' },
    { code: 'class X { X() {\n…;\n} }' },
    { code: 'class X { X() {\n…\n} }' },
  ],
  placeholders: {
    name: 'gx',
    statement: 'gx;',
    others: ['gx;', 'gx gx', 'gx gx;', '{gx;}', 'case gx: gx;'],
  },
  names: 'identifier type_identifier',
  strings: 'string_literal',
  families: ['local_variable_declaration field_declaration', 'annotation marker_annotation'],
  lists: `annotation_argument_list argument_list array_initializer block class_body
    constructor_body enum_body formal_parameters interface_body program switch_block type_arguments
    type_list type_parameters`,
  blocks: 'block class_body constructor_body interface_body program switch_block_statement_group',
  innerLists: { throws: ['throws'], switch_block_statement_group: [':'] },
  omissibleLists: 'annotation_argument_list',
  withSemicolons: 'for_statement',
  wrappers: 'expression_statement parenthesized_expression',
  optional: `modifiers modifiers>* permits super_interfaces superclass throws type_parameters
    annotation_argument_list extends_interfaces method_invocation>type_arguments
    object_creation_expression>class_body`,
  optionalFields: { instanceof_expression: 'name' },
  extended: 'generic_type',
  precedence: {
    levels: [
      'assignment_expression lambda_expression',
      'ternary_expression',
      '||',
      '&&',
      '|',
      '^',
      '&',
      '== !=',
      '< <= > >= instanceof_expression',
      '<< >> >>>',
      '+ -',
      '* / %',
      'cast_expression unary_expression',
      'update_expression',
    ],
    binary: 'binary_expression',
    postfix: 'array_access field_access method_invocation method_reference',
    rightToLeft: `assignment_expression lambda_expression ternary_expression cast_expression
      unary_expression`,
  },
  deletable: 'modifiers modifiers>* finally_clause throws',
  emptyStatement: '{}',
}
