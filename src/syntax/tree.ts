import type { NapiConfig, SgNode } from '@ast-grep/napi'
import type { Code } from '../languages/code.js'
import type { Language } from '../languages/language.js'
import { type Span, compareOuterFirst } from '../text/lines.js'
import type { Grafts } from './generic-calls.js'
import { SyntaxNode, type SharedTree } from './node.js'
import { ParentFinder } from './parents.js'

export interface KindIndex {
  hasKind(kind: string): boolean
  /** Each kind that a tree has been asked for. The next tree will be asked for the same. */
  readonly wanted: Set<string>
}

const ERROR = { kind: 'ERROR' }
// ast-grep cannot say which nodes the parser made up, but they have no text. Only leaves are tested,
// because the text of every node of a long chain would take quadratic time to read.
const EMPTY_LEAF = { all: [{ not: { has: { any: [ERROR, { not: ERROR }] } } }, { regex: '^$' }] }
// Valid code has empty nodes of these kinds: the inside of a string, or a body.
const MAY_BE_EMPTY = /(?:content|block|body)$/

export class SyntaxTree {
  readonly language: Language
  readonly text: string
  /** The text, less such things as a notebook's magics. */
  readonly parserText: string
  /** The scripts of a component, between which the file has markup. Empty for any other file. */
  readonly scripts: readonly Span[]
  readonly root: SyntaxNode
  readonly #native: SgNode
  readonly #index: KindIndex
  readonly #origin: SharedTree
  readonly #byKind = new Map<string, SyntaxNode[]>()
  #comments: SyntaxNode[] | undefined
  #isRegrouped = false
  #errorNodes: SyntaxNode[] | undefined

  constructor(
    { language, text, parserText = text, spans, container, toFileOffset }: Code,
    native: SgNode,
    index: KindIndex,
    grafts?: Grafts,
  ) {
    this.language = language
    this.text = text
    this.parserText = parserText
    this.scripts = container !== undefined && !toFileOffset ? spans : []
    this.#native = native
    this.#index = index
    this.#origin = {
      text,
      language,
      grafts,
      nodes: new Map(),
      findParent: (node, nativeNode) => parents.findParent(node, nativeNode),
    }
    this.root = SyntaxNode.wrap(native, this.#origin, null)
    const parents = new ParentFinder(this.root, this.#origin)
  }

  /** The named nodes of a kind, in source order, outer before inner. */
  findByKind(kind: string): readonly SyntaxNode[] {
    if (!this.#byKind.has(kind) && this.#index.hasKind(kind)) {
      this.#index.wanted.add(kind)
      this.#indexWantedKinds()
    }
    return this.#byKind.get(kind) ?? []
  }

  /** The comments of every kind, in source order. */
  get comments(): readonly SyntaxNode[] {
    if (this.#comments) return this.#comments
    const nodes = this.find({ any: this.language.kinds.comments.map((kind) => ({ kind })) })
    return (this.#comments = nodes.sort(compareOuterFirst))
  }

  /** The places where the parser had to skip text or make some up, in source order. */
  findErrorNodes(): readonly SyntaxNode[] {
    return (this.#errorNodes ??= this.find({ any: [ERROR, EMPTY_LEAF] }).filter((node) => {
      if (node.kind === 'ERROR') return true
      return node !== this.root && !MAY_BE_EMPTY.test(node.kind)
    }))
  }

  /** Says that nodes were given other children, so that the parser's order no longer holds. */
  noteRegrouping(): void {
    this.#isRegrouped = true
  }

  // One native walk serves all kinds, because a walk for each would cost more than the parse.
  #indexWantedKinds(): void {
    const kinds = [...this.#index.wanted].filter((kind) => !this.#byKind.has(kind))
    const found = new Map(kinds.map((kind): [string, SyntaxNode[]] => [kind, []]))
    for (const node of this.find({ any: kinds.map((kind) => ({ kind })) })) {
      found.get(node.kind)?.push(node)
    }
    if (this.#origin.grafts || this.#isRegrouped) {
      for (const nodes of found.values()) nodes.sort(compareOuterFirst)
    }
    // The index is stored only when whole, as a pattern's deadline may stop this at any point.
    for (const [kind, nodes] of found) this.#byKind.set(kind, nodes)
  }

  /** The nodes that fit a rule of ast-grep, as the parser read them. */
  find(rule: NapiConfig['rule']): SyntaxNode[] {
    const roots = [this.#native, ...(this.#origin.grafts?.values() ?? [])]
    const found = roots.flatMap((root) => root.findAll({ rule }))
    return found.map((node) => SyntaxNode.wrap(node, this.#origin))
  }
}
