import type { PatternFacts } from './pattern-facts.js'

export const csharpPatterns: PatternFacts = {
  contexts: [
    { code: 'class X { void x() {\n…\n} }', usual: '*' },
    { code: 'class X { void x() {\n…;\n} }', usual: '*' },
    { code: 'class X { X x = (…\n); }', usual: '*' },
    { code: 'class X {\n…\n}', also: 'method_declaration field_declaration' },
    { code: 'class X {\n…;\n}', also: 'field_declaration' },
    { code: '…' },
    { code: '…;' },
    { code: 'class X { X …; }', also: 'variable_declarator' },
    { code: 'class X { … x; }', also: 'generic_name qualified_name' },
    { code: '… class X {}', also: 'attribute_list' },
    { code: 'try {} …' },
    { code: 'x(…);' },
    { code: 'void x(…) {}' },
    { code: 'switch (x) {\n…\n}' },
  ],
  placeholders: {
    name: 'gx',
    statement: 'gx();',
    others: ['gx();', 'gx()', 'gx gx', 'gx gx;', 'get;', '{gx();}', 'case gx: break;'],
    hints: [
      {
        before: /\)\s*\{\s*$|\b(?:try|catch|finally|else)\s*\{\s*$/,
        after: /^\s*\}/,
        code: 'gx();',
      },
    ],
  },
  names: 'identifier predefined_type implicit_parameter',
  strings:
    'string_literal verbatim_string_literal raw_string_literal interpolated_string_expression',
  lists: `accessor_list argument_list attribute_argument_list block bracketed_argument_list
    compilation_unit declaration_list enum_member_declaration_list initializer_expression
    parameter_list switch_body type_argument_list type_parameter_list`,
  blocks: 'block compilation_unit declaration_list switch_section',
  innerLists: { base_list: [':'], catch_declaration: ['(', ')'], switch_section: [':'] },
  withSemicolons: 'for_statement',
  holders: 'argument attribute_argument global_statement',
  wrappers: 'expression_statement parenthesized_expression',
  omissibleLists: 'attribute_argument_list object_creation_expression>argument_list',
  optional: `attribute_list base_list modifier type_parameter_constraints_clause type_parameter_list
    attribute_argument_list catch_filter_clause constructor_initializer
    object_creation_expression>initializer_expression`,
  typeMarkers: 'property_declaration>=',
  nullSafe: { member_access_expression: 'conditional_access_expression' },
  optionalFields: { catch_declaration: 'name' },
  extended: 'generic_name',
  precedence: {
    levels: [
      'assignment_expression lambda_expression query_expression throw_expression',
      'conditional_expression',
      '??',
      '||',
      '&&',
      '|',
      '^',
      '&',
      '== !=',
      '< <= > >= as_expression is_expression is_pattern_expression',
      '<< >> >>>',
      '+ -',
      '* / %',
      'switch_expression with_expression',
      'range_expression',
      'await_expression cast_expression prefix_unary_expression',
    ],
    binary: 'binary_expression',
    postfix: `conditional_access_expression element_access_expression invocation_expression
      member_access_expression postfix_unary_expression`,
    rightToLeft: `assignment_expression lambda_expression throw_expression conditional_expression ??
      await_expression cast_expression prefix_unary_expression`,
  },
  deletable: 'attribute_list finally_clause modifier',
  emptyStatement: '{}',
}
