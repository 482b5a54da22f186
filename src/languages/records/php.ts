import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createSlashTokens, HASH_COMMENT, SLASH_COMMENT, STAR_COMMENT } from '../tokens.js'

const respell = createRespeller(
  [/\bfinal(?= (?:public|protected|private|readonly) )|\(void\)|<\?xml\b/g, ''],
  [/\bclone(?=\()/g, 'klone'],
  [/(?<=__halt_compiler\(\);)[^]+/g, ''],
)

export const php: Language = {
  name: 'php',
  title: 'PHP',
  family: 'php',
  extensions: ['php', 'phtml'],
  openingTag: '<?php',
  grammar: { name: 'php', package: '@ast-grep/lang-php', respell },
  tokens: {
    ...createSlashTokens(),
    comments: [SLASH_COMMENT, STAR_COMMENT, String.raw`(?!#\[)${HASH_COMMENT}`],
  },
  kinds: {
    comments: ['comment'],
    containers: [
      'namespace_definition',
      'class_declaration',
      'interface_declaration',
      'trait_declaration',
      'enum_declaration',
      'anonymous_class',
    ],
    functions: [
      'function_definition',
      'method_declaration',
      'anonymous_function',
      'arrow_function',
    ],
    markup: ['text'],
    decorators: ['attribute_list'],
  },
  imports: { kinds: ['namespace_use_declaration'], pattern: /^(?:require|include)(?:_once)?\b/ },
  signatures: {
    kinds: [
      'namespace_definition',
      'class_declaration',
      'interface_declaration',
      'trait_declaration',
      'enum_declaration',
      'function_definition',
      'method_declaration',
    ],
    includesMembers: true,
  },
}
