import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { BACKTICKS, createSlashTokens, JSX_MARKS } from '../tokens.js'

const respell = createRespeller(
  // Variance, as in `interface Box<in out T>`.
  [/(?:in out|in|out)(?= [A-Z_])(?<=[<,]\s{0,80}(?:in out|in|out))/g, ''],
  [/type(?= \*)(?<=export type)/g, ''],
  [/(?:defer|source)(?= [\w*]+ (?:as|from)\b)(?<=import \w+)/g, ''],
  // A generic call signature that starts a line, after a member with no semicolon.
  [
    / (?=<(?:[A-Z\n]|const ))(?<=(?:[\w\])}]|[^=]>)\s{0,80}(?:\/\*(?:[^*]|\*(?!\/)){0,9000}\*\/\s{0,80})?\n {1,80})(?=<[^;/]{1,600}?>\()/g,
    ';',
  ],
  // A type from `import('./a').Box<T>`.
  [
    /import\(["'][^"'\n]{1,200}["']\)(?=(?:\.\w+){1,9}(?:<|\[\]))/g,
    (found) => '_'.repeat(found.length),
  ],
)

const tokens = createSlashTokens(BACKTICKS)

export const javascript: Language = {
  name: 'javascript',
  title: 'JavaScript',
  family: 'javascript',
  extensions: ['js', 'jsx', 'mjs', 'cjs'],
  aliases: ['node'],
  // JavaScript is read as TSX, as Grit reads it, so that a pattern means the same in every dialect.
  grammar: { name: 'Tsx', misreadsGenericCalls: true, respell },
  tokens: { ...tokens, marks: [...tokens.marks, JSX_MARKS] },
  kinds: {
    comments: ['comment'],
    containers: [
      'class',
      'class_declaration',
      'abstract_class_declaration',
      'internal_module',
      'module',
      'ambient_declaration',
    ],
    functions: [
      'function_declaration',
      'function_expression',
      'generator_function',
      'generator_function_declaration',
      'arrow_function',
      'method_definition',
    ],
    // `declare global { … }` holds its block without a field.
    bodies: ['statement_block'],
    wrappers: ['export_statement', 'ambient_declaration', 'expression_statement'],
    decorators: ['decorator'],
  },
  imports: { kinds: ['import_statement'] },
  signatures: {
    kinds: [
      'export_statement',
      'type_alias_declaration',
      'interface_declaration',
      'enum_declaration',
    ],
    pattern:
      /^(?:(?:module\.)?exports(?![\w$])|declare\s+(?:type|interface|(?:const\s+)?enum)\s|(?:(?:const|let|var)\b[^=]*=\s*)?(?:require|await\s+import)\s*\()/,
    includesMembers: false,
  },
  validation: { babelPlugins: ['flow', 'jsx'] },
}

export const typescript: Language = {
  ...javascript,
  name: 'typescript',
  title: 'TypeScript',
  extensions: ['ts', 'mts', 'cts'],
  aliases: [],
  grammar: { name: 'TypeScript', misreadsGenericCalls: true, respell },
  validation: { babelPlugins: ['typescript'] },
}

export const tsx: Language = {
  ...typescript,
  extensions: ['tsx'],
  grammar: javascript.grammar,
  validation: { babelPlugins: ['typescript', 'jsx'] },
}
