import type { SyntaxNode } from '../../syntax/node.js'
import { findChildAround } from '../../syntax/parents.js'
import { parseCode } from '../../syntax/parse.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import type { Span } from '../../text/lines.js'
import type { SourceCode } from '../source-code.js'
import { applyEdits, type Edit } from './edits.js'
import { isWord, listWords, type Token } from './tokens.js'

// The grammars name their nodes and fields alike, so these serve every language.
const TYPE_KIND = /^(?:type|type_annotation|user_type|nullable_type)$/
const TYPE_FIELDS = ['type', 'return_type', 'returns', 'result']
const PATTERN_KIND = /pattern|^(?:expression_list|variable_name)$/
const DECLARING_KIND =
  /declar|definition|parameter$|_item$|_spec$|^(?:assignment|method|class|\w*for_\w+|resource|range_clause|named_expression|let_condition)$/
const NAME_FIELDS = ['name', 'pattern', 'left']
const NAME_LIST_KIND = /^(?:parameters|method_parameters|variable_declaration)$/

/** The tokens of the region that some edits lie in. */
export interface RegionTokens {
  region: Span
  before: readonly Token[]
  after: readonly Token[]
  removed: readonly Token[]
}

export function isInTypeAnnotation(tree: SyntaxTree, span: Span): boolean {
  const path = listNodesAround(tree, span)
  return path.some((node, index) => {
    // Go keeps the whole body of a struct in such a field.
    if (path[index - 1]?.kind === 'type_spec') return false
    return (
      TYPE_KIND.test(node.kind) || TYPE_FIELDS.some((it) => path[index - 1]?.field(it) === node)
    )
  })
}

export function isDeclared(tree: SyntaxTree, span: Span): boolean {
  return findDeclaration(tree, span) !== undefined
}

/** A name whose declaration some edits remove, though it is still used or is exported. */
export async function findUndeclaredName(
  source: SourceCode,
  edits: readonly Edit[],
  { region, before, after, removed }: RegionTokens,
): Promise<string | undefined> {
  const names = new Set(
    removed.filter((it) => it.kind === 'code' && isWord(it)).map(({ text }) => text),
  )
  const tree = names.size > 0 ? await source.parse() : undefined
  if (!tree) return undefined
  const declared = before.flatMap((token) => {
    const ancestors = names.has(token.text) && findDeclaration(tree, token)
    return ancestors ? [{ name: token.text, ancestors }] : []
  })
  const newTree = declared.length > 0 ? await parseEdited(source, edits) : undefined
  if (!newTree) return undefined

  const { text } = source
  const isUsedLocally = (name: string): boolean =>
    after.some(({ kind, text: word }, index) => {
      const previous = after[index - 1]?.text
      return word === name && (kind === 'code' ? previous !== '.' : previous === '{')
    })
  return declared.find(({ name, ancestors }) => {
    if (after.some((it) => it.text === name && isDeclared(newTree, it))) return false
    if (isUsedLocally(name)) return true
    if (ancestors.some(({ kind }) => tree.language.kinds.functions.includes(kind))) return false
    if (ancestors.some(({ kind }) => kind === 'export_statement')) return true
    return listWords(`${text.slice(0, region.start)} ${text.slice(region.end)}`).includes(name)
  })?.name
}

/** Gives `undefined` when the result cannot be parsed. */
export async function parseEdited(
  { code }: SourceCode,
  edits: readonly Edit[],
): Promise<SyntaxTree | undefined> {
  if (!code) return undefined
  const text = applyEdits(code.text, edits)
  const parserText = applyEdits(code.parserText ?? code.text, edits)
  return parseCode({ ...code, text, parserText }).catch(() => undefined)
}

/** If the name at a span is declared there, gives the nodes around that declaration. */
function findDeclaration(tree: SyntaxTree, span: Span): SyntaxNode[] | undefined {
  const path = listNodesAround(tree, span)
  if (path.some(({ kind }) => kind === 'as_pattern_target')) return path
  let node = path.pop()
  while (PATTERN_KIND.test(path.at(-1)?.kind ?? '')) node = path.pop()
  const parent = path.pop()
  if (!parent || !node) return undefined
  const isName =
    DECLARING_KIND.test(parent.kind) && NAME_FIELDS.some((it) => parent.field(it) === node)
  return isName || (NAME_LIST_KIND.test(parent.kind) && node.named) ? path : undefined
}

/** From the outermost to the innermost. */
function listNodesAround({ root }: SyntaxTree, span: Span): SyntaxNode[] {
  const path: SyntaxNode[] = []
  for (let node = findChildAround(root, span); node; node = findChildAround(node, span))
    path.push(node)
  return path
}
