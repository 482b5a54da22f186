import type { PatternFacts } from './pattern-facts.js'

export const phpPatterns: PatternFacts = {
  contexts: [
    { code: '<?php …', usual: '*' },
    { code: '<?php …;', usual: '*' },
    { code: '<?php class X {\n…\n}', also: 'method_declaration' },
    { code: '<?php class X {\n…;\n}' },
    { code: '<?php […];' },
    { code: '<?php x(…);' },
    { code: '<?php try {} …' },
    { code: '<?php if (x) {} …' },
    { code: '<?php function x(…) {}' },
    { code: '<?php switch (x) {\n…\n}' },
    { code: '<?php …\nfunction x() {}' },
  ],
  placeholders: {
    name: 'gx',
    statement: 'gx;',
    others: ['$gx', 'gx;', 'gx $gx', 'const gx = 1;', '{gx;}', 'case gx:'],
    hints: [{ before: /\bcatch\s*\($/, after: /^\)/, code: 'gx $gx' }],
  },
  reservedVariables: /^(?:this|GLOBALS|_(?:GET|POST|REQUEST|COOKIE|SESSION|SERVER|FILES|ENV))$/,
  names: 'name',
  strings: 'string encapsed_string',
  caseless: 'boolean null',
  lists: `arguments compound_statement declaration_list formal_parameters match_block program
    switch_block type_list`,
  blocks:
    'case_statement colon_block compound_statement declaration_list default_statement program',
  innerLists: {
    array_creation_expression: ['[ (', '] )'],
    case_statement: [':'],
    default_statement: [':'],
    global_declaration: ['global'],
    unset_statement: ['(', ')'],
  },
  omissibleLists: 'object_creation_expression>arguments',
  withSemicolons: 'for_statement',
  holders: 'argument array_element_initializer',
  wrappers: 'expression_statement parenthesized_expression named_type',
  optional: `abstract_modifier attribute_list base_clause class_interface_clause final_modifier
    readonly_modifier static_modifier visibility_modifier anonymous_function_use_clause`,
  typeMarkers: `function_definition>: method_declaration>: anonymous_function>: arrow_function>:`,
  optionalFields: { property_declaration: 'type' },
  nullSafe: {
    '->': '?->',
    member_access_expression: 'nullsafe_member_access_expression',
    member_call_expression: 'nullsafe_member_call_expression',
  },
  globalPrefix: '\\',
  precedence: {
    levels: [
      'or',
      'xor',
      'and',
      `arrow_function assignment_expression augmented_assignment_expression print_intrinsic
        throw_expression yield_expression include_expression include_once_expression
        require_expression require_once_expression`,
      'conditional_expression',
      '??',
      '||',
      '&&',
      '|',
      '^',
      '&',
      '== != <> === !== <=>',
      '< <= > >=',
      '.',
      '<< >>',
      '+ -',
      '* / %',
      'unary_op_expression',
      'instanceof',
      'cast_expression error_suppression_expression update_expression',
      '**',
      'clone_expression object_creation_expression',
    ],
    binary: 'binary_expression',
    postfix: `function_call_expression member_access_expression member_call_expression
      nullsafe_member_access_expression nullsafe_member_call_expression scoped_call_expression
      subscript_expression`,
    rightToLeft: `arrow_function assignment_expression augmented_assignment_expression ?? **
      unary_op_expression cast_expression error_suppression_expression`,
    unchained: 'conditional_expression == != <> === !== <=> < <= > >=',
  },
  deletable: `attribute_list else_clause
    finally_clause static_modifier visibility_modifier`,
  emptyStatement: '{}',
}
