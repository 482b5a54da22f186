import type { SyntaxNode } from '../../syntax/node.js'
import { LexicalScope, type FactsBuilder } from '../facts-builder.js'
import { CONSTRUCTOR, MODULE, Role, UNKNOWN } from '../facts.js'
import type { Binding, BindingId, Range, TermId } from '../facts.js'

export type MaybeNode = SyntaxNode | undefined

/** Notes the declarations and uses in a node, and may give the term of its value or type. */
export type Reader = (walk: TreeWalk, node: SyntaxNode, role: Role) => TermId | void

/** How a language's syntax tree declares and uses names. */
export interface GrammarRules {
  /** By node kind. Of any other kind, the children are read. */
  readers: Record<string, Reader>
  /** The kind of the names that a pattern declares. */
  variableKind: string
  constructorName?: string
  /** Whether a method can name the members of its class without `this`. */
  seesMembers?: boolean
  /** Whether a local is visible only after its declaration. */
  ordersLocals?: boolean
  /** Whether a function and a variable can share a name. A `preferred` call falls back on the other. */
  functionNames?: 'apart' | 'preferred'
  /** Whether other files of the package declare names in this one's scope. */
  hasPackageScope?: boolean
}

/** The class, or the file, whose members are being read. */
export interface Owner {
  id: BindingId
  head?: Range
  /** The scope in which its methods stand. */
  methodScope: LexicalScope
  instance: TermId
  isStatic?: boolean
}

export const getRange = ({ span }: SyntaxNode): Range => [span.start, span.end]
export const listNamed = (node: MaybeNode): SyntaxNode[] =>
  node?.children.filter(({ named, kind }) => named && !kind.endsWith('comment')) ?? []
export const findChild = (node: MaybeNode, ...kinds: string[]): MaybeNode =>
  node?.children.find(({ kind }) => kinds.includes(kind))
export const listChildren = (node: MaybeNode, ...kinds: string[]): SyntaxNode[] =>
  node?.children.filter(({ kind }) => kinds.includes(kind)) ?? []

/** A place in the walk over a tree. */
export class TreeWalk {
  /** The class whose constructor this is, where assignments declare its fields. */
  constructed: Owner | undefined

  constructor(
    readonly builder: FactsBuilder,
    readonly rules: GrammarRules,
    public scope: LexicalScope,
    /** There is none inside a function. */
    readonly owner?: Owner,
  ) {}

  static start(builder: FactsBuilder, rules: GrammarRules): TreeWalk {
    const scope = new LexicalScope(undefined, true)
    return new TreeWalk(builder, rules, scope, {
      id: MODULE,
      methodScope: scope,
      instance: UNKNOWN,
    })
  }

  enter(scope = new LexicalScope(this.scope), owner?: Owner): TreeWalk {
    const inner = new TreeWalk(this.builder, this.rules, scope, owner)
    if (!scope.isFunction) inner.constructed = this.constructed
    return inner
  }

  visit(node: MaybeNode, role: Role = Role.read): TermId {
    if (!node) return UNKNOWN
    const { readers } = this.rules
    // A keyword can have the kind of a node, as Ruby's `class` does.
    const reader = Object.hasOwn(readers, node.kind) && node.named ? readers[node.kind] : undefined
    if (reader) return reader(this, node, role) ?? UNKNOWN
    if (node.named) this.visitChildren(node)
    return UNKNOWN
  }

  visitType(node: MaybeNode): TermId {
    return this.visit(node, Role.type)
  }

  visitChildren(node: MaybeNode, ...skipped: MaybeNode[]): void {
    for (const child of node?.children ?? []) if (!skipped.includes(child)) this.visit(child)
  }

  /** The name under which a function is declared and called. */
  nameFunction(name: string): string {
    if (name === this.rules.constructorName) return CONSTRUCTOR
    return this.rules.functionNames ? `${name}()` : name
  }

  findName(name: string): TermId {
    return this.builder.addName(this.scope, name, 'value')
  }

  readName(node: MaybeNode, role: Role): TermId {
    if (!node) return UNKNOWN
    const { builder, rules } = this
    let term = builder.addName(this.scope, node.text, role === Role.type ? 'type' : 'value')
    if (role === Role.call && rules.functionNames) {
      const callee = this.findName(this.nameFunction(node.text))
      term = rules.functionNames === 'apart' ? callee : builder.addTerm(['first', callee, term])
    }
    return this.#use(node, term, role)
  }

  readMember(object: TermId, name: MaybeNode, role: Role): TermId {
    if (!name) return UNKNOWN
    const key = role === Role.call ? this.nameFunction(name.text) : name.text
    return this.#use(name, this.builder.addTerm(['member', object, key]), role)
  }

  #use(node: SyntaxNode, term: TermId, role: Role): TermId {
    this.builder.addUse(...getRange(node), term, role)
    return role === Role.type ? this.builder.addTerm(['type', term]) : term
  }

  readCall(callee: TermId, args: MaybeNode): TermId {
    this.visit(args)
    return this.builder.addTerm(['call', callee])
  }

  readSubject(node: MaybeNode): void {
    if (node) this.builder.markSubject(node.span.start, this.visit(node))
  }

  /** Declares a name here, and as a member of the class or the file whose body this is. */
  declare(binding: Binding): BindingId {
    const { builder, owner } = this
    if (!owner && this.rules.ordersLocals && binding.kind === 'variable') {
      this.scope = new LexicalScope(this.scope)
    }
    const id = builder.declare(this.scope, binding)
    if (!owner) return id
    if (binding.kind === 'function' || binding.kind === 'variable') binding.head ??= owner.head
    builder.addMember(owner.id, id)
    return id
  }

  /** Declares a name that is never shown or exported, such as `this`. */
  declareLink(name: string, type: TermId): void {
    this.builder.declare(this.scope, { kind: 'link', name, type })
  }

  declareVariable(name: MaybeNode, range: Range, type: TermId): void {
    if (name) this.declare({ kind: 'variable', name: name.text, range, type: type || undefined })
  }

  /** Declares the names in a pattern. Only a pattern that is one name receives the type. */
  declarePattern(node: MaybeNode, range: Range, type: TermId): void {
    if (node?.kind === this.rules.variableKind) this.declareVariable(node, range, type)
    else for (const child of listNamed(node)) this.declarePattern(child, range, UNKNOWN)
  }
}
