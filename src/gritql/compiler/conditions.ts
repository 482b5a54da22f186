import { ABSENT, getNumber, isSameValue, type MatchValue } from '../code/value.js'
import { combine } from '../matching/logic.js'
import { joinRequirements, type Requirement } from '../matching/requirement.js'
import { assign, type ConditionCheck } from '../matching/state.js'
import type { ComparisonOperator, Condition } from '../parser/ast.js'
import { compileCall } from './calls.js'
import type { CompileContext } from './context.js'
import { compileValue } from './values.js'

const COMPARE: Record<ComparisonOperator, (a: MatchValue, b: MatchValue) => boolean> = {
  '==': isSameValue,
  '!=': (a, b) => !isSameValue(a, b),
  '<': (a, b) => getNumber(a) < getNumber(b),
  '<=': (a, b) => getNumber(a) <= getNumber(b),
  '>': (a, b) => getNumber(a) > getNumber(b),
  '>=': (a, b) => getNumber(a) >= getNumber(b),
}

export interface CompiledCondition {
  check: ConditionCheck
  /** What the text of the node that `where` follows must hold, and what the file must. */
  inText?: Requirement | undefined
  inFile?: Requirement | undefined
}

/** `parts` names the variables that are parts of the node that `where` follows. */
export function compileCondition(
  condition: Condition,
  context: CompileContext,
  parts: ReadonlySet<string> = new Set(),
): CompiledCondition {
  return context.compilation.depth.descend(condition.line, () => build(condition, context, parts))
}

function build(
  condition: Condition,
  context: CompileContext,
  parts: ReadonlySet<string>,
): CompiledCondition {
  const { compilation, variables } = context
  const compile = (inner: Condition): CompiledCondition => compileCondition(inner, context, parts)
  switch (condition.kind) {
    case 'match': {
      const subject = compileValue(condition.subject, context)
      const name = condition.subject.kind === 'variable' ? condition.subject.name : undefined
      const isInFile = name !== undefined && variables.isInFile(name)
      const inner = { ...context, searching: false, detours: context.detours + 1, isInFile }
      const { match, inText, inFile } = compilation.compileTerm(condition.term, inner)
      return {
        check: (state, scope) => match(subject(state, scope) ?? ABSENT, state, scope),
        inText: isInFile && parts.has(name) ? inText : undefined,
        inFile: isInFile ? inFile : undefined,
      }
    }
    case 'compare': {
      const left = compileValue(condition.left, context)
      const right = compileValue(condition.right, context)
      const compare = COMPARE[condition.operator]
      return {
        check: (state, scope) => {
          const holds = compare(left(state, scope) ?? ABSENT, right(state, scope) ?? ABSENT)
          return holds ? state : undefined
        },
      }
    }
    case 'assign': {
      variables.bind(condition.name, condition.line, { ...context, isInFile: false })
      compilation.uses.add('assignment')
      const evaluate = compileValue(condition.value, context)
      return {
        check: (state, scope) => {
          const value = evaluate(state, scope)
          return value ? assign(condition.name, value, state, scope) : state
        },
      }
    }
    case 'constant':
      return { check: (state) => (condition.holds ? state : undefined) }
    case 'and':
    case 'or':
    case 'any': {
      const { kind } = condition
      const all = condition.conditions.map(compile)
      const needed = kind === 'and' ? 'all' : 'any'
      return {
        check: (state, scope) => combine(kind, all, state, ({ check }, now) => check(now, scope)),
        inText: joinRequirements(
          needed,
          all.map(({ inText }) => inText),
        ),
        inFile: joinRequirements(
          needed,
          all.map(({ inFile }) => inFile),
        ),
      }
    }
    case 'not': {
      const { check } = compile(condition.condition)
      return { check: (state, scope) => (check(state, scope) ? undefined : state) }
    }
    case 'maybe': {
      const { check } = compile(condition.condition)
      return { check: (state, scope) => check(state, scope) ?? state }
    }
    case 'if': {
      const test = compile(condition.condition).check
      const then = compile(condition.then).check
      const otherwise = condition.otherwise && compile(condition.otherwise).check
      return {
        check: (state, scope) => {
          const tested = test(state, scope)
          return tested ? then(tested, scope) : otherwise ? otherwise(state, scope) : state
        },
      }
    }
    case 'call': {
      const { match, inFile } = compileCall(condition, 'predicate', context)
      return { check: (state, scope) => match(ABSENT, state, scope), inFile }
    }
  }
}
