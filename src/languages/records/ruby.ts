import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createHashTokens } from '../tokens.js'

const respell = createRespeller(
  // A symbol may be named after a special variable, as `:$;` is.
  [/(?<=[\s,([]):(?=\$[^\w\s{])/g, ''],
)

export const ruby: Language = {
  name: 'ruby',
  title: 'Ruby',
  family: 'ruby',
  extensions: ['rb', 'rake', 'gemspec'],
  fileNames: ['gemfile', 'rakefile'],
  grammar: { name: 'ruby', package: '@ast-grep/lang-ruby', respell },
  tokens: createHashTokens(),
  kinds: {
    comments: ['comment'],
    containers: ['class', 'module', 'singleton_class'],
    functions: ['method', 'singleton_method', 'lambda', 'do_block', 'block'],
  },
  imports: { kinds: [], pattern: /^require(?:_relative)?[\s(]/ },
  signatures: {
    kinds: ['class', 'module', 'singleton_class', 'method', 'singleton_method'],
    includesMembers: true,
  },
}
