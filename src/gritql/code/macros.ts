// Rust's grammar leaves a macro's arguments as bare tokens. They are parsed again as code, so that
// a pattern finds the call in `assert!(a.b())`.
import { createCode } from '../../languages/code.js'
import type { SyntaxNode } from '../../syntax/node.js'
import { countBefore, findChildAround } from '../../syntax/parents.js'
import { parseCode } from '../../syntax/parse.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { getSyntax } from './syntax.js'

/** Each level of macros within macros costs a parse, and real code seldom has more than three. */
const MAX_LEVELS = 6

/** A tree of nothing but the arguments of the macros in another, at the same offsets. */
interface Expansion {
  tree: SyntaxTree
  /** The nodes that the parser needs around the arguments, and that the file does not have. */
  frames: Set<SyntaxNode>
}

const started = new WeakMap<SyntaxTree, Promise<void>>()
const expansions = new WeakMap<SyntaxTree, readonly Expansion[]>()
const codeByTokens = new WeakMap<SyntaxNode, SyntaxNode>()
/** The lists of tokens that are Rust code from end to end. */
const validLists = new WeakSet<SyntaxNode>()
const tokensByCode = new WeakMap<SyntaxNode, SyntaxNode>()

/** The other functions here know of a tree's macros only after this. */
export function parseMacroArguments(tree: SyntaxTree): Promise<void> {
  let parsing = started.get(tree)
  if (!parsing) started.set(tree, (parsing = expandLevels(tree)))
  return parsing
}

async function expandLevels(tree: SyntaxTree): Promise<void> {
  const { macroCall } = getSyntax(tree.language).facts
  if (macroCall === undefined) return
  const levels: Expansion[] = []
  while (levels.length < MAX_LEVELS) {
    const calls = (levels.at(-1)?.tree ?? tree).findByKind(macroCall)
    const lists = calls.flatMap(({ children }) => children.slice(-1))
    const withCode = lists.filter(({ children }) => children.length > 3)
    if (withCode.length === 0) break
    levels.push(await expand(tree, withCode))
  }
  expansions.set(tree, levels)
}

/** In its brackets, each list is a statement: a tuple, an array or a block. */
async function expand(file: SyntaxTree, lists: readonly SyntaxNode[]): Promise<Expansion> {
  let parserText = ''
  for (const { span, text } of lists)
    parserText += `${''.padEnd(span.start - parserText.length)}${text};`
  const tree = await parseCode({ ...createCode(file.language, file.text), parserText })
  const frames = new Set([tree.root, ...tree.root.children])
  const errors = tree.findErrorNodes()
  for (const list of lists) {
    const statement = findChildAround(tree.root, list.span)
    const code = statement && findChildAround(statement, list.span)
    if (code?.span.start !== list.span.start || code.span.end !== list.span.end) continue
    frames.add(code)
    const error = errors[countBefore(errors, list.span.start)]
    if (!error || error.span.start >= list.span.end) validLists.add(list)
    codeByTokens.set(list, code)
    tokensByCode.set(code, list)
  }
  return { tree, frames }
}

/** The nodes of a kind that only the arguments of macros hold. Names and literals are tokens too. */
export function listNodesInMacros(tree: SyntaxTree, kind: string): SyntaxNode[] {
  const { strings, comments, tokenLists } = getSyntax(tree.language)
  if ([strings, comments, tokenLists].some((kinds) => kinds.has(kind))) return []
  return (expansions.get(tree) ?? []).flatMap(({ tree: inner, frames }) => {
    return inner.findByKind(kind).filter((node) => !frames.has(node) && node.children.length > 0)
  })
}

/** The children of a node. For a macro's tokens, they are the code that the tokens spell. */
export function listCodeChildren(node: SyntaxNode): readonly SyntaxNode[] {
  return (codeByTokens.get(node) ?? node).children
}

/** The code that a run of a macro's tokens spells: one expression, or several arguments. */
export function findCodeOfTokens(
  list: SyntaxNode,
  tokens: readonly SyntaxNode[],
): SyntaxNode[] | undefined {
  const code = codeByTokens.get(list)
  const [first, last] = [tokens[0], tokens.at(-1)]
  if (!code || !first || !last) return undefined
  const span = { start: first.span.start, end: last.span.end }
  for (let node: SyntaxNode | undefined = code; node; node = findChildAround(node, span)) {
    const { children } = node
    const items = children
      .slice(countBefore(children, span.start), countBefore(children, span.end))
      .filter(({ named }) => named)
    const isWhole = items[0]?.span.start === span.start && items.at(-1)?.span.end === span.end
    if (!isWhole || items.some(({ kind }) => kind === 'ERROR')) continue
    return items.length === 1 || node.kind === 'tuple_expression' ? items : undefined
  }
  return undefined
}

/** Whether all of a macro's tokens are code, so that a run of them that is no node means nothing. */
export function isValidCode(list: SyntaxNode): boolean {
  return validLists.has(list)
}

/** The reverse of `listCodeChildren`. */
export function getCodeParent({ parent }: SyntaxNode): SyntaxNode | undefined {
  return parent && (tokensByCode.get(parent) ?? parent)
}
