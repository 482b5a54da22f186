import { readNodeTypes } from '../../languages/grammars.js'
import type { Language } from '../../languages/language.js'
import type { KindTable } from '../../languages/patterns/pattern-facts.js'
import {
  createFieldReader,
  getGritFieldReader,
  readContentField,
  type FieldReader,
} from './fields.js'
import { TOKENS } from './operators.js'
import { getSyntax, splitWords } from './syntax.js'

/** What the name of a node in a pattern stands for. */
export interface NodeType {
  /** There are several for a name such as `expression` or `comment`. */
  kinds: readonly string[]
  fields: ReadonlyMap<string, FieldReader>
  /** The text of an operator or keyword of which Grit makes a node. */
  token?: string
}

/** An entry of a grammar's node-types.json. */
interface GrammarEntry {
  type: string
  named: boolean
  subtypes?: GrammarEntry[]
  fields?: Record<string, { multiple: boolean }>
}

const known = new Map<string, ReadonlyMap<string, NodeType>>()

/** The nodes that a pattern can name in a language, whose grammar must be installed. */
export function getNodeTypes(language: Language): ReadonlyMap<string, NodeType> {
  let types = known.get(language.family)
  if (types) return types
  const { kindTable } = getSyntax(language).facts
  types = kindTable ? convertTable(kindTable) : convertGrammar(language)
  known.set(language.family, types)
  return types
}

function convertTable({ fields, withoutFields, aliases }: KindTable): Map<string, NodeType> {
  const types = new Map<string, NodeType>()
  for (const kind of [...Object.keys(fields), ...splitWords(withoutFields)]) {
    const names = splitWords(fields[kind])
    const readers = names.map((name) => [name, getGritFieldReader(kind, name)] as const)
    types.set(kind, { kinds: [kind], fields: new Map(readers) })
  }
  for (const [alias, kind] of Object.entries(aliases)) {
    const type = types.get(kind)
    if (type) types.set(alias, type)
  }
  for (const [name, token] of TOKENS) types.set(name, { kinds: [name], fields: new Map(), token })
  return types
}

function convertGrammar(language: Language): Map<string, NodeType> {
  const { comments, strings } = getSyntax(language)
  const listed = readNodeTypes(language)
  const named = Array.isArray(listed) ? listed.filter(isNamedEntry) : []
  const entries = new Map(named.map((entry) => [entry.type, entry]))
  const expand = ({ type }: GrammarEntry): string[] => {
    return entries.get(type)?.subtypes?.filter(isNamedEntry).flatMap(expand) ?? [type]
  }
  const types = new Map<string, NodeType>()
  for (const [name, entry] of entries) {
    const fields = new Map<string, FieldReader>()
    for (const [field, { multiple }] of Object.entries(entry.fields ?? {})) {
      fields.set(field, createFieldReader(field, multiple))
    }
    if (comments.has(name)) fields.set('content', readContentField)
    if (strings.has(name)) fields.set('fragment', readContentField)
    types.set(name, { kinds: [...new Set(expand(entry))], fields })
  }
  // These two names mean the same in every language.
  types.set('comment', { kinds: [...comments], fields: new Map([['content', readContentField]]) })
  types.set('string', { kinds: [...strings], fields: new Map([['fragment', readContentField]]) })
  return types
}

function isNamedEntry(value: unknown): value is GrammarEntry {
  return typeof value === 'object' && value !== null && 'named' in value && value.named === true
}
