import type { SgNode } from '@ast-grep/napi'
import type { Language } from '../languages/language.js'
import type { Span } from '../text/lines.js'
import type { Grafts } from './generic-calls.js'

/** What the nodes of one tree share. */
export interface SharedTree {
  readonly text: string
  readonly language: Language
  readonly nodes: Map<number, SyntaxNode>
  readonly grafts: Grafts | undefined
  /** For a node that was not reached from its parent. */
  findParent(node: SyntaxNode, native: SgNode): SyntaxNode | undefined
}

/**
 * A tree-sitter node. A call into the native module costs microseconds, so each fact is fetched
 * on first use and kept. One object stands for each node, however it is reached.
 */
export class SyntaxNode {
  readonly #native: SgNode
  readonly #origin: SharedTree
  #parent: SyntaxNode | null | undefined
  #kind: string | undefined
  #named: boolean | undefined
  #span: Span | undefined
  #children: SyntaxNode[] | undefined
  #fields: Map<string, SyntaxNode | null> | undefined

  /** A null parent is the root's; leave it out where it is not known. */
  static wrap(native: SgNode, origin: SharedTree, parent?: SyntaxNode | null): SyntaxNode {
    const id = native.id()
    let node = origin.nodes.get(id)
    if (!node) origin.nodes.set(id, (node = new SyntaxNode(native, origin)))
    if (parent !== undefined) node.#parent = parent
    return node
  }

  private constructor(native: SgNode, origin: SharedTree) {
    this.#native = native
    this.#origin = origin
  }

  get language(): Language {
    return this.#origin.language
  }

  get kind(): string {
    return (this.#kind ??= String(this.#native.kind()))
  }

  /** False for keywords and punctuation. */
  get named(): boolean {
    return (this.#named ??= this.#native.isNamed())
  }

  /** Without the comments after it, which the parser takes in where a semicolon is left out. */
  get span(): Span {
    return this.#span ?? this.#measure()
  }

  get text(): string {
    return this.#origin.text.slice(this.span.start, this.span.end)
  }

  /** Keywords, punctuation and comments included. */
  get children(): readonly SyntaxNode[] {
    if (this.#children) return this.#children
    const children = this.#native.children().map((child) => this.#adopt(child))
    const graft = this.#findGraft()
    if (graft) children.splice(-1, 0, this.#adopt(graft))
    return (this.#children = children)
  }

  get parent(): SyntaxNode | undefined {
    if (this.#parent === undefined)
      this.#parent = this.#origin.findParent(this, this.#native) ?? null
    return this.#parent ?? undefined
  }

  field(name: string): SyntaxNode | undefined {
    let child = this.#fields?.get(name)
    if (child === undefined) {
      const native = (name === 'type_arguments' && this.#findGraft()) || this.#native.field(name)
      child = native && this.#adopt(native)
      this.#fields ??= new Map()
      this.#fields.set(name, child)
    }
    return child ?? undefined
  }

  /** Every child in a field that may hold several. */
  listFieldChildren(name: string): readonly SyntaxNode[] {
    const graft = name === 'type_arguments' && this.#findGraft()
    return (graft ? [graft] : this.#native.fieldChildren(name)).map((child) => this.#adopt(child))
  }

  /** Corrects what the parser has grouped wrongly. */
  setChildren(children: SyntaxNode[], span: Span): void {
    this.#children = children
    this.#span = span
    for (const child of children) child.#parent = this
  }

  #findGraft(): SgNode | undefined {
    const { grafts } = this.#origin
    if (!grafts || this.kind !== 'call_expression') return undefined
    return grafts.get(this.field('arguments')?.span.start ?? -1)
  }

  /** Sets the span, and those of the last children that it depends on. Their chain may be very deep. */
  #measure(): Span {
    const { text, language } = this.#origin
    const isCode = ({ kind }: SyntaxNode): boolean => !language.kinds.comments.includes(kind)
    const own = this.#readSpan()
    const chain: [SyntaxNode, Span][] = [[this, own]]
    for (const [node, span] of chain) {
      if (node.#parent === null || !mayEndWithComment(text, span)) break
      if (!isCode(node)) {
        // A comment of Rust's documentation takes in its line break.
        if (text[span.end - 1] === '\n') span.end--
        break
      }
      const last = node.children.findLast(isCode)
      if (last) chain.push([last, last.#readSpan()])
      if (last && last.#span) break
    }
    let inner: { node: SyntaxNode; end: number; isTrimmed: boolean } | undefined
    for (const [node, span] of chain.toReversed()) {
      const fullEnd = span.end
      if (inner && (inner.isTrimmed || inner.node !== node.children.at(-1))) span.end = inner.end
      const { end } = (node.#span ??= span)
      inner = { node, end, isTrimmed: end < fullEnd }
    }
    return own
  }

  #readSpan(): Span {
    // An edit that is never made gives the offsets a third faster than `range`, which adds lines.
    const { startPos, endPos } = this.#native.replace('')
    return { start: startPos, end: endPos }
  }

  #adopt(child: SgNode): SyntaxNode {
    return SyntaxNode.wrap(child, this.#origin, this)
  }
}

/** A quick test that most nodes fail. A comment ends with `*` and `/`, with its line, or before `?>`. */
function mayEndWithComment(text: string, { start, end }: Span): boolean {
  if (text.endsWith('*/', end)) return true
  const endsLine = end === text.length || text[end] === '\n' || text[end - 1] === '\n'
  if (!endsLine && !text.startsWith('?>', end)) return false
  return /\/\/|#/.test(text.slice(Math.max(start, text.lastIndexOf('\n', end - 2)), end))
}
