import type { SgNode } from '@ast-grep/napi'
import type { Language } from '../languages/language.js'
import type { Span } from '../text/lines.js'
import type { Grafts } from './generic-calls.js'

/** What the nodes of one tree share. */
export interface Origin {
  readonly text: string
  readonly language: Language
  readonly nodes: Map<number, SyntaxNode>
  readonly grafts: Grafts | undefined
  /** For a node that was not reached from its parent. */
  findParent(node: SyntaxNode): SyntaxNode | undefined
  /** Where the comment that ends at this offset starts, if one does. */
  findCommentStart(end: number): number | undefined
}

/**
 * A tree-sitter node. A call into the native module costs microseconds, so each fact is fetched
 * on first use and kept. One object stands for each node, however it is reached.
 */
export class SyntaxNode {
  readonly #native: SgNode
  readonly #origin: Origin
  #parent: SyntaxNode | null | undefined
  #kind: string | undefined
  #named: boolean | undefined
  #span: Span | undefined
  #children: SyntaxNode[] | undefined
  #fields: Map<string, SyntaxNode | null> | undefined

  /** A null parent is the root's; leave it out where it is not known. */
  static wrap(native: SgNode, origin: Origin, parent?: SyntaxNode | null): SyntaxNode {
    const id = native.id()
    let node = origin.nodes.get(id)
    if (!node) origin.nodes.set(id, (node = new SyntaxNode(native, origin)))
    if (parent !== undefined) node.#parent = parent
    return node
  }

  private constructor(native: SgNode, origin: Origin) {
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
    if (this.#span) return this.#span
    // An edit that is never made gives the offsets a third faster than `range`, which adds lines.
    const { startPos, endPos } = this.#native.replace('')
    return (this.#span = { start: startPos, end: this.#findCodeEnd(startPos, endPos) })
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
    if (this.#parent === undefined) this.#parent = this.#origin.findParent(this) ?? null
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
  fieldChildren(name: string): readonly SyntaxNode[] {
    const graft = name === 'type_arguments' && this.#findGraft()
    return (graft ? [graft] : this.#native.fieldChildren(name)).map((child) => this.#adopt(child))
  }

  #findGraft(): SgNode | undefined {
    const { grafts } = this.#origin
    if (!grafts || this.kind !== 'call_expression') return undefined
    return grafts.get(this.field('arguments')?.span.start ?? -1)
  }

  #findCodeEnd(start: number, end: number): number {
    const { text, language } = this.#origin
    if (this.#parent === null) return end
    // A comment of Rust's documentation takes in its line break.
    if (language.kinds.comments.includes(this.#kind ?? ''))
      return text[end - 1] === '\n' ? end - 1 : end
    for (let at = end; ;) {
      const comment = this.#origin.findCommentStart(at)
      if (comment === undefined || comment < start) return at
      if (comment === start) return text[at - 1] === '\n' ? at - 1 : at
      at = start + text.slice(start, comment).trimEnd().length
    }
  }

  #adopt(child: SgNode): SyntaxNode {
    return SyntaxNode.wrap(child, this.#origin, this)
  }
}
