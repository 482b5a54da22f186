import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { BACKTICKS, createSlashTokens } from '../tokens.js'

const respell = createRespeller(
  // `new` may take a value, and a method may have type parameters.
  [/\bnew(?=\()/g, 'New'],
  [/(?=\[)(?<=^func \([^()\n]{1,200}\) \w+)\[[^()\n]{1,200}\](?=\()/gm, ''],
)

export const go: Language = {
  name: 'go',
  title: 'Go',
  family: 'go',
  extensions: ['go'],
  aliases: ['golang'],
  grammar: { name: 'go', package: '@ast-grep/lang-go', respell },
  tokens: createSlashTokens(BACKTICKS),
  kinds: {
    comments: ['comment'],
    containers: [],
    functions: ['function_declaration', 'method_declaration', 'func_literal'],
  },
  imports: { kinds: ['import_declaration'] },
  signatures: {
    kinds: ['package_clause', 'function_declaration', 'method_declaration', 'type_declaration'],
    includesMembers: true,
  },
}
