import type { NapiConfig, SgNode } from '@ast-grep/napi'
import type { Code } from '../languages/code.js'
import type { Language } from '../languages/language.js'
import { parsedKinds } from './awaits.js'
import { SyntaxNode, type Origin } from './node.js'
import { ParentFinder } from './parents.js'

export interface KindIndex {
  hasKind(kind: string): boolean
  /** Each kind that a tree has been asked for. The next tree will be asked for the same. */
  readonly wanted: Set<string>
}

export class SyntaxTree {
  readonly language: Language
  readonly text: string
  /** What the parser read: the text, less such things as a notebook's magics. */
  readonly parserText: string
  readonly root: SyntaxNode
  readonly #native: SgNode
  readonly #grammar: KindIndex
  readonly #origin: Origin
  readonly #byKind = new Map<string, SyntaxNode[]>()
  #commentStarts: Map<number, number> | undefined

  constructor({ language, text, parserText = text }: Code, native: SgNode, grammar: KindIndex) {
    this.language = language
    this.text = text
    this.parserText = parserText
    for (const kind of language.kinds.comments) grammar.wanted.add(kind)
    this.#native = native
    this.#grammar = grammar
    this.#origin = {
      text,
      language,
      nodes: new Map(),
      parentOf: (node) => parents.parentOf(node),
      commentEndingAt: (end) => this.#commentEndingAt(end),
    }
    this.root = SyntaxNode.of(native, this.#origin, null)
    const parents = new ParentFinder(this.root)
  }

  /** The named nodes of a kind, in source order, outer before inner. */
  ofKind(kind: string): readonly SyntaxNode[] {
    if (!this.#byKind.has(kind) && this.#grammar.hasKind(kind)) {
      this.#grammar.wanted.add(kind)
      this.#indexWantedKinds()
    }
    return this.#byKind.get(kind) ?? []
  }

  /** The comments of every kind, in source order. */
  get comments(): readonly SyntaxNode[] {
    const nodes = this.language.kinds.comments.flatMap((kind) => this.ofKind(kind))
    return nodes.sort((a, b) => a.span.start - b.span.start)
  }

  /** The places where the parser had to skip text or make some up. */
  findErrorNodes(): SyntaxNode[] {
    const missing = this.emptyNodes().filter(
      (node) => node !== this.root && node.children.length === 0,
    )
    return [...this.ofKind('ERROR'), ...missing]
  }

  /** The nodes without text, which are those that the parser made up to get past an error. */
  emptyNodes(): SyntaxNode[] {
    return this.#find({ regex: '^$' })
  }

  #commentEndingAt(end: number): number | undefined {
    this.#commentStarts ??= new Map(this.comments.map(({ span }) => [span.end, span.start]))
    return this.#commentStarts.get(end)
  }

  // One native walk for all kinds: a walk for each would cost more than the parse.
  #indexWantedKinds(): void {
    const kinds = [...this.#grammar.wanted].filter((kind) => !this.#byKind.has(kind))
    const found = new Map(kinds.map((kind): [string, SyntaxNode[]] => [kind, []]))
    for (const node of this.#find({ any: kinds.flatMap(parsedKinds).map((kind) => ({ kind })) })) {
      found.get(node.kind)?.push(node)
    }
    // Stored only when whole, as a pattern's deadline may stop this at any point.
    for (const [kind, nodes] of found) this.#byKind.set(kind, nodes)
  }

  #find(rule: NapiConfig['rule']): SyntaxNode[] {
    return this.#native.findAll({ rule }).map((node) => SyntaxNode.of(node, this.#origin))
  }
}
