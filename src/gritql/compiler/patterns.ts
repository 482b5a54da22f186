import { ABSENT, listItems, getNumber, getText, type MatchValue } from '../code/value.js'
import {
  createInvalidError,
  createUnsupportedError,
  PatternError,
  quoteExcerpt,
  THE_LANGUAGE,
} from '../fault.js'
import { ANONYMOUS, type GritTerm, type TermWithKind } from '../parser/ast.js'
import { combine, chooseSearchKind } from '../matching/logic.js'
import {
  createNeighbourMatch,
  createContainsMatch,
  createWithinMatch,
  createWithinVariableMatch,
  rememberMatches,
} from '../matching/search.js'
import { joinRequirements } from '../matching/requirement.js'
import { matchSequence, type SequenceSlot } from '../matching/sequence.js'
import {
  bind,
  addScope,
  countStep,
  type CallArgument,
  type Evaluate,
  type Matcher,
} from '../matching/state.js'
import { compileSnippet } from '../snippet/snippet.js'
import { listVariableNames, REST } from '../snippet/template.js'
import { compileCall } from './calls.js'
import { compileCondition } from './conditions.js'
import { recordGap, Variables, type CompileContext } from './context.js'
import { compileIncludes, compileRegexTerm } from './texts.js'
import { compileValue, splitSnippet } from './values.js'

export function compileTerm(term: GritTerm, context: CompileContext): Matcher {
  return context.compilation.depth.descend(term.line, () => build(term, context))
}

function createTextTest(holds: (subject: MatchValue) => boolean): Matcher {
  return { match: (subject, state) => (holds(subject) ? state : undefined) }
}

function build(term: GritTerm, context: CompileContext): Matcher {
  const { compilation, variables } = context
  const { line } = term
  const compile = (inner: GritTerm): Matcher => compileTerm(inner, context)
  const compileDirect = (inner: GritTerm): Matcher =>
    compileTerm(inner, { ...context, searching: false })
  const compileSearch = (inner: GritTerm): Matcher =>
    compileTerm(inner, { ...context, searching: true })
  const compileOutside = (inner: GritTerm, searching: boolean): Matcher => {
    return compileTerm(inner, { ...context, searching, detours: context.detours + 1 })
  }
  switch (term.kind) {
    case 'snippet':
      return compileSnippetTerm(term, context)
    case 'string':
      return {
        ...createTextTest((subject) => getText(subject) === term.text),
        inText: term.text,
        inFile: term.text,
      }
    case 'number':
      return createTextTest((subject) => getNumber(subject) === term.value)
    case 'nothing':
      return createTextTest((subject) => getText(subject) === '')
    case 'undefined':
      return createTextTest((subject) => subject.kind === 'absent')
    case 'regex':
      return compileRegexTerm(term, true, context)
    case 'includes':
      return compileIncludes(term.term, context)
    case 'variable':
      variables.bind(term.name, line, context)
      return { match: (subject, state, scope) => bind(term.name, subject, state, scope) }
    case 'call':
      return compileCall(term, 'pattern', context)
    case 'list':
      return matchList(
        term.items.map((item) => (item.kind === 'rest' ? undefined : compileDirect(item))),
      )
    case 'and':
    case 'or':
    case 'any':
      return joinMatchers(term.kind, term.terms.map(compile))
    case 'not': {
      const { match } = compile(term.term)
      return {
        match: (subject, state, scope) => (match(subject, state, scope) ? undefined : state),
      }
    }
    case 'maybe': {
      const { match } = compile(term.term)
      return { match: (subject, state, scope) => match(subject, state, scope) ?? state }
    }
    case 'some':
    case 'every':
      return matchItems(term.kind, compileDirect(term.term))
    case 'after':
    case 'before': {
      const neighbour = compileOutside(term.term, false)
      const match = createNeighbourMatch(neighbour, term.kind === 'after' ? -1 : 1)
      return { match, inFile: neighbour.inFile }
    }
    case 'contains': {
      const { statefulTerms } = compilation
      const inner = compileSearch(term.term)
      const search = createContainsMatch(inner, term.until && compileSearch(term.until))
      const match = compilation.statefulTerms === statefulTerms ? rememberMatches(search) : search
      return { match, inText: inner.inText, inFile: inner.inFile }
    }
    case 'within': {
      const outer = compileOutside(term.term, true)
      const match = createWithinMatch(outer, term.until && compileOutside(term.until, true))
      if (term.term.kind !== 'variable' || term.until) return { match, inFile: outer.inFile }
      return { match: createWithinVariableMatch(term.term.name, match) }
    }
    case 'bubble':
      return compileBubble(term, context)
    case 'where':
      return compileWhere(term, context)
    case 'if': {
      const { check } = compileCondition(term.condition, context)
      const then = compile(term.then)
      const otherwise = term.otherwise && compile(term.otherwise)
      return {
        match: (subject, state, scope) => {
          const checked = check(state, scope)
          if (checked) return then.match(subject, checked, scope)
          return otherwise ? otherwise.match(subject, state, scope) : state
        },
      }
    }
    case 'rewrite':
      return compileRewrite(term, context)
    case 'rest':
      throw createInvalidError(line, '"..." stands for items of a list; put it in [ ].')
    case 'unsupported':
      throw createUnsupportedError(line, term.construct)
  }
}

function compileSnippetTerm(term: TermWithKind<'snippet'>, context: CompileContext): Matcher {
  const { source, line } = term
  const { parser, depth } = context.compilation
  const pieces = splitSnippet(source, line, context)
  for (const name of listVariableNames(pieces)) {
    if (name !== REST) context.variables.bind(name, line, context)
  }
  const matcher = compileSnippet(
    { source, pieces, line, searching: context.searching },
    parser,
    depth,
  )
  if (matcher) return matcher
  const isSeveral = parser.parseStatements(pieces) !== undefined
  const error = isSeveral
    ? createUnsupportedError(line, 'several statements in a snippet')
    : createInvalidError(
        line,
        `The snippet ${quoteExcerpt(source)} is not ${THE_LANGUAGE}; correct it, or write plain text in double quotes.`,
      )
  return recordGap(term, { error, distance: isSeveral ? 0 : 1 }, context)
}

/** What the text must hold for all of the parts to match, or for any. */
function joinTextRequirements(
  kind: 'all' | 'any',
  parts: readonly Omit<Matcher, 'match'>[],
): Omit<Matcher, 'match'> {
  return {
    inText: joinRequirements(
      kind,
      parts.map(({ inText }) => inText),
    ),
    inFile: joinRequirements(
      kind,
      parts.map(({ inFile }) => inFile),
    ),
  }
}

function joinMatchers(kind: 'and' | 'or' | 'any', parts: Matcher[]): Matcher {
  const known = parts.flatMap(({ kinds }) => (kinds ? [kinds] : []))
  const either = known.length === parts.length ? [...new Set(known.flat())] : undefined
  return {
    kinds: kind === 'and' ? known[0] : either,
    ...joinTextRequirements(kind === 'and' ? 'all' : 'any', parts),
    match: (subject, state, scope) => {
      return combine(kind, parts, state, ({ match }, now) => match(subject, now, scope))
    },
  }
}

/** An undefined part is a `...`. */
function matchList(parts: (Matcher | undefined)[]): Matcher {
  return {
    ...joinTextRequirements(
      'all',
      parts.map((part) => part ?? {}),
    ),
    match: (subject, start, scope) => {
      const slots = parts.map((part): SequenceSlot<MatchValue> => {
        if (!part) return { least: 0, most: Infinity, take: (_items, _from, _to, state) => state }
        return {
          least: 1,
          most: 1,
          take: (items, from, _to, state) => part.match(items[from] ?? ABSENT, state, scope),
        }
      })
      const items = listItems(subject)
      return items && matchSequence(slots, items, start, scope)
    },
  }
}

function matchItems(kind: 'some' | 'every', { match, inText, inFile }: Matcher): Matcher {
  return {
    ...(kind === 'some' && { inText, inFile }),
    match: (subject, state, scope) => {
      const items = listItems(subject)
      if (!items) return undefined
      return combine(
        kind === 'some' ? chooseSearchKind(scope) : 'and',
        items,
        state,
        (item, now) => {
          countStep(scope.run)
          return match(item, now, scope)
        },
      )
    },
  }
}

function compileBubble(
  { shared, term, line }: TermWithKind<'bubble'>,
  context: CompileContext,
): Matcher {
  for (const name of shared) context.variables.bind(name, line, { ...context, isInFile: false })
  const variables = new Variables(shared)
  const inner = compileTerm(term, { ...context, variables })
  variables.reportUnbound(context.compilation)
  const parameters = new Map(
    shared.map((name): [string, CallArgument] => [name, { kind: 'variable', name }]),
  )
  return { ...inner, match: addScope(inner.match, parameters) }
}

function compileWhere(where: TermWithKind<'where'>, context: CompileContext): Matcher {
  const { term, condition, line } = where
  // In `a => $b where { $b = … }`, the conditions come before the replacement.
  if (term.kind === 'rewrite') {
    return compileTerm({ ...term, term: { ...where, term: term.term } }, context)
  }
  // `$x where $x <: string()` is `string() as $x`, which can be looked up by kind.
  const [first, ...conditions] = condition.kind === 'and' ? condition.conditions : [condition]
  if (context.searching && term.kind === 'variable' && term.name !== ANONYMOUS) {
    if (first?.kind === 'match' && first.subject.kind === 'variable') {
      if (first.subject.name === term.name) {
        const narrowed: GritTerm = { kind: 'and', line, terms: [term, first.term] }
        const rest = { kind: 'and', line, conditions } as const
        return compileTerm({ ...where, term: narrowed, condition: rest }, context)
      }
    }
  }
  const [inner, parts] = context.variables.trackParts(context.detours, () =>
    compileTerm(term, context),
  )
  const { check, ...needs } = compileCondition(condition, context, parts)
  return {
    kinds: inner.kinds,
    ...joinTextRequirements('all', [inner, needs]),
    match: (subject, state, scope) => {
      const matched = inner.match(subject, state, scope)
      return matched && check(matched, scope)
    },
  }
}

function compileRewrite(
  { term, replacement }: TermWithKind<'rewrite'>,
  context: CompileContext,
): Matcher {
  context.compilation.uses.add('rewrite')
  context.compilation.statefulTerms++
  const inner = compileTerm(term, context)
  let evaluate: Evaluate | undefined
  try {
    evaluate = compileValue(replacement, { ...context, variables: new Variables([]) })
  } catch (error) {
    // What is matched does not depend on the replacement: without one, there is only no fix.
    if (!(error instanceof PatternError)) throw error
  }
  return {
    ...inner,
    match: (target, state, scope) => {
      const matched = inner.match(target, state, scope)
      if (!matched) return undefined
      const first = { target, replacement: evaluate?.(matched, scope) }
      return { ...matched, rewrites: { first, rest: matched.rewrites } }
    },
  }
}
