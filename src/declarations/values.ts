// What a term stands for once its names are resolved.
import type { Binding, ContainerKind } from './facts.js'
import type { Module } from './module-store.js'

/** Types are worked out only as far as a question needs them, as each step may open a file. */
export type LazyValue = () => Promise<TypeValue>

/** Where a term is read: its file, and what the type parameters around it stand for. */
export interface TermContext {
  module: Module
  typeArguments?: ReadonlyMap<Binding, LazyValue> | undefined
  receiver?: TypeShape | undefined
}

/** A binding, as reached by one use. */
export interface Site extends TermContext {
  binding: Binding
}

/** Every site is made here, with the same fields in the same order, which keeps lookups fast. */
export function createSite(
  { module, typeArguments, receiver }: TermContext,
  binding: Binding,
): Site {
  return { module, typeArguments, receiver, binding }
}

interface Callable {
  kind: 'callable'
  findResult(typeArguments: readonly LazyValue[]): Promise<TypeValue>
  findParameter(index: number): Promise<TypeValue>
}

export type TypeShape =
  /** The target is missing for a Python package that has no `__init__.py`. */
  | { kind: 'module'; importer: Module; specifier: string; target: Module | undefined }
  /** `static` is a class, enum or namespace itself. */
  | { kind: 'static' | 'instance'; site: Site }
  | { kind: ContainerKind; item: LazyValue }
  | { kind: 'tuple'; items: LazyValue[] }
  | Callable

export interface TypeValue {
  /** Several for a union, an intersection or merged declarations. */
  shapes: TypeShape[]
  /** The declarations that led to the shapes, nearest first. */
  trail: Site[]
}

export const NOTHING: TypeValue = { shapes: [], trail: [] }
export const findNothing: LazyValue = () => Promise.resolve(NOTHING)

export const createValue = (shape: TypeShape): TypeValue => ({ shapes: [shape], trail: [] })

export function joinValues(values: readonly TypeValue[]): TypeValue {
  return values.reduce((a, b) => {
    if (a === NOTHING || b === NOTHING) return a === NOTHING ? b : a
    return { shapes: a.shapes.concat(b.shapes), trail: a.trail.concat(b.trail) }
  }, NOTHING)
}

export function prependTrail(trail: readonly Site[], value: TypeValue): TypeValue {
  return trail.length ? { shapes: value.shapes, trail: [...trail, ...value.trail] } : value
}

/** One at a time, so that the order in which files are read never varies. */
export async function collectValues<Item>(
  items: readonly Item[],
  find: (item: Item) => Promise<TypeValue> | TypeValue,
): Promise<TypeValue> {
  const values: TypeValue[] = []
  for (const item of items) values.push(await find(item))
  return joinValues(values)
}

export function awaitValue(value: TypeValue): Promise<TypeValue> {
  return mapShapes(value, (shape) => (shape.kind === 'promise' ? shape.item() : createValue(shape)))
}

export function callValue(
  value: TypeValue,
  typeArguments: readonly LazyValue[],
): Promise<TypeValue> {
  return mapShapes(value, (shape) =>
    shape.kind === 'callable' ? shape.findResult(typeArguments) : NOTHING,
  )
}

export async function mapShapes(
  value: TypeValue,
  find: (shape: TypeShape) => Promise<TypeValue> | TypeValue,
): Promise<TypeValue> {
  return prependTrail(value.trail, await collectValues(value.shapes, find))
}

/** What a name stands for: its declarations, and whatever has none, such as a module. */
export interface Resolution {
  sites: Site[]
  rest: TypeValue
}

export const UNRESOLVED: Resolution = { sites: [], rest: NOTHING }

export function joinResolutions(found: readonly Resolution[]): Resolution {
  if (found.length < 2) return found[0] ?? UNRESOLVED
  return { sites: found.flatMap((f) => f.sites), rest: joinValues(found.map((f) => f.rest)) }
}

export function isOverload(
  { binding: a, module }: Site,
  { binding: b, module: other }: Site,
): boolean {
  if (a === b) return true
  const isSameName = module.facts === other.facts && a.name === b.name && a.name !== ''
  return isSameName && a.kind === 'function' && b.kind === 'function' && a.head?.[0] === b.head?.[0]
}
