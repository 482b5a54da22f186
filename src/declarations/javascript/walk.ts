import type { Node } from '@babel/types'
import type { FactsBuilder, LexicalScope } from '../facts-builder.js'
import type { BindingId, Range, TermId } from '../facts.js'

/** What a function, class, object or type literal is told about the place where it stands. */
export interface Hint {
  /** The name that it is given. Without one, nothing can refer to it. */
  name?: string | undefined
  /** Where the declaration that holds it starts. */
  start?: number | undefined
  /** The type that it is expected to have. */
  expected?: TermId | undefined
  /** Of an object that a function returns, only the functions and the names are members. */
  isResult?: boolean
}

/** Where the walk is. `visit` is passed along because every kind of node can hold every other. */
export interface ScriptWalk {
  readonly builder: FactsBuilder
  readonly scope: LexicalScope
  /** The module or namespace that receives exports. */
  readonly exporter: BindingId
  /** Collects what the function that is being read returns, where its type is not written. */
  readonly results?: TermId[] | undefined
  /** Notes the declarations and uses in a node, and gives the term of its value or type. */
  readonly visit: (walk: ScriptWalk, node: Node | null | undefined, hint?: Hint) => TermId
}

export const getStart = (node: Node): number => node.start ?? 0
export const getEnd = (node: Node): number => node.end ?? 0
export const getRange = (node: Node): Range => [getStart(node), getEnd(node)]

/** A string is a name only if it looks like one, since no other literal may reach the cache. */
export function readKey(key: Node, isComputed = false): string | undefined {
  if (key.type === 'StringLiteral') return /^[\w$]{1,40}$/.test(key.value) ? key.value : undefined
  if (key.type === 'PrivateName') return `#${key.id.name}`
  return key.type === 'Identifier' && !isComputed ? key.name : undefined
}

export function visitChildren(walk: ScriptWalk, node: Node): void {
  for (const key in node) {
    const child: unknown = Reflect.get(node, key)
    if (isNode(child)) walk.visit(walk, child)
    else if (Array.isArray(child)) {
      for (const item of child) if (isNode(item)) walk.visit(walk, item)
    }
  }
}

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null && 'type' in value
}
