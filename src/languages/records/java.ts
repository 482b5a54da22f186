import type { Language } from '../language.js'
import { createSlashTokens, TRIPLE_QUOTES } from '../tokens.js'

export const java: Language = {
  name: 'java',
  title: 'Java',
  family: 'java',
  extensions: ['java'],
  grammar: { name: 'java', package: '@ast-grep/lang-java' },
  tokens: createSlashTokens(TRIPLE_QUOTES),
  kinds: {
    comments: ['line_comment', 'block_comment'],
    containers: [
      'class_declaration',
      'interface_declaration',
      'enum_declaration',
      'record_declaration',
      'annotation_type_declaration',
    ],
    functions: [
      'method_declaration',
      'constructor_declaration',
      'compact_constructor_declaration',
      'lambda_expression',
    ],
    groups: ['enum_body_declarations'],
    decorators: ['annotation', 'marker_annotation'],
  },
  imports: { kinds: ['import_declaration'] },
  signatures: {
    kinds: [
      'package_declaration',
      'class_declaration',
      'interface_declaration',
      'enum_declaration',
      'record_declaration',
      'annotation_type_declaration',
      'method_declaration',
      'constructor_declaration',
    ],
    includesMembers: true,
  },
}
