import type { Language } from '../language.js'
import { BACKTICKS, createSlashTokens } from '../tokens.js'

export const go: Language = {
  name: 'go',
  title: 'Go',
  family: 'go',
  extensions: ['go'],
  aliases: ['golang'],
  grammar: { name: 'go', package: '@ast-grep/lang-go' },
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
