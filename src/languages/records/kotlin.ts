import type { Language, Operators } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createSlashTokens, TRIPLE_QUOTES } from '../tokens.js'

const respell = createRespeller(
  [/\bfun(?= interface )|(?<=\.\.)<|\$\$+(?=")/g, ''],
  // A primary constructor may start on a line of its own.
  [
    /\bclass \w+(?:<[^\n{]{1,200}>)?\s+(?:(?:@[\w.:]+(?:\([^()]{0,400}\))?|public|private|protected|internal|\/\*[^]{0,2000}?\*\/)\s+){0,9}(?=constructor\b)/g,
    (found) => found.replaceAll('\n', ' '),
  ],
  // A guard in `when` reads as a further condition.
  [/(?=if )(?<=^\s{0,80}!?is [\w.<>*?]+ )if/gm, ','],
  [
    /(?=context)(?<=^\s{0,80})context\([^()\n]{1,200}\)(?=\s+[\w@])|,(?=\s{1,80}-?>)|\n(?= {1,80}where )/gm,
    '',
  ],
  // An assignment to a part of a call's result reads as a subtraction.
  [/[-+*/]?=(?=\s)(?<=[)}](?:[?!]{0,2}\.\w+|\[[^\]\n]{1,80}\]){1,9} [-+*/]?=)/g, '-'],
  // A branch of `when` that starts with a bracket would continue the branch before it.
  [/ (?=\([^\n{]{1,200} ->)(?<=->[^\n{]{1,200}\n {1,80})/g, ';'],
  [/\.(?=\w+<[^\n()]{1,80}>\.\()/g, '_'],
)

/** From the one that binds most loosely. */
export const BINARY_OPERATORS = [
  'disjunction_expression',
  'conjunction_expression',
  'equality_expression',
  'comparison_expression',
  'check_expression',
  'elvis_expression',
  'infix_expression',
  'range_expression',
  'additive_expression',
  'multiplicative_expression',
  'as_expression',
]

const misgroupedOperators: Operators = {
  binary: BINARY_OPERATORS,
  prefix: 'prefix_expression',
  postfix: [
    'call_expression',
    'indexing_expression',
    'navigation_expression',
    'postfix_expression',
  ],
}

export const kotlin: Language = {
  name: 'kotlin',
  title: 'Kotlin',
  family: 'kotlin',
  extensions: ['kt', 'kts'],
  grammar: { name: 'kotlin', package: '@ast-grep/lang-kotlin', respell, misgroupedOperators },
  tokens: createSlashTokens(TRIPLE_QUOTES),
  kinds: {
    comments: ['line_comment', 'multiline_comment'],
    containers: ['class_declaration', 'object_declaration', 'companion_object'],
    functions: [
      'function_declaration',
      'secondary_constructor',
      'anonymous_initializer',
      'anonymous_function',
      'lambda_literal',
      'getter',
      'setter',
    ],
    bodies: ['class_body', 'enum_class_body', 'function_body', 'statements'],
    groups: ['import_list'],
    decorators: ['annotation'],
  },
  imports: { kinds: ['import_header'] },
  signatures: {
    kinds: [
      'package_header',
      'class_declaration',
      'object_declaration',
      'companion_object',
      'function_declaration',
      'type_alias',
    ],
    includesMembers: true,
  },
  validation: { allowsStrayTokens: true },
}
