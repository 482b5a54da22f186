import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createHashTokens, TRIPLE_QUOTES } from '../tokens.js'
import { countIndentationErrors, joinOutdentedLines } from './python-lines.js'
import { hideMagics } from './python-magics.js'

const respell = createRespeller(
  [/^[^]+$/g, joinOutdentedLines],
  [/lazy (?<=^[ \t]*lazy )(?=import |from )/gm, '0;'],
  // The default of a type parameter reads as its bound.
  [
    /^[ \t]*(?:async )?(?:def|class|type) \w+\[[^]{1,400}?\](?=[(:]| =)/gm,
    (found) => found.replaceAll('=', ':'),
  ],
  [/(?<=(?:=|,|return|yield|in) )\*(?=[[(])/g, ''],
)

export const python: Language = {
  name: 'python',
  title: 'Python',
  family: 'python',
  extensions: ['py', 'pyi', 'pyw'],
  aliases: ['python3', 'ipython', 'ipython3'],
  grammar: { name: 'python', package: '@ast-grep/lang-python', respell },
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
  validation: { countOtherErrors: countIndentationErrors },
}
