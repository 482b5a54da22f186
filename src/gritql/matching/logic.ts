import type { VariableScope, MatchState } from './state.js'

/** `and`, `or` and `any` work alike on patterns and on conditions. */
export function combine<Part>(
  kind: 'and' | 'or' | 'any',
  parts: Iterable<Part>,
  start: MatchState,
  attempt: (part: Part, state: MatchState) => MatchState | undefined,
): MatchState | undefined {
  let result = kind === 'and' ? start : undefined
  for (const part of parts) {
    const next = attempt(part, result ?? start)
    if (kind === 'or' && next) return next
    if (kind === 'and' && !next) return undefined
    result = next ?? result
  }
  return result
}

/** How `contains` and `some` go through their hits. */
export function chooseSearchKind({ run }: VariableScope): 'or' | 'any' {
  return run.exhaustive ? 'any' : 'or'
}
