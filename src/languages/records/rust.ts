import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createSlashTokens } from '../tokens.js'

const respell = createRespeller(
  [
    /\bsafe(?= (?:fn|static) )|\bunsafe(?= extern (?:"\w+" )?\{)|\bauto(?= trait )|(?=const )(?<=impl(?:<[^\n]{1,200}>)? )const|~const\b/g,
    '',
  ],
  [/\basync(?= (?:move )?\|)|\bbox(?= [\w(&[])|(?<=\b(?:dyn|impl) )'\w+ \+/g, ''],
  // These are names too, though the grammar has them as keywords.
  [/(?<=&)raw\b(?! (?:const|mut)\b)|\btry(?=!)/g, (found) => found.toUpperCase()],
  [/(?=#\[cfg)(?<=[{,]\s{1,80})#\[cfg\([^\n\]]{1,200}\)\](?=\s+(?:ref |mut )*\w+,)/g, ''],
)

export const rust: Language = {
  name: 'rust',
  title: 'Rust',
  family: 'rust',
  extensions: ['rs'],
  grammar: { name: 'rust', package: '@ast-grep/lang-rust', respell },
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
  validation: { allowsStrayTokens: true },
}
