import { distance } from 'fastest-levenshtein'
import type { SyntaxNode } from '../../syntax/node.js'
import { findNearestName } from '../../text/nearest.js'
import { getNodeTypes, type NodeType } from '../code/node-types.js'
import { isGritNode } from '../code/operators.js'
import { listParts } from '../code/parts.js'
import { getSyntax } from '../code/syntax.js'
import { getNode, type MatchValue } from '../code/value.js'
import { createInvalidError, PatternError, quoteExcerpt } from '../fault.js'
import { joinRequirements } from '../matching/requirement.js'
import { addScope, type CallArgument, type Matcher, type MatchState } from '../matching/state.js'
import { ANONYMOUS, type GritCall, type GritDefinition, type GritTerm } from '../parser/ast.js'
import {
  recordGap,
  Variables,
  type Compilation,
  type CompileContext,
  type LanguageGap,
} from './context.js'
import { createUnknownNameError } from './library.js'
import { compileConstant, FUNCTIONS } from './values.js'

export function compileCall(
  call: GritCall,
  kind: GritDefinition['kind'],
  context: CompileContext,
): Matcher {
  const { name, line } = call
  const { definitions, language } = context.compilation
  const definition = definitions.get(name)
  if (definition?.kind === kind) return callDefinition(call, definition, context)
  const types = getNodeTypes(language)
  const type = types.get(name)
  if (type && kind === 'pattern') return compileNode(call, type, context)
  if (definition?.kind === 'predicate') {
    throw createInvalidError(
      line,
      `"${name}" is a predicate; call it as a condition, after "where".`,
    )
  }
  if (definition || type) {
    throw createInvalidError(
      line,
      `"${name}" is a pattern, not a condition; write $x <: ${name}(…).`,
    )
  }
  if (FUNCTIONS.includes(name)) {
    throw createInvalidError(
      line,
      `${name}() gives a value; compare it, or assign it to a variable.`,
    )
  }
  const defined = [...definitions.values()].filter((it) => it.kind === kind).map((it) => it.name)
  if (kind === 'predicate') throw createUnknownNameError(call, kind, defined)
  // A valid pattern often names another language's nodes, so the slow guess waits until it is read.
  const gap: LanguageGap = {
    get error() {
      return createUnknownNameError(call, 'node or pattern', [...defined, ...types.keys()])
    },
    get distance() {
      return distance(name.slice(0, 200), findNearestName(name, [...types.keys()]) ?? '')
    },
  }
  return skipCall(call, gap, context)
}

/** The arguments of a node that cannot match still bind their variables, and may hold slips. */
function skipCall(call: GritCall, gap: LanguageGap, context: CompileContext): Matcher {
  const matcher = recordGap(call, gap, context)
  for (const { term } of call.args) {
    context.compilation.compileTerm(term, { ...context, searching: false })
  }
  return matcher
}

export function compileDefinition(
  definition: GritDefinition,
  compilation: Compilation,
  searching: boolean,
): Matcher {
  const key = `${definition.name} ${searching}`
  const known = compilation.compiled.get(key)
  if (known) return known
  // A recursive call gets this stand-in, as the body is not ready yet.
  compilation.compiled.set(key, { match: (...args) => body.match(...args) })
  const variables = new Variables(definition.parameters)
  const context = { compilation, variables, searching, detours: 0, isInFile: true }
  const body: Matcher = compilation.compileTerm(definition.body, context)
  variables.reportUnbound(compilation)
  compilation.compiled.set(key, body)
  return body
}

function callDefinition(
  call: GritCall,
  definition: GritDefinition,
  context: CompileContext,
): Matcher {
  const { compilation } = context
  compilation.statefulTerms++
  // A definition may match a parameter against anything, or assign to it.
  const inArgument = { ...context, searching: false, detours: context.detours + 1, isInFile: false }
  const parameters = new Map<string, CallArgument>()
  for (const [name, term] of nameArguments(call, definition.parameters, 'parameter')) {
    const { match } = compilation.compileTerm(term, inArgument)
    if (term.kind !== 'variable') {
      parameters.set(name, { kind: 'pattern', match, evaluate: compileConstant(term, context) })
    } else if (term.name !== ANONYMOUS) parameters.set(name, { kind: 'variable', name: term.name })
  }
  const body = compileDefinition(definition, compilation, context.searching)
  return { ...body, match: addScope(body.match, parameters) }
}

function compileNode(call: GritCall, type: NodeType, context: CompileContext): Matcher {
  let terms: Map<string, GritTerm>
  try {
    terms = nameArguments(call, [...type.fields.keys()], 'field')
  } catch (error) {
    if (!(error instanceof PatternError)) throw error
    return skipCall(call, { error, distance: 0 }, context)
  }
  const { kinds, token } = type
  if (token !== undefined) return compileToken(call.name, token)
  const fields = [...terms].flatMap(([name, term]) => {
    const read = type.fields.get(name)
    const matcher = context.compilation.compileTerm(term, { ...context, searching: false })
    return read ? { read, ...matcher } : []
  })
  const wanted = new Set(kinds)
  // A keyword may have the kind of a node, as `class` has. No keyword has an underscore.
  const isWanted = (node: SyntaxNode): boolean => {
    return wanted.has(node.kind) && (node.kind.includes('_') || node.named)
  }
  return {
    kinds,
    inText: joinRequirements(
      'all',
      fields.map(({ inText }) => inText),
    ),
    inFile: joinRequirements(
      'all',
      fields.map(({ inFile }) => inFile),
    ),
    match: (subject, start, scope) => {
      const given = getNode(subject)
      const isGiven = given && isWanted(given)
      const node = isGiven
        ? given
        : context.searching
          ? undefined
          : listAliases(subject).find(isWanted)
      if (!node) return undefined
      let state: MatchState | undefined = start
      for (const { read, match } of fields) state &&= match(read(node), state, scope)
      return state
    },
  }
}

function compileToken(name: string, token: string): Matcher {
  return {
    inText: token,
    inFile: token,
    match: (subject, state) => {
      const node = getNode(subject)
      const isToken = node && (node.kind === name || node.kind === token) && isGritNode(node)
      return isToken ? state : undefined
    },
  }
}

/** The other nodes that a value may be taken for, as they add nothing to it. */
function listAliases(subject: MatchValue): SyntaxNode[] {
  const isWholeList = subject.kind === 'nodes' && subject.nodes === listParts(subject.owner)
  const aliases = isWholeList ? [subject.owner] : []
  const node = getNode(subject)
  if (!node) return aliases
  const { holders, lists } = getSyntax(node.language)
  if (holders.size > 0 && node.parent?.children.length === 1 && holders.has(node.parent.kind)) {
    aliases.push(node.parent)
  }
  const isBareList = lists.has(node.kind) && node.children.length === 1
  if (isBareList || isTestInParentheses(node)) {
    aliases.push(
      ...listParts(node)
        .filter(({ named }) => named)
        .slice(0, 1),
    )
  }
  return aliases
}

/** The parentheses of `if (…)` belong to the statement, so a pattern for its test looks past them. */
function isTestInParentheses(node: SyntaxNode): boolean {
  if (node.kind !== 'parenthesized_expression') return false
  return /^(?:if|while|do|switch)_(?:statement|expression)$/.test(node.parent?.kind ?? '')
}

/** `$name` alone is short for `name = $name`. A parameter can also be given by position. */
function nameArguments(
  { name: owner, args }: GritCall,
  known: readonly string[],
  what: 'field' | 'parameter',
): Map<string, GritTerm> {
  const named = new Map<string, GritTerm>()
  for (const [index, { name: given, term }] of args.entries()) {
    const short = term.kind === 'variable' ? term.name : undefined
    const byPosition = what === 'parameter' && !known.includes(short ?? '')
    const name = given ?? (byPosition ? known[index] : short)
    if (known.length === 0)
      throw createInvalidError(term.line, `"${owner}" has no ${what}s; write ${owner}().`)
    const choices = `Its ${what}s are ${known.join(', ')}.`
    if (name === undefined) {
      throw createInvalidError(
        term.line,
        `Say which ${what} of "${owner}" this is for, with "name = …". ${choices}`,
      )
    }
    if (!known.includes(name)) {
      const guess = `did you mean "${findNearestName(name, known)}"?`
      throw createInvalidError(
        term.line,
        `"${owner}" has no ${what} ${quoteExcerpt(name)}; ${guess} ${choices}`,
      )
    }
    if (named.has(name))
      throw createInvalidError(term.line, `"${name}" is given twice; join them with "and".`)
    named.set(name, term)
  }
  return named
}
