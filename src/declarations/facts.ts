// What a file declares, imports and uses, in one form for every language. The facts hold names and
// offsets only, because they are kept in the cache, and a literal may be a secret.

/** An index into `ModuleFacts.terms`. */
export type TermId = number
/** An index into `ModuleFacts.bindings`. */
export type BindingId = number

/** The term at this index stands for whatever syntax cannot tell. */
export const UNKNOWN: TermId = 0
/** The binding at this index is the file: its members are the exports. */
export const MODULE: BindingId = 0

export type Range = [start: number, end: number]

export type ContainerKind = 'list' | 'map' | 'record' | 'promise'

/** An expression or a type, cut down to what decides its members. */
export type FactTerm =
  | ['unknown']
  | ['bindings', ...BindingId[]]
  /** A name that the file does not declare. */
  | ['free', string]
  | ['module', specifier: string]
  | ['member', TermId, string]
  /** The callee or the type, and then the type arguments. */
  | ['call' | 'new' | 'type', TermId, ...TermId[]]
  /** `element` is what a loop yields, `index` what brackets give, and `keys` is `keyof`. */
  | ['await' | 'element' | 'index' | 'keys' | ContainerKind, TermId]
  /** The type of the receiver, or else the given one. */
  | ['this', TermId]
  | ['parameter' | 'position', TermId, number]
  /** `either` is a union or an intersection. `first` is the first name that can be resolved. */
  | ['either' | 'first' | 'tuple', ...TermId[]]

export type BindingKind =
  | 'function'
  | 'variable'
  | 'class'
  | 'interface'
  | 'alias'
  | 'enum'
  /** Also an object literal. */
  | 'namespace'
  | 'typeParameter'
  /** Another name for its `type`, such as an import. It is followed, and never shown. */
  | 'link'

export interface Binding {
  kind: BindingKind
  name: string
  /** The start and the end of the signature, from which the holes are cut. */
  range?: Range | undefined
  /** Where a function ends. */
  bodyEnd?: number | undefined
  /** The head of the class or type that has this member. */
  head?: Range | undefined
  /** A variable's type, a function's result, an alias's target or a type parameter's bound. */
  type?: TermId | undefined
  parameters?: TermId[] | undefined
  generics?: BindingId[] | undefined
  /** What it inherits from. For a file, the modules that it re-exports whole. */
  bases?: TermId[] | undefined
  members?: BindingId[] | undefined
  /** Left out where a member can be reached from both the class and its instances. */
  isStatic?: boolean | undefined
}

/** Overloads and `impl` blocks come by the dozen. Only generated code declares a name more often. */
export const MAX_NAMESAKES = 64

/** Names that no program can write, for members that have none. */
export const WHOLE_EXPORT = '='
export const CALL_SIGNATURE = '()'
export const INDEX_SIGNATURE = '[]'
export const CONSTRUCTOR = 'new()'
/** The constants of a type, in a language that has no enums. */
export const CONSTANTS = '#'

/** A `statement` is a call whose result is dropped. */
export const Role = { read: 0, type: 1, call: 2, statement: 3, new: 4 } as const
export type Role = (typeof Role)[keyof typeof Role]

/** `subject` is set where a switch decides on the name, or on a call of it. */
export type Use = [start: number, length: number, term: TermId, role: Role, subject?: TermId]

export interface ModuleFacts {
  bindings: Binding[]
  terms: FactTerm[]
  /** In source order. */
  uses: Use[]
  /** What no signature shows, sorted by start: bodies, and comments on lines of their own. */
  holes: Range[]
}

/** Whether a name is wanted as a value or as a type. TypeScript lets one name be both. */
export type Meaning = 'value' | 'type' | 'any'

export function hasMeaning({ kind }: Binding, meaning: Meaning): boolean {
  if (meaning === 'any') return true
  return meaning === 'type'
    ? kind !== 'variable' && kind !== 'function'
    : kind !== 'interface' && kind !== 'alias' && kind !== 'typeParameter'
}
