import type { SyntaxNode } from '../../syntax/node.js'
import type { Span } from '../../text/lines.js'
import { isComment, isList, listParts } from '../code/parts.js'
import { createWordSet, getSyntax } from '../code/syntax.js'
import type { MatchValue } from '../code/value.js'
import { walkAncestors, walkNeighbours } from '../matching/traverse.js'

export interface RewriteEdit {
  span: Span
  text: string
}

/** For each block, how many of its statements the matches so far have deleted. */
export type DeletionCounts = Map<object, number>

const COMMA_LISTS = createWordSet(`
  import_from_statement import_statement lexical_declaration sequence_expression variable_declaration`)
/** A comma is looked for no further than this many characters from the item. */
const SEPARATOR_REACH = 200

export function isStatement({ kind }: SyntaxNode): boolean {
  return /_(?:statement|declaration)$/.test(kind)
}

/** Whether the node is all of a statement in a block. Ruby and Kotlin have no node around a call. */
export function standsAsStatement(target: SyntaxNode): boolean {
  return isInBlock(climbWrappers(target))
}

function isInBlock(node: SyntaxNode): boolean {
  const { parent } = node
  if (!parent || !getSyntax(node.language).blocks.has(parent.kind)) return false
  // The test of a `case` stands among its statements.
  return !/switch|case/.test(parent.kind) || isStatement(node) || node.kind.endsWith('block')
}

/** Removes the node, with its comma or its line. Undefined where code cannot do without it. */
export function createDeletion(
  target: SyntaxNode,
  source: string,
  deletions: DeletionCounts,
): RewriteEdit | undefined {
  const { isDeletable, blocks, facts } = getSyntax(target.language)
  const node = climbWrappers(target)
  const { parent, span } = node
  if (!parent) return { span, text: '' }
  if (isComment(node) || isDeletable(parent.kind, node.kind)) {
    return { span: includeSpace(span, source), text: '' }
  }
  if (isInBlock(node)) return deleteStatement(node, parent, source, deletions)
  const isBareBlock =
    node.kind === 'control_structure_body' || (facts.isIndented && blocks.has(node.kind))
  if (isStatement(node) || parent.field('body') === node || isBareBlock) {
    if (parent.kind === 'for_statement' && parent.field('body') !== node) {
      return node.text.endsWith(';') ? { span, text: ';' } : undefined
    }
    return facts.emptyStatement === undefined ? undefined : { span, text: facts.emptyStatement }
  }
  const isItem = isList(parent) ? !isOnlyBareItem(parent) : isAmongCommas(node, parent)
  return isItem
    ? { span: includeSpace(includeSeparator(span, source), source), text: '' }
    : undefined
}

/** Removes several items of a list, or several statements. */
export function deleteItems(target: MatchValue, span: Span, source: string): RewriteEdit {
  if (target.kind === 'nodes' && target.nodes.length === listParts(target.owner).length) {
    const { blocks, facts } = getSyntax(target.owner.language)
    const { isIndented, emptyStatement = '' } = facts
    if (isIndented && blocks.has(target.owner.kind)) return { span, text: emptyStatement }
  }
  return { span: includeSpace(includeSeparator(span, source), source), text: '' }
}

function deleteStatement(
  node: SyntaxNode,
  block: SyntaxNode,
  source: string,
  deletions: DeletionCounts,
): RewriteEdit {
  const { span } = node
  const { continuation, isIndented, emptyStatement = '' } = getSyntax(node.language).facts
  if (isIndented && block.parent) {
    const count = (deletions.get(block) ?? 0) + 1
    deletions.set(block, count)
    if (count >= listParts(block).length) return { span, text: emptyStatement }
  }
  if (continuation) {
    const [next] = [...walkNeighbours(node, 1)].slice(-1)
    if (next && continuation.test(next.text) && isOpenBefore(node)) return { span, text: ';' }
  }
  // In `a(); b()`, Python's semicolon is no part of the statement.
  const whole = continuation || node.text.endsWith(';') ? span : includeSeparator(span, source)
  return { span: includeSpace(whole, source), text: '' }
}

/** The `f()` of Go's `a := f()` is a list of one, and cannot go. */
function isOnlyBareItem(list: SyntaxNode): boolean {
  return list.children.length === 1
}

function isAmongCommas(node: SyntaxNode, parent: SyntaxNode): boolean {
  const isItem = COMMA_LISTS.has(parent.kind) || parent.kind === 'array_creation_expression'
  return isItem && parent.field('module_name') !== node && parent.field('source') !== node
}

/** The outermost node that is nothing without this one. */
function climbWrappers(target: SyntaxNode): SyntaxNode {
  let node = target
  while (node.parent && isMereWrapper(node.parent, node)) node = node.parent
  return node
}

function isMereWrapper(parent: SyntaxNode, node: SyntaxNode): boolean {
  if (isComment(node) || !node.named) return false
  if (parent.kind === 'expression_statement')
    return !parent.children.some(({ kind }) => kind === ',')
  if (parent.kind === 'export_statement') return isStatement(node)
  if (parent.kind === 'decorated_definition') return parent.field('definition') === node
  if (node.kind !== 'variable_declarator') {
    const { blocks, lists } = getSyntax(node.language)
    const isBranch = parent.kind === 'control_structure_body'
    return (
      parent.children.length === 1 &&
      (isBranch || !(lists.has(parent.kind) || blocks.has(parent.kind)))
    )
  }
  return !parent.children.some((child) => child !== node && child.kind === node.kind)
}

function includeSeparator({ start, end }: Span, source: string): Span {
  const after = /^[ \t]*[,;][ \t]*/.exec(source.slice(end, end + SEPARATOR_REACH))?.[0]
  const before = source.slice(Math.max(0, start - SEPARATOR_REACH), start)
  const comma = before.trimEnd().endsWith(',') ? before.length - before.lastIndexOf(',') : 0
  if (after !== undefined && (comma === 0 || after.includes(','))) {
    return { start, end: end + after.length }
  }
  return { start: start - comma, end }
}

/** Takes in the whole line if the span is alone on it, else a space that would be left over. */
function includeSpace({ start, end }: Span, source: string): Span {
  const isBlank = (at: number): boolean => source[at] === ' ' || source[at] === '\t'
  let from = start
  let to = end
  while (isBlank(from - 1)) from--
  while (isBlank(to)) to++
  const endsLine = to === source.length || source[to] === '\n'
  const startsLine = from === 0 || source[from - 1] === '\n'
  if (startsLine && endsLine) return { start: from, end: Math.min(source.length, to + 1) }
  if (endsLine) return { start: from, end: to }
  return { start, end: startsLine || from < start ? to : end }
}

/** Keeps new code at the start of a statement from being read as something else. */
export function guardStart(text: string, target: SyntaxNode, isExpression: boolean): string {
  const { continuation } = getSyntax(target.language).facts
  if (!continuation) return text
  for (const node of walkAncestors(target)) {
    if (node.span.start !== target.span.start) break
    if (!isStatement(node)) continue
    const misread = isExpression && node !== target && /^(?:\{|function\b|class\b)/.test(text)
    const code = misread ? `(${text})` : text
    return continuation.test(code) && isOpenBefore(node) ? `;${code}` : code
  }
  return text
}

/** Whether the statement before this one lacks a semicolon, so that `(` would continue it. */
function isOpenBefore(statement: SyntaxNode): boolean {
  if (!isInBlock(statement)) return false
  const [previous] = [...walkNeighbours(statement, -1)].slice(-1)
  if (!previous || previous.parent !== statement.parent || !isStatement(previous)) return false
  if (previous.text.endsWith(';')) return false
  return (
    !previous.text.endsWith('}') ||
    !/^(?:function|class|if|for|while|try|switch)/.test(previous.kind)
  )
}
