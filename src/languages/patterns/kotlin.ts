import { BINARY_OPERATORS } from '../records/kotlin.js'
import type { PatternFacts } from './pattern-facts.js'

export const kotlinPatterns: PatternFacts = {
  contexts: [
    { code: '…\n', usual: '*' },
    { code: 'x(…)\n', also: 'value_argument' },
    { code: 'val x: …\n', also: 'user_type' },
    {
      code: 'class X {\n…\n}\n',
      also: 'anonymous_initializer companion_object secondary_constructor',
    },
    { code: '…\nclass X\n', also: 'annotation' },
    { code: 'try {} …\n', also: 'catch_block finally_block' },
    { code: 'fun x(…) {}\n' },
    { code: 'when (x) {\n…\n}\n' },
  ],
  placeholders: {
    name: 'gx',
    statement: '\ngx\n',
    others: ['gx: gx', 'val gx = gx\n', 'gx -> gx\n', '{gx}'],
    hints: [
      { before: /\b(?:class|interface|object)\b[^{]*\{\s*$/, code: 'val gx = gx\n' },
      {
        before: /\b(?:catch|constructor|(?:class|fun) [^()]*)\s*\((?:[^()]*,)?\s*$/,
        after: /^\s*[,)]/,
        code: 'gx: gx',
      },
    ],
  },
  names: 'simple_identifier type_identifier interpolated_identifier',
  strings: 'string_literal',
  keywords: 'class fun interface object typealias val var',
  lists: `class_body control_structure_body enum_class_body function_body function_value_parameters
    indexing_suffix lambda_parameters source_file statements type_arguments type_parameters
    value_arguments`,
  blocks: 'class_body import_list source_file statements',
  innerLists: {
    primary_constructor: ['(', ')'],
    when_expression: ['{', '}'],
  },
  omissibleLists: 'statements call_suffix>value_arguments user_type>value_arguments',
  bareItems: { constructor_invocation: 'user_type' },
  families: ['navigation_expression indexing_expression directly_assignable_expression'],
  holders: 'directly_assignable_expression value_argument type_projection',
  wrappers: 'parenthesized_expression control_structure_body statements user_type',
  optional: `modifiers modifiers>* type_parameters call_suffix>type_arguments
    call_suffix>annotated_lambda lambda_literal>lambda_parameters lambda_literal>->
    class_declaration>primary_constructor class_declaration>: delegation_specifier
    class_declaration>class_body import_alias`,
  typeMarkers: 'function_declaration>: variable_declaration>: secondary_constructor>:',
  extended: 'constructor_invocation',
  nullSafe: { '.': '?.' },
  trailingBlock: 'annotated_lambda',
  precedence: {
    levels: ['if_expression jump_expression', ...BINARY_OPERATORS, 'prefix_expression'],
    binary: '',
    postfix: 'call_expression indexing_expression navigation_expression postfix_expression',
    rightToLeft: 'prefix_expression jump_expression',
    unchained: 'comparison_expression',
  },
  deletable: 'modifiers modifiers>* finally_block',
  emptyStatement: '{}',
  endsAtLineBreak: true,
}
