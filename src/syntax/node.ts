import type { SgNode } from '@ast-grep/napi'
import type { Language } from '../languages/language.js'
import type { Span } from '../text/lines.js'
import { trueKind } from './awaits.js'

/** What the nodes of one tree share. */
export interface Origin {
  readonly text: string
  readonly language: Language
  readonly nodes: Map<number, SyntaxNode>
  /** For a node that was not reached from its parent. */
  parentOf(node: SyntaxNode): SyntaxNode | undefined
  /** Where the comment that ends at this offset starts, if one does. */
  commentEndingAt(end: number): number | undefined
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
  static of(native: SgNode, origin: Origin, parent?: SyntaxNode | null): SyntaxNode {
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
    return (this.#kind ??= trueKind(
      String(this.#native.kind()),
      this.#origin.text,
      () => this.#native.range().start.index,
    ))
  }

  /** False for keywords and punctuation. */
  get named(): boolean {
    return (this.#named ??= this.#native.isNamed())
  }

  /** Without the comments after it, which the parser takes in where a semicolon is left out. */
  get span(): Span {
    if (this.#span) return this.#span
    const { start, end } = this.#native.range()
    return (this.#span = { start: start.index, end: this.#endOfCode(start.index, end.index) })
  }

  get text(): string {
    return this.#origin.text.slice(this.span.start, this.span.end)
  }

  /** Keywords, punctuation and comments included. */
  get children(): readonly SyntaxNode[] {
    return (this.#children ??= this.#native.children().map((child) => this.#adopt(child)))
  }

  get parent(): SyntaxNode | undefined {
    if (this.#parent === undefined) this.#parent = this.#origin.parentOf(this) ?? null
    return this.#parent ?? undefined
  }

  field(name: string): SyntaxNode | undefined {
    let child = this.#fields?.get(name)
    if (child === undefined) {
      const native = this.#native.field(name)
      child = native && this.#adopt(native)
      this.#fields ??= new Map()
      this.#fields.set(name, child)
    }
    return child ?? undefined
  }

  /** Every child in a field that may hold several. */
  fieldChildren(name: string): readonly SyntaxNode[] {
    return this.#native.fieldChildren(name).map((child) => this.#adopt(child))
  }

  #endOfCode(start: number, end: number): number {
    // A comment of Rust's documentation takes in its line break.
    if (this.#origin.language.kinds.comments.includes(this.#kind ?? ''))
      return this.#origin.text[end - 1] === '\n' ? end - 1 : end
    for (let at = end; ;) {
      const comment = this.#origin.commentEndingAt(at)
      if (comment === undefined || comment <= start || this.#parent === null) return at
      at = start + this.#origin.text.slice(start, comment).trimEnd().length
    }
  }

  #adopt(child: SgNode): SyntaxNode {
    return SyntaxNode.of(child, this.#origin, this)
  }
}
