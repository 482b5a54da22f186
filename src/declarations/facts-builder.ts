import { addTo } from '../text/group.js'
import {
  hasMeaning,
  MAX_NAMESAKES,
  MODULE,
  UNKNOWN,
  type Binding,
  type BindingId,
  type Meaning,
  type ModuleFacts,
  Role,
  type Range,
  type FactTerm,
  type TermId,
  type Use,
} from './facts.js'

/** A short decorator can change what a call does. A long one is data, such as an API's schema. */
const MAX_DECORATOR = 60

/** The terms that mean nothing unless their first operand is known. */
const DERIVED_KINDS = new Set<FactTerm[0]>([
  'member',
  'call',
  'new',
  'type',
  'await',
  'element',
  'index',
  'parameter',
  'position',
])

export class LexicalScope {
  readonly names = new Map<string, BindingId[]>()
  /** The terms of the names that were used here. */
  readonly used = new Map<string, TermId>()
  /** The instance whose inherited members can be named here without `this`. */
  receiver: TermId | undefined

  constructor(
    readonly parent?: LexicalScope,
    readonly isFunction = false,
  ) {}

  /** Whether the function has declared a name so far. */
  hasLocal(name: string): boolean {
    return this.names.has(name) || (!this.isFunction && this.parent?.hasLocal(name) === true)
  }

  /** Where a `var` belongs. */
  findFunctionScope(): LexicalScope {
    return this.isFunction || !this.parent ? this : this.parent.findFunctionScope()
  }
}

/** Collects a file's facts. Names are resolved last, since a use may precede its declaration. */
export class FactsBuilder {
  readonly #bindings: Binding[] = [{ kind: 'namespace', name: '' }]
  readonly #terms: FactTerm[] = [['unknown']]
  readonly #termIds = new Map<string, TermId>()
  readonly #names: { id: TermId; scope: LexicalScope; name: string; meaning: Meaning }[] = []
  readonly #uses: Use[] = []
  readonly #holes: Range[] = []

  constructor(readonly text: string) {}

  addTerm(term: FactTerm): TermId {
    if (term[1] === UNKNOWN && DERIVED_KINDS.has(term[0])) return UNKNOWN
    const key = term.join()
    let id = this.#termIds.get(key)
    if (id === undefined) this.#termIds.set(key, (id = this.#terms.push(term) - 1))
    return id
  }

  /** A union or an intersection of the parts that are known. */
  addEither(parts: readonly TermId[]): TermId {
    const known = [...new Set(parts)].filter((part) => part !== UNKNOWN)
    return known.length > 1 ? this.addTerm(['either', ...known]) : (known[0] ?? UNKNOWN)
  }

  addName(scope: LexicalScope, name: string, meaning: Meaning): TermId {
    const key = `${meaning} ${name}`
    let id = scope.used.get(key)
    if (id === undefined) {
      scope.used.set(key, (id = this.#terms.push(['free', name]) - 1))
      this.#names.push({ id, scope, name, meaning })
    }
    return id
  }

  addBinding(binding: Binding): BindingId {
    return this.#bindings.push(binding) - 1
  }

  getBinding(id: BindingId): Binding {
    const binding = this.#bindings[id]
    if (!binding) throw new RangeError(`There is no binding ${id}.`)
    return binding
  }

  declare(scope: LexicalScope, binding: Binding): BindingId {
    const id = this.addBinding(binding)
    if ((scope.names.get(binding.name)?.length ?? 0) < MAX_NAMESAKES)
      addTo(scope.names, binding.name, id)
    return id
  }

  addMember(owner: BindingId, member: BindingId): void {
    ;(this.getBinding(owner).members ??= []).push(member)
  }

  addBase(owner: BindingId, base: TermId): void {
    if (base !== UNKNOWN) (this.getBinding(owner).bases ??= []).push(base)
  }

  addLink(name: string, target: TermId, owner = MODULE): void {
    this.addMember(owner, this.addBinding({ kind: 'link', name, type: target }))
  }

  addUse(start: number, end: number, term: TermId, role: Role): void {
    if (term !== UNKNOWN) this.#uses.push([start, end - start, term, role])
  }

  /** Marks the name that a switch decides on, in the expression that was read last. */
  markSubject(start: number, subject: TermId): void {
    const use = this.#findUse(start, subject)
    if (use) use[4] = subject
  }

  /** Marks the type that was read last as one whose constructor is called. */
  markConstruction(start: number, instance: TermId): void {
    const use = this.#findUse(start, instance)
    if (use) use[3] = Role.new
  }

  /** The use, at or after an offset, of the name from which a term is derived. */
  #findUse(start: number, id: TermId): Use | undefined {
    const term = this.#terms[id]
    if (term && term[0] !== 'member' && DERIVED_KINDS.has(term[0]) && typeof term[1] === 'number') {
      return this.#findUse(start, term[1])
    }
    const use = this.#uses.findLast(([offset, , each]) => offset < start || each === id)
    return use && use[0] >= start ? use : undefined
  }

  /** Whether a term is a type that was written down, as opposed to a value. */
  isType(id: TermId): boolean {
    const kind = this.#terms[id]?.[0]
    return kind === 'type' || kind === 'either'
  }

  applyArguments(type: TermId, args: readonly TermId[]): TermId {
    const term = this.#terms[type]
    return term?.[0] === 'type' ? this.addTerm(['type', term[1], ...args]) : type
  }

  addDecorator(start: number, end: number): void {
    if (end - start > MAX_DECORATOR) this.addHole(start, end)
  }

  addHole(start: number, end: number): void {
    this.#holes.push([start, end])
  }

  /** A comment after code stays in a signature, as it often gives a unit. */
  addComment(start: number, end: number): void {
    let before = start - 1
    while (this.text[before] === ' ' || this.text[before] === '\t') before--
    if (before < 0 || this.text[before] === '\n') this.addHole(start, end)
  }

  /** Whether a term is an imported module, or something that is taken from one by name. */
  isImport(id: TermId): boolean {
    const term = this.#terms[id]
    if (term?.[0] === 'member' || term?.[0] === 'await' || term?.[0] === 'promise') {
      return this.isImport(term[1])
    }
    return term?.[0] === 'module'
  }

  /** `keepsFreeNames` is for languages in which another file can declare a name unannounced. */
  finish(keepsFreeNames: boolean): ModuleFacts {
    for (const { id, scope, name, meaning } of this.#names) {
      this.#terms[id] = this.#resolve(scope, name, meaning)
    }
    const isResolvable = (id: TermId): boolean => {
      let term = this.#terms[id]
      while (term?.[0] === 'member') term = this.#terms[term[1]]
      return term?.[0] !== 'free' || keepsFreeNames
    }
    return {
      bindings: this.#bindings,
      terms: this.#terms,
      uses: this.#uses.filter((use) => isResolvable(use[2])).sort((a, b) => a[0] - b[0]),
      holes: this.#holes.sort((a, b) => a[0] - b[0]),
    }
  }

  #resolve(from: LexicalScope | undefined, name: string, meaning: Meaning): FactTerm {
    for (let scope = from; scope; scope = scope.parent) {
      const ids = scope.names.get(name)?.filter((id) => hasMeaning(this.getBinding(id), meaning))
      if (ids?.length) return ['bindings', ...ids]
      if (scope.receiver !== undefined && meaning !== 'type') {
        const outer = this.addTerm(this.#resolve(scope.parent, name, meaning))
        return ['first', this.addTerm(['member', scope.receiver, name]), outer]
      }
    }
    return ['free', name]
  }
}
