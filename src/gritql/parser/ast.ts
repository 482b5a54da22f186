/** GritQL writes patterns and values alike, so one type holds both. */
export type GritTerm = { line: number } & (
  | { kind: 'snippet'; source: string; raw: boolean }
  | { kind: 'string'; text: string }
  | { kind: 'number'; value: number }
  | { kind: 'regex'; source: string; captures: string[] }
  | { kind: 'variable'; name: string }
  | { kind: 'nothing' | 'undefined' | 'rest' }
  | { kind: 'list'; items: GritTerm[] }
  | GritCall
  | { kind: 'and' | 'or' | 'any'; terms: GritTerm[] }
  | { kind: TermPrefix; term: GritTerm }
  | { kind: 'contains' | 'within'; term: GritTerm; until: GritTerm | undefined }
  | { kind: 'bubble'; shared: string[]; term: GritTerm }
  | { kind: 'where'; term: GritTerm; condition: Condition }
  | { kind: 'if'; condition: Condition; then: GritTerm; otherwise: GritTerm | undefined }
  | { kind: 'rewrite'; term: GritTerm; replacement: GritTerm }
  | { kind: 'unsupported'; construct: string }
)

export const MODIFIERS = ['not', 'maybe', 'some', 'every', 'after', 'before', 'includes'] as const
type TermPrefix = (typeof MODIFIERS)[number]

export const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const
export type ComparisonOperator = (typeof COMPARISONS)[number]

export type Condition = { line: number } & (
  | { kind: 'match'; subject: GritTerm; term: GritTerm }
  | { kind: 'compare'; operator: ComparisonOperator; left: GritTerm; right: GritTerm }
  | { kind: 'assign'; name: string; value: GritTerm }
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
  args: { name: string | undefined; term: GritTerm }[]
}

export interface GritDefinition {
  kind: 'pattern' | 'predicate'
  line: number
  name: string
  parameters: string[]
  /** A predicate is held as `$_ where { … }`. */
  body: GritTerm
}

export interface GritProgram {
  definitions: GritDefinition[]
  main: GritTerm
}

export type TermWithKind<Kind extends GritTerm['kind']> = GritTerm & { kind: Kind }

/** The name of `$_`, which matches anything and keeps nothing. */
export const ANONYMOUS = '_'
