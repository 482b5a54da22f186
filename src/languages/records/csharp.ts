import type { Language } from '../language.js'
import { createRespeller } from '../respelling.js'
import { createSlashTokens, TRIPLE_QUOTES } from '../tokens.js'

const respell = createRespeller(
  // Conditional lines may cut through a statement, so every branch is read as if it were compiled.
  [/^[ \t]*#(?:if|elif|else|endif|:)\b.*/gm, ''],
  [/(?<=[=(,>?:] ?|return )\[\]/g, '_'],
  [/\?(?=\.[\w.]+ [-+*/|&?]{0,2}= )|, allows ref struct\b/g, ''],
  [/\ballows ref struct\b/g, 'struct'],
  [
    /(?=extension)(?<=^\s{0,80})extension(?:<[^()\n]{1,80}>)?\([^()\n]{1,200}\)(?=\s*(?:\{|where ))/gm,
    'class _',
  ],
  [/(?<=operator (?:[-+*/%&|^]|<<|>>>?))=/g, ''],
)

export const csharp: Language = {
  name: 'csharp',
  title: 'C#',
  family: 'csharp',
  extensions: ['cs', 'csx'],
  aliases: ['c#'],
  grammar: { name: 'csharp', package: '@ast-grep/lang-csharp', respell },
  tokens: createSlashTokens(TRIPLE_QUOTES),
  kinds: {
    comments: ['comment'],
    containers: [
      'namespace_declaration',
      'class_declaration',
      'struct_declaration',
      'interface_declaration',
      'record_declaration',
    ],
    functions: [
      'method_declaration',
      'constructor_declaration',
      'destructor_declaration',
      'operator_declaration',
      'conversion_operator_declaration',
      'property_declaration',
      'indexer_declaration',
      'accessor_declaration',
      'local_function_statement',
      'lambda_expression',
      'anonymous_method_expression',
    ],
    bodies: ['accessor_list', 'arrow_expression_clause', 'block'],
    groups: ['preproc_if', 'preproc_elif', 'preproc_else'],
    decorators: ['attribute_list'],
  },
  imports: { kinds: ['using_directive'] },
  signatures: {
    kinds: [
      'namespace_declaration',
      'file_scoped_namespace_declaration',
      'class_declaration',
      'struct_declaration',
      'interface_declaration',
      'record_declaration',
      'enum_declaration',
      'delegate_declaration',
      'method_declaration',
      'constructor_declaration',
      'property_declaration',
    ],
    includesMembers: true,
  },
  validation: { allowsStrayTokens: true },
}
