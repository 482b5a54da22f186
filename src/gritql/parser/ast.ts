/** GritQL writes patterns and values alike, so one type holds both. */
export type Term = { line: number } & (
  | { kind: 'snippet'; source: string; raw: boolean }
  | { kind: 'string'; text: string }
  | { kind: 'number'; value: number }
  | { kind: 'regex'; source: string; captures: string[] }
  | { kind: 'variable'; name: string }
  | { kind: 'nothing' | 'undefined' | 'rest' }
  | { kind: 'list'; items: Term[] }
  | GritCall
  | { kind: 'and' | 'or' | 'any'; terms: Term[] }
  | { kind: TermPrefix; term: Term }
  | { kind: 'contains' | 'within'; term: Term; until: Term | undefined }
  | { kind: 'bubble'; shared: string[]; term: Term }
  | { kind: 'where'; term: Term; condition: Condition }
  | { kind: 'if'; condition: Condition; then: Term; otherwise: Term | undefined }
  | { kind: 'rewrite'; term: Term; replacement: Term }
  | { kind: 'unsupported'; construct: string }
)

export const MODIFIERS = ['not', 'maybe', 'some', 'every', 'after', 'before', 'includes'] as const
type TermPrefix = (typeof MODIFIERS)[number]

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const
export type Comparison = (typeof COMPARISONS)[number]

export type Condition = { line: number } & (
  | { kind: 'match'; subject: Term; term: Term }
  | { kind: 'compare'; operator: Comparison; left: Term; right: Term }
  | { kind: 'assign'; name: string; value: Term }
  | { kind: 'constant'; holds: boolean }
  | { kind: 'and' | 'or' | 'any'; conditions: Condition[] }
  | { kind: 'not' | 'maybe'; condition: Condition }
  | { kind: 'if'; condition: Condition; then: Condition; otherwise: Condition | undefined }
  | GritCall
)

/** Of a node, a pattern, a predicate or a function: only the name tells which. */
export interface GritCall {
  kind: 'call'
  line: number
  name: string
  args: { name: string | undefined; term: Term }[]
}

export interface GritDefinition {
  kind: 'pattern' | 'predicate'
  line: number
  name: string
  parameters: string[]
  /** A predicate is held as `$_ where { … }`. */
  body: Term
}

export interface GritProgram {
  definitions: GritDefinition[]
  main: Term
}

export type TermWithKind<Kind extends Term['kind']> = Term & { kind: Kind }

/** The name of `$_`, which matches anything and keeps nothing. */
export const ANONYMOUS = '_'
