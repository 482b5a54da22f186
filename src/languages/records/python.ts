import type { Language } from '../language.js'
import { createHashTokens, TRIPLE_QUOTES } from '../tokens.js'
import { hideMagics } from './python-magics.js'

export const python: Language = {
  name: 'python',
  title: 'Python',
  family: 'python',
  extensions: ['py', 'pyi', 'pyw'],
  aliases: ['python3', 'ipython', 'ipython3'],
  grammar: { name: 'python', package: '@ast-grep/lang-python' },
  tokens: createHashTokens(TRIPLE_QUOTES),
  kinds: {
    comments: ['comment'],
    containers: ['class_definition'],
    functions: ['function_definition', 'lambda'],
    wrappers: ['decorated_definition'],
    decorators: ['decorator'],
  },
  imports: { kinds: ['import_statement', 'import_from_statement', 'future_import_statement'] },
  signatures: {
    kinds: [
      'class_definition',
      'function_definition',
      'decorated_definition',
      'type_alias_statement',
    ],
    includesMembers: true,
  },
  hideNotebookSyntax: hideMagics,
  validation: { indentedBlocks: ['module', 'block'] },
}
