import type { Language } from '../language.js'
import { createSlashTokens, TRIPLE_QUOTES } from '../tokens.js'

export const kotlin: Language = {
  name: 'kotlin',
  title: 'Kotlin',
  family: 'kotlin',
  extensions: ['kt', 'kts'],
  grammar: { name: 'kotlin', package: '@ast-grep/lang-kotlin' },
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
}
