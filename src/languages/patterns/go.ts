import type { PatternFacts } from './pattern-facts.js'

export const goPatterns: PatternFacts = {
  contexts: [
    { code: 'func _() {\n…\n}', usual: '*' },
    { code: '…\n', also: 'function_declaration import_declaration method_declaration' },
    { code: 'var _ …\n', also: 'pointer_type qualified_type' },
    { code: 'var _ = _{…}\n', also: 'keyed_element' },
    { code: 'type _ struct {\n…\n}' },
    { code: 'type _ interface {\n…\n}' },
    { code: 'func _(…) {}' },
    { code: 'func _() { switch {\n…\n} }' },
    { code: 'func _() { select {\n…\n} }' },
    { code: 'func _() { for … {} }' },
  ],
  placeholders: {
    name: 'gx',
    statement: '\ngx\n',
    others: ['"gx"', 'case gx:', '{gx}'],
    hints: [{ before: /\bimport\s*\(\s*$/, code: '"gx"' }],
  },
  names:
    'identifier blank_identifier field_identifier label_name package_identifier type_identifier',
  strings: 'interpreted_string_literal raw_string_literal',
  lists: `argument_list block expression_list field_declaration_list import_spec_list literal_value
    parameter_list source_file statement_list type_arguments type_parameter_list var_spec_list`,
  blocks: 'source_file statement_list',
  innerLists: {
    expression_switch_statement: ['{', '}'],
    interface_type: ['{', '}'],
    select_statement: ['{', '}'],
    type_switch_statement: ['{', '}'],
  },
  omissibleLists: 'statement_list',
  withSemicolons: 'for_clause',
  holders: 'literal_element type_elem',
  wrappers: 'expression_list expression_statement parenthesized_expression',
  optional: 'type_arguments type_parameter_list',
  optionalFields: {
    func_literal: 'result',
    function_declaration: 'result',
    method_declaration: 'result',
    if_statement: 'initializer',
    expression_switch_statement: 'initializer',
    import_spec: 'name',
    var_spec: 'type',
    const_spec: 'type',
  },
  importLists: 'import_declaration',
  precedence: {
    levels: ['||', '&&', '== != < <= > >=', '+ - | ^', '* / % << >> & &^', 'unary_expression'],
    binary: 'binary_expression',
    postfix: `call_expression index_expression selector_expression slice_expression
      type_assertion_expression`,
    rightToLeft: 'unary_expression',
  },
}
