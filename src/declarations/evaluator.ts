import { applyBuiltInType, findElement } from './built-ins.js'
import {
  CALL_SIGNATURE,
  CONSTANTS,
  CONSTRUCTOR,
  hasMeaning,
  INDEX_SIGNATURE,
  UNKNOWN,
  type Binding,
  type Meaning,
  type FactTerm,
  type TermId,
} from './facts.js'
import { findInShape, findMember, type TermReader } from './members.js'
import type { ModuleGraph } from './module-graph.js'
import {
  awaitValue,
  callValue,
  collectValues,
  createSite,
  createValue,
  isOverload,
  joinResolutions,
  joinValues,
  UNRESOLVED,
  mapShapes,
  NOTHING,
  prependTrail,
  type TermContext,
  type LazyValue,
  type Resolution,
  type Site,
  type TypeValue,
} from './values.js'

/** A switch over a union of 400 interfaces takes some 4,000 steps. Only a cycle takes far more. */
const MAX_STEPS = 10_000

/** Works out the terms of one use. It throws a RangeError when it has taken too many steps. */
export class Evaluator implements TermReader {
  #steps = 0
  readonly #followed = new Set<Binding>()

  constructor(readonly graph: ModuleGraph) {}

  async resolve(context: TermContext, id: TermId, meaning: Meaning): Promise<Resolution> {
    const term = this.#readTerm(context, id)
    const { module } = context
    switch (term[0]) {
      case 'bindings': {
        const sites: Site[] = []
        for (const each of term) {
          const binding = each === 'bindings' ? undefined : module.facts.bindings[each]
          if (binding) sites.push(createSite(context, binding))
        }
        return this.followLinks(sites, meaning)
      }
      case 'free':
        return this.followLinks(await this.graph.findFreeName(module, term[1]), meaning)
      case 'module': {
        const { shape, wholeExports } = await this.graph.importModule(module, term[1])
        const { sites, rest } = await this.followLinks(wholeExports, 'any')
        return { sites, rest: joinValues([createValue(shape), rest]) }
      }
      case 'member':
        return findMember(this, await this.evaluate(context, term[1]), term[2], meaning)
      case 'first': {
        const found = await this.resolve(context, term[1] ?? UNKNOWN, meaning)
        return found.sites.length ? found : this.resolve(context, term[2] ?? UNKNOWN, meaning)
      }
      default:
        return { sites: [], rest: await this.evaluate(context, id) }
    }
  }

  async evaluate(context: TermContext, id: TermId = UNKNOWN): Promise<TypeValue> {
    const term = this.#readTerm(context, id)
    const defer =
      (each: TermId): LazyValue =>
      () =>
        this.evaluate(context, each)
    switch (term[0]) {
      case 'unknown':
        return NOTHING
      case 'bindings':
      case 'free':
      case 'module':
      case 'member':
      case 'first':
        return this.evaluateResolution(await this.resolve(context, id, 'value'))
      case 'call': {
        const [, callee, ...args] = term
        return callValue(
          await this.#toCallable(await this.evaluate(context, callee)),
          args.map(defer),
        )
      }
      case 'new':
      case 'type': {
        const [kind, target, ...args] = term
        return this.#instantiate(context, target, args.map(defer), kind === 'new')
      }
      case 'await':
        return awaitValue(await this.evaluate(context, term[1]))
      case 'element':
        return findElement(await this.evaluate(context, term[1]))
      case 'index':
      case 'position':
        return mapShapes(await this.evaluate(context, term[1]), async (shape) => {
          if ('item' in shape) return shape.item()
          if (shape.kind === 'tuple') return shape.items[term[2] ?? -1]?.() ?? NOTHING
          return this.evaluateResolution(await findInShape(this, shape, INDEX_SIGNATURE, 'value'))
        })
      case 'keys': {
        const { shapes, trail } = await this.evaluate(context, term[1])
        const sites = shapes.flatMap((shape) => ('site' in shape ? shape.site : []))
        return { shapes: [], trail: [...trail, ...sites] }
      }
      case 'this':
        return context.receiver ? createValue(context.receiver) : this.evaluate(context, term[1])
      case 'parameter': {
        const { shapes } = await this.#toCallable(await this.evaluate(context, term[1]))
        const [only, ...others] = shapes.filter((shape) => shape.kind === 'callable')
        return only && others.length === 0 ? only.findParameter(term[2]) : NOTHING
      }
      case 'list':
      case 'map':
      case 'record':
      case 'promise':
        return createValue({ kind: term[0], item: defer(term[1]) })
      case 'tuple':
      case 'either': {
        const [kind, ...parts] = term
        if (kind === 'tuple') return createValue({ kind, items: parts.map(defer) })
        return collectValues(parts, (part) => this.evaluate(context, part))
      }
    }
  }

  async evaluateResolution({ sites, rest }: Resolution): Promise<TypeValue> {
    const own = await collectValues(sites, (site) => this.#evaluateSite(site, sites))
    return prependTrail(sites, joinValues([own, rest]))
  }

  #readTerm({ module }: TermContext, id: TermId): FactTerm {
    if (++this.#steps > MAX_STEPS) throw new RangeError('The declarations refer to each other.')
    return module.facts.terms[id] ?? ['unknown']
  }

  async followLinks(sites: readonly Site[], meaning: Meaning): Promise<Resolution> {
    const found: Resolution[] = []
    for (const site of sites) {
      const { binding } = site
      if (binding.kind !== 'link') {
        if (hasMeaning(binding, meaning)) found.push({ sites: [site], rest: NOTHING })
      } else {
        const find = (): Promise<Resolution> => this.resolve(site, binding.type ?? UNKNOWN, meaning)
        found.push((await this.follow(site, find)) ?? UNRESOLVED)
      }
    }
    return joinResolutions(found)
  }

  async follow<Result>(
    { binding }: Site,
    find: () => Promise<Result>,
  ): Promise<Result | undefined> {
    if (this.#followed.has(binding)) return undefined
    this.#followed.add(binding)
    const result = await find()
    this.#followed.delete(binding)
    return result
  }

  async #evaluateSite(site: Site, all: readonly Site[]): Promise<TypeValue> {
    const { kind, type, parameters, generics } = site.binding
    if (kind === 'variable')
      return (await this.follow(site, () => this.evaluate(site, type))) ?? NOTHING
    if (kind !== 'function') return createValue({ kind: 'static', site })
    const overloads = all.filter((other) => isOverload(site, other))
    if (overloads[0] !== site) return NOTHING
    return createValue({
      kind: 'callable',
      findParameter: (index) => this.evaluate(site, overloads[1] ? UNKNOWN : parameters?.[index]),
      findResult: async (args) => {
        const result = await this.evaluate(bindGenerics(site, generics, args), type)
        // Which overload is called is a question for a type checker, unless they all agree.
        for (const { binding } of overloads.slice(1)) {
          const isImplementation =
            binding.bodyEnd !== undefined && site.binding.bodyEnd === undefined
          if (isImplementation) continue
          if (!isSameType(result, await this.evaluate(site, binding.type))) return NOTHING
        }
        return result
      },
    })
  }

  /** Calling a class makes an instance, and an interface may have a call signature. */
  #toCallable(value: TypeValue): Promise<TypeValue> {
    return mapShapes(value, async (shape) => {
      if (shape.kind === 'instance') {
        return this.evaluateResolution(await findInShape(this, shape, CALL_SIGNATURE, 'value'))
      }
      if (shape.kind !== 'static' || shape.site.binding.kind === 'namespace')
        return createValue(shape)
      return createValue({
        kind: 'callable',
        findResult: (args) => this.#applyType(shape.site, args),
        findParameter: async (index) => {
          const [only, other] = (await findInShape(this, shape, CONSTRUCTOR, 'value')).sites
          return only && !other ? this.evaluate(only, only.binding.parameters?.[index]) : NOTHING
        },
      })
    })
  }

  async #instantiate(
    context: TermContext,
    id: TermId,
    args: LazyValue[],
    isNew: boolean,
  ): Promise<TypeValue> {
    const resolution = await this.resolve(context, id, isNew ? 'value' : 'type')
    const term = this.#readTerm(context, id)
    if (term[0] === 'free' && resolution.sites.length === 0) {
      const builtIn = await applyBuiltInType(term[1], args)
      if (builtIn !== NOTHING) return builtIn
    }
    let { sites } = resolution
    if (sites.some(({ binding }) => binding.kind === 'variable')) {
      const { shapes } = await this.evaluateResolution(resolution)
      sites = shapes.flatMap((shape) => (shape.kind === 'static' ? shape.site : []))
    }
    const value = await collectValues(sites, (site) => this.#applyType(site, args))
    if (value.shapes.length > 0) return value
    // A type that is computed, such as `Exclude<Status, 'open'>`, is explained by its arguments.
    return prependTrail((await collectValues(args, (find) => find())).trail, value)
  }

  async #applyType(site: Site, args: readonly LazyValue[]): Promise<TypeValue> {
    const { kind, type, generics, name, members } = site.binding
    if (kind === 'typeParameter') {
      return site.typeArguments?.get(site.binding)?.() ?? this.evaluate(site, type)
    }
    if (kind === 'namespace') return NOTHING
    const bound = bindGenerics(site, generics, args)
    const instance = createValue({ kind: 'instance', site: bound })
    if (kind === 'enum') return prependTrail([site], instance)
    if (kind !== 'alias') return instance
    const constants = await this.graph.findDetachedMembers(site.module, name, CONSTANTS)
    // An alias with members is a type of its own, as in Go, and may have methods.
    const parts = [members ? instance : NOTHING, await this.evaluate(bound, type)]
    return prependTrail([site, ...constants], joinValues(parts))
  }
}

function bindGenerics(
  site: Site,
  generics: number[] | undefined,
  args: readonly LazyValue[],
): Site {
  if (!generics || args.length === 0) return site
  const typeArguments = new Map(site.typeArguments)
  for (const [index, id] of generics.entries()) {
    const parameter = site.module.facts.bindings[id]
    const argument = args[index]
    if (parameter && argument) typeArguments.set(parameter, argument)
  }
  return createSite({ module: site.module, typeArguments, receiver: site.receiver }, site.binding)
}

function isSameType({ shapes: [a] }: TypeValue, { shapes: [b] }: TypeValue): boolean {
  return a !== undefined && b !== undefined && 'site' in a && 'site' in b
    ? a.site.binding === b.site.binding
    : false
}
