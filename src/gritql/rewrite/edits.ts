import type { SyntaxNode } from '../../syntax/node.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { type Span, spanContains, compareOuterFirst } from '../../text/lines.js'
import { isComment } from '../code/parts.js'
import { getSyntax, type PatternSyntax } from '../code/syntax.js'
import { getNode, getSpan, getText, type MatchValue } from '../code/value.js'
import { flattenChain, type MatchState } from '../matching/state.js'
import { sliceStartingWithin } from '../matching/traverse.js'
import { INDENT } from '../snippet/template.js'
import { getIndentation, getLineStart, reindent, reindentSource } from './indentation.js'
import { needsParentheses } from './precedence.js'
import {
  escapeForSlot,
  fitToSlot,
  isLoose,
  needsWrapping,
  standsInList,
  type NewCode,
} from './slots.js'
import {
  createDeletion,
  deleteItems,
  guardStart,
  isStatement,
  standsAsStatement,
  type DeletionCounts,
  type RewriteEdit,
} from './statements.js'

interface Rewrite {
  span: Span
  target: MatchValue
  replacement: MatchValue
}

/** One unsafe rewrite spoils the others of its match: half a fix is worse than none. */
class UnsafeRewriteError extends Error {}

export function createEdits(
  state: MatchState,
  tree: SyntaxTree,
  deletions: DeletionCounts,
): RewriteEdit[] {
  if (!state.rewrites) return []
  const rewrites: Rewrite[] = []
  for (const { target, replacement } of flattenChain(state.rewrites)) {
    const span = getSpan(target)
    if (!span || !replacement) return []
    rewrites.push({ span, target, replacement })
  }
  const overlooked = flattenChain(state.overlooked)
  try {
    const rewriter = new Rewriter(tree, overlooked.sort(compareOuterFirst), deletions)
    return rewriter.createEdits(rewrites.sort(compareOuterFirst))
  } catch (error) {
    if (error instanceof UnsafeRewriteError) return []
    throw error
  }
}

class Rewriter {
  /** The spans of the source that the new code repeats. */
  readonly #carried: Span[] = []
  readonly #syntax: PatternSyntax

  constructor(
    readonly tree: SyntaxTree,
    readonly overlooked: readonly SyntaxNode[],
    readonly deletions: DeletionCounts,
  ) {
    this.#syntax = getSyntax(tree.language)
  }

  /** An edit for each outermost rewrite. Those inside it act on the variables that it repeats. */
  createEdits(rewrites: readonly Rewrite[]): RewriteEdit[] {
    const groups: { outer: Rewrite; inner: Rewrite[] }[] = []
    for (const rewrite of rewrites) {
      const group = groups.at(-1)
      if (!group || !spanContains(group.outer.span, rewrite.span)) {
        groups.push({ outer: rewrite, inner: [] })
      } else if (compareOuterFirst(group.outer, rewrite) !== 0) group.inner.push(rewrite)
      else if (getText(group.outer.replacement) !== getText(rewrite.replacement)) {
        throw new UnsafeRewriteError()
      }
    }
    const edits: RewriteEdit[] = []
    for (const edit of groups.map(({ outer, inner }) => this.#createEdit(outer, inner))) {
      const last = edits.at(-1)
      if (!last || last.span.end <= edit.span.start) edits.push(edit)
      // Two deletions may both claim the comma between them.
      else if (last.text + edit.text === '') last.span = { ...last.span, end: edit.span.end }
      else throw new UnsafeRewriteError()
    }
    return edits
  }

  #createEdit({ span, target, replacement }: Rewrite, inner: readonly Rewrite[]): RewriteEdit {
    const source = this.tree.text
    const node = getNode(target)
    const firstCarried = this.#carried.length
    const lineStart = this.#getLineStart(span.start)
    const { text, root, loose } = this.#render(replacement, inner, getIndentation(lineStart))
    if (text.trim() === '' && target.kind !== 'slice') {
      if (span.start === span.end) return { span, text: '' }
      if (node) this.#refuseLostCode(node)
      const deletion = node
        ? createDeletion(node, source, this.deletions)
        : deleteItems(target, span, source)
      if (!deletion) throw new UnsafeRewriteError()
      return deletion
    }
    this.#refuseLoss(span, target, this.#carried.slice(firstCarried))
    // After `if a:` on one line, a second line of statements would leave the block.
    if (lineStart.trim() !== '' && this.#needsOwnLine({ text, root }))
      throw new UnsafeRewriteError()
    if (!node) return { span, text }
    // In `{ a }`, the name is both the key and the value, and the rewrite may mean either.
    const isShorthand = node.kind.startsWith('shorthand_') && root?.kind !== 'labeled_statement'
    const isSeveral = root && this.#syntax.blocks.has(root.kind) && root.children[0]?.named
    if (isShorthand || (loose && !standsInList(node))) throw new UnsafeRewriteError()
    if (isSeveral && !standsAsStatement(node)) throw new UnsafeRewriteError()
    const wrapped = root && needsParentheses(root, node) ? `(${text})` : text
    const guarded = guardStart(wrapped, node, root !== undefined && !isStatement(root))
    const keepsSemicolon =
      isStatement(node) && node.text.endsWith(';') && lacksSemicolon(text, root)
    return { span, text: keepsSemicolon ? `${guarded};` : guarded }
  }

  /** A comment, type or modifier that the new code has no place for must not vanish. */
  #refuseLoss(span: Span, target: MatchValue, carried: readonly Span[]): void {
    if (target.kind === 'node' ? isComment(target.node) : target.kind !== 'nodes') return
    const parts = [this.overlooked, this.tree.comments].flatMap((all) =>
      sliceStartingWithin(all, span),
    )
    for (const { span: part } of parts) {
      if (!spanContains(span, part) || spanContains(part, span)) continue
      if (!carried.some((kept) => spanContains(kept, part))) throw new UnsafeRewriteError()
    }
  }

  /** A deletion takes types and modifiers along, but not other imports, or Go's `if a(); b`. */
  #refuseLostCode(node: SyntaxNode): void {
    const isImport = this.#syntax.importLists.has(node.kind)
    for (const part of sliceStartingWithin(this.overlooked, node.span)) {
      if (isImport || part.parent?.field('initializer') === part) throw new UnsafeRewriteError()
    }
  }

  /** Empty for a language in which indentation means nothing. */
  #getLineStart(offset: number): string {
    return this.#syntax.facts.isIndented ? getLineStart(this.tree.text, offset) : ''
  }

  /** Whether the code is a statement with a block, or several statements, that indentation delimits. */
  #needsOwnLine({ text, root }: NewCode): boolean {
    if (!this.#syntax.facts.isIndented) return false
    if (!root) return text.includes('\n')
    const { blocks } = this.#syntax
    if (blocks.has(root.kind)) return text.includes('\n')
    return root.children.some(({ kind }) => blocks.has(kind))
  }

  /** The code of a value, for a line with this indentation. */
  #render(value: MatchValue, inner: readonly Rewrite[], indentation: string): NewCode {
    if (value.kind === 'code') return this.#fill(value, inner, indentation)
    if (value.kind === 'list') {
      const items = value.items.map((item) => this.#render(item, inner, indentation).text)
      return { text: items.join(', '), root: undefined }
    }
    const span = getSpan(value)
    if (!span) return { text: getText(value), root: undefined }
    this.#carried.push(span)
    const own = inner.filter((rewrite) => spanContains(span, rewrite.span))
    const [first, ...others] = own
    if (first && spanContains(first.span, span))
      return this.#render(first.replacement, others, indentation)
    const old = getIndentation(this.#getLineStart(span.start))
    const move = (start: number, end: number): string => {
      return reindentSource(this.tree, { start, end }, old, indentation)
    }
    let text = ''
    let at = span.start
    for (const edit of this.createEdits(own)) {
      text += move(at, edit.span.start) + moveNewCode(edit.text, old, indentation)
      at = edit.span.end
    }
    text += move(at, span.end)
    const isBlock = value.kind === 'nodes' && this.#syntax.blocks.has(value.owner.kind)
    const root =
      getNode(value) ?? (isBlock && this.#syntax.facts.isIndented ? value.owner : undefined)
    return { text, root, loose: isLoose(value) }
  }

  #fill(
    { pieces, root }: MatchValue & { kind: 'code' },
    inner: readonly Rewrite[],
    base: string,
  ): NewCode {
    let text = ''
    let top: Omit<NewCode, 'text'> = { root }
    let afterGap = false
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        // An empty list takes one of its commas with it.
        const comma = afterGap && /^\s*,/.test(piece)
        if (afterGap && !comma && /^\s*[)\]}]/.test(piece)) text = dropLastComma(text)
        text += moveNewCode(comma ? piece.replace(/^\s*,\s*/, '') : piece, '', base)
        afterGap = false
        continue
      }
      const { value, slot } = piece
      const line = this.#syntax.facts.isIndented
        ? getLineStart(base + text, base.length + text.length)
        : ''
      const fitted = slot ? fitToSlot(value, slot) : value
      let code = this.#render(fitted, inner, getIndentation(line))
      if (line.trim() !== '' && code.root && this.#needsOwnLine(code)) {
        // In `if a: $body`, the body goes on lines of its own.
        if (!line.trimEnd().endsWith(':')) throw new UnsafeRewriteError()
        const deeper = getIndentation(line) + (line.startsWith('\t') ? '\t' : INDENT)
        text = `${text.trimEnd()}\n${deeper}`
        code = this.#render(fitted, inner, deeper)
      }
      if (slot && slot === root) top = code
      else if (slot && code.loose && !standsInList(slot)) throw new UnsafeRewriteError()
      const wraps = slot && slot !== root && needsWrapping(code, slot)
      text += wraps ? `(${code.text})` : escapeForSlot(slot, code.text)
      afterGap = code.text === '' && value.kind !== 'slice' && value.kind !== 'text'
    }
    return { ...top, text }
  }
}

/** New code has no tree to tell the lines of a string from others, so such a string cannot move. */
function moveNewCode(text: string, from: string, to: string): string {
  const moved = reindent(text, from, to)
  if (moved !== text && /"""|'''/.test(text)) throw new UnsafeRewriteError()
  return moved
}

function dropLastComma(text: string): string {
  return text.trimEnd().endsWith(',') ? text.trimEnd().slice(0, -1) : text
}

function lacksSemicolon(text: string, root: SyntaxNode | undefined): boolean {
  if (!root || text.trimEnd().endsWith(';') || isComment(root)) return false
  const endsInBlock = /^(?:function|class|method|if|for|while|try|switch)|block$/.test(root.kind)
  return !endsInBlock || !text.trimEnd().endsWith('}')
}
