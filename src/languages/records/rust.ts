import type { Language } from '../language.js'
import { createSlashTokens } from '../tokens.js'

export const rust: Language = {
  name: 'rust',
  title: 'Rust',
  family: 'rust',
  extensions: ['rs'],
  grammar: { name: 'rust', package: '@ast-grep/lang-rust' },
  tokens: createSlashTokens(),
  kinds: {
    comments: ['line_comment', 'block_comment'],
    containers: ['impl_item', 'trait_item', 'mod_item', 'foreign_mod_item'],
    functions: ['function_item', 'closure_expression'],
    decorators: ['attribute_item'],
  },
  imports: { kinds: ['use_declaration', 'extern_crate_declaration'] },
  signatures: {
    kinds: [
      'function_item',
      'function_signature_item',
      'struct_item',
      'enum_item',
      'union_item',
      'type_item',
      'trait_item',
      'impl_item',
      'mod_item',
    ],
    includesMembers: true,
  },
}
