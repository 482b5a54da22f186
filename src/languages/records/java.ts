import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createSlashTokens, TRIPLE_QUOTES } from '../tokens.js'

const respell = createRespeller(
  [/(?<=^import )module(?= )/gm, ''],
  // Statements may come before a constructor calls another.
  [/(?=(?:super|this)\()(?<=[;}]\s{1,80})\w+/g, (found) => found.toUpperCase()],
  [/(?<=(?:instanceof|case) )\w+(?:\.\w+)+(?=\()/g, (found) => found.replaceAll('.', '_')],
  [/(?<=case )final(?= )|@\w+(?= ?\.\.\.)/g, ''],
  [/(?= _,)(?<=case [\w.]+) _(?:, [\w.]+ _)+/g, ' _'],
)

export const java: Language = {
  name: 'java',
  title: 'Java',
  family: 'java',
  extensions: ['java'],
  grammar: { name: 'java', package: '@ast-grep/lang-java', respell },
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
