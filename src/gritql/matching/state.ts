import type { SyntaxNode } from '../../syntax/node.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { wrapNode, isSameValue, type MatchValue } from '../code/value.js'
import { ANONYMOUS } from '../parser/ast.js'
import type { Requirement } from './requirement.js'

export type LinkedList<T> = { first: T; rest: LinkedList<T> } | undefined

export function flattenChain<T>(chain: LinkedList<T>): T[] {
  const items: T[] = []
  for (let link = chain; link; link = link.rest) items.push(link.first)
  return items.reverse()
}

/** What a match has gathered so far. It is never changed, so a failed attempt leaves no trace. */
export interface MatchState {
  bindings: LinkedList<{ scope: VariableScope; name: string; value: MatchValue }>
  /** The replacement is undefined where it could not be worked out. */
  rewrites: LinkedList<{ target: MatchValue; replacement: MatchValue | undefined }>
  /** Types and modifiers that a snippet passed over, and that a rewrite would lose. */
  overlooked: LinkedList<SyntaxNode>
}

export const START: MatchState = { bindings: undefined, rewrites: undefined, overlooked: undefined }

/** One pattern's pass over one file. */
export interface MatchRun {
  readonly tree: SyntaxTree
  readonly path: string
  /** Rewrites and assignments act on every hit of `contains` and `some`, not only the first. */
  readonly exhaustive: boolean
  readonly startTime: number
  stepsLeft: number
  /** How much more its regular expressions may backtrack before a timer must watch them. */
  riskLeft: number
}

export interface VariableScope {
  readonly run: MatchRun
  readonly caller: VariableScope | undefined
  readonly depth: number
  readonly parameters: ReadonlyMap<string, CallArgument>
}

export type CallArgument =
  | { kind: 'variable'; name: string }
  | { kind: 'pattern'; match: MatchFunction; evaluate: Evaluate | undefined }

export type MatchFunction = (
  subject: MatchValue,
  state: MatchState,
  scope: VariableScope,
) => MatchState | undefined
export type ConditionCheck = (state: MatchState, scope: VariableScope) => MatchState | undefined
/** Undefined when it needs a variable that is not bound. */
export type Evaluate = (state: MatchState, scope: VariableScope) => MatchValue | undefined

export interface Matcher {
  match: MatchFunction
  /** The only kinds of node that can match, where that is known. */
  kinds?: readonly string[] | undefined
  /** What the text of a subject must hold. */
  inText?: Requirement | undefined
  /** What the file must hold, if the subject is a part of it. It covers `inText`. */
  inFile?: Requirement | undefined
}

export function countStep(run: MatchRun): void {
  if (--run.stepsLeft >= 0) return
  throw new Error(
    'The pattern takes too many steps on this file; narrow its "contains", "within" and "$..." parts.',
  )
}

export function getBinding(
  name: string,
  state: MatchState,
  scope: VariableScope,
): MatchValue | undefined {
  const argument = scope.parameters.get(name)
  if (argument?.kind === 'variable' && scope.caller) {
    return getBinding(argument.name, state, scope.caller)
  }
  for (let link = state.bindings; link; link = link.rest) {
    if (link.first.name === name && link.first.scope === scope) return link.first.value
  }
  if (name === 'program') return wrapNode(scope.run.tree.root)
  if (name === 'filename') return { kind: 'text', text: scope.run.path }
  return undefined
}

/** As `getBinding`, but a parameter that was given a constant reads as that constant. */
export function read(
  name: string,
  state: MatchState,
  scope: VariableScope,
): MatchValue | undefined {
  const argument = scope.parameters.get(name)
  if (!argument || !scope.caller) return getBinding(name, state, scope)
  if (argument.kind === 'variable') return read(argument.name, state, scope.caller)
  return getBinding(name, state, scope) ?? argument.evaluate?.(state, scope.caller)
}

export function assign(
  name: string,
  value: MatchValue,
  state: MatchState,
  scope: VariableScope,
): MatchState {
  const argument = scope.parameters.get(name)
  if (argument?.kind === 'variable' && scope.caller) {
    return assign(argument.name, value, state, scope.caller)
  }
  const { bindings, rewrites, overlooked } = state
  return { bindings: { first: { scope, name, value }, rest: bindings }, rewrites, overlooked }
}

/** Binds a variable, or checks that it agrees with what it holds. */
export function bind(
  name: string,
  value: MatchValue,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  if (name === ANONYMOUS) return state
  const argument = scope.parameters.get(name)
  if (argument?.kind === 'variable' && scope.caller) {
    return bind(argument.name, value, state, scope.caller)
  }
  const held = getBinding(name, state, scope)
  if (held) return isSameValue(held, value) ? state : undefined
  const checked =
    argument?.kind === 'pattern' && scope.caller
      ? argument.match(value, state, scope.caller)
      : state
  return checked && assign(name, value, checked, scope)
}

/** A call takes about ten frames, and Node's stack holds some ten thousand. */
const MAX_CALL_DEPTH = 500

export const TOO_DEEP =
  'The pattern calls itself too deeply; give its recursion an end, or use "contains" or "within".'

/** Gives `match` variables of its own, but for the parameters. */
export function addScope(
  match: MatchFunction,
  parameters: VariableScope['parameters'],
): MatchFunction {
  return (subject, state, caller) => {
    countStep(caller.run)
    if (caller.depth >= MAX_CALL_DEPTH) throw new Error(TOO_DEEP)
    const scope = { run: caller.run, caller, depth: caller.depth + 1, parameters }
    const result = match(subject, state, scope)
    if (!result) return undefined
    const kept = []
    for (let link = result.bindings; link && link !== state.bindings; link = link.rest) {
      if (link.first.scope !== scope) kept.push(link.first)
    }
    const bindings = kept.reduceRight<MatchState['bindings']>((rest, first) => {
      return { first, rest }
    }, state.bindings)
    return { ...result, bindings }
  }
}
