import type { SyntaxNode } from '../../syntax/node.js'
import { findCodeOfTokens, isValidCode } from '../code/macros.js'
import { getLeafText, isList, listParts } from '../code/parts.js'
import { getSyntax } from '../code/syntax.js'
import { wrapNode, wrapNodes, type MatchValue } from '../code/value.js'
import { matchSequence, type SequenceSlot } from '../matching/sequence.js'
import { bind, type MatchState, type VariableScope } from '../matching/state.js'
import { readLeafContent, type SnippetShape } from './shape.js'
import { REST, type TemplatePiece } from './template.js'

type Branch = SnippetShape & { kind: 'branch' }

export function matchShape(
  shape: SnippetShape,
  node: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  if (shape.kind === 'hole') return bind(shape.name, wrapNode(node), state, scope)
  const syntax = getSyntax(node.language)
  const { globalPrefix } = syntax.facts
  if (
    globalPrefix &&
    node.text.startsWith(globalPrefix) &&
    node.children[0]?.kind === globalPrefix
  ) {
    const result = matchGlobalName(shape, node, state, scope)
    if (result) return result
  }
  if (shape.family !== syntax.getFamily(node.kind)) return matchOtherKind(shape, node, state, scope)
  if (shape.kind === 'caseless') return node.text.toLowerCase() === shape.text ? state : undefined
  if (shape.kind === 'leaf') return getLeafText(node) === shape.text ? state : undefined
  if (shape.kind === 'text') {
    const { prefix, text, start } = readLeafContent(node)
    if (prefix !== shape.prefix) return undefined
    return matchText(shape.pieces, { kind: 'slice', text, start }, state, scope)
  }
  if (node.children.length === 0) return undefined
  const skipped = findSkippedParts(shape, node, state, scope)
  if (skipped.length === 0) {
    const result = matchParts(shape.parts, listParts(node), node, state, scope)
    if (result || !syntax.importLists.has(node.kind)) return result
    return matchSomeImports(shape, node, state, scope)
  }
  const passed = skipped.reduce((current, part) => overlook(part, current), state)
  const parts = listParts(node).filter((part) => !skipped.includes(part))
  return matchParts(shape.parts, parts, node, passed, scope)
}

/** Notes code that the snippet passes over, and that a rewrite must therefore not drop. */
function overlook(first: SyntaxNode | undefined, state: MatchState): MatchState {
  return first ? { ...state, overlooked: { first, rest: state.overlooked } } : state
}

/** Matches code that says what the snippet says, or more, with another kind of node. */
function matchOtherKind(
  shape: SnippetShape,
  node: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  const { extended, facts } = getSyntax(node.language)
  const { nullSafe, trailingBlock } = facts
  if (shape.kind === 'branch' && standsBare(node, shape)) {
    return matchParts(shape.parts, [node], node, state, scope)
  }
  if (extended.has(node.kind)) {
    const [name] = listParts(node)
    return name && matchShape(shape, name, overlook(node.children.at(-1), state), scope)
  }
  if (node.kind === nullSafe?.[shape.family]) {
    if (shape.kind !== 'branch') return overlook(node, state)
    // C# has the `?` as a part of its own, and the dot and the name in a further node.
    const mark = node.children.find(({ kind }) => kind === '?')
    const parts = listParts(node).flatMap((part, index) => {
      return part === mark ? [] : mark && index > 0 ? listParts(part) : part
    })
    return matchParts(shape.parts, parts, node, overlook(mark, state), scope)
  }
  if (trailingBlock && shape.kind === 'branch' && shape.family === node.parent?.kind) {
    // `run($...) { … }` also matches `run { … }`, whose name stands for a call without arguments.
    const [callee, call] = shape.parts
    const [first, suffix] = node.parent.children
    if (first !== node || suffix?.children[0]?.kind !== trailingBlock) return undefined
    const named = callee && matchShape(callee, node, state, scope)
    return named && call?.kind === 'branch'
      ? matchParts(call.parts, [], suffix, named, scope)
      : undefined
  }
  const literal = node.kind === 'literal_type' ? node.children[0] : undefined
  return literal && matchShape(shape, literal, state, scope)
}

/** Matches PHP's `\strlen` as `strlen`, and `\A\B` as `A\B`. */
function matchGlobalName(
  shape: SnippetShape,
  node: SyntaxNode,
  start: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  const [prefix, ...parts] = listParts(node)
  const state = overlook(prefix, start)
  const [only, other] = parts
  if (only && !other) return matchShape(shape, only, state, scope)
  const isName = shape.kind === 'branch' && shape.family === node.kind
  return isName ? matchParts(shape.parts, parts, node, state, scope) : undefined
}

/** Matches `from a import b` in `from a import c, b`, and Go's `import "a"` in a group. */
function matchSomeImports(
  shape: Branch,
  node: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  const parts = listParts(node)
  const headLength = parts.findIndex(({ kind }) => kind === 'import') + 1
  const items = parts.slice(headLength).flatMap((part) => (isList(part) ? listParts(part) : part))
  const kept = shape.parts.slice(headLength).flatMap((own) => {
    return items.find((item) => matchShape(own, item, state, scope)) ?? []
  })
  const others = items.filter((item) => !kept.includes(item))
  const passed = others.reduce((current, item) => overlook(item, current), state)
  return matchParts(shape.parts, [...parts.slice(0, headLength), ...kept], node, passed, scope)
}

/** `x => …` lacks the nodes around the x of `(x) => …`, and `any(a for …)` its list of arguments. */
function standsBare(node: SyntaxNode, { family }: Branch): boolean {
  if (family !== 'formal_parameters' && family !== 'required_parameter') {
    return getSyntax(node.language).facts.bareItems?.[family] === node.kind
  }
  return node.kind === 'identifier' && node.parent?.field('parameter') === node
}

/** The types and modifiers that the code has, and that the snippet leaves out. */
function findSkippedParts(
  shape: Branch,
  node: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): SyntaxNode[] {
  const syntax = getSyntax(node.language)
  const skipped: SyntaxNode[] = []
  const parts = listParts(node)
  for (const index of indexOptionalParts(node)) {
    const part = parts[index]
    if (!part) continue
    const family = syntax.getFamily(part.kind)
    const wanted = shape.parts.filter((own) => own.family === family)
    const given = parts.filter(({ kind }) => syntax.getFamily(kind) === family)
    // Of several modifiers or decorators, those count that the snippet has.
    const isWanted = (own: SnippetShape): boolean => Boolean(matchShape(own, part, state, scope))
    if (wanted.length >= given.length || wanted.some(isWanted)) continue
    skipped.push(part)
    const type = parts[index + 1]
    if (type && syntax.isTypeMarker(node.kind, family)) skipped.push(type)
  }
  // A variable that takes a list leaves nothing over.
  const takesAll = shape.parts.some((own) => own.kind === 'hole' && own.takes === 'list')
  if (takesAll && syntax.facts.innerLists?.[node.kind]) return skipped
  if (syntax.withOptionalEnd.has(node.kind)) skipped.push(...parts.slice(shape.parts.length))
  const field = shape.hasOptionalField ? undefined : syntax.facts.optionalFields?.[node.kind]
  const inField = field && node.field(field)
  return inField ? [...skipped, inField] : skipped
}

const knownOptionalParts = new WeakMap<SyntaxNode, number[]>()

/** A function is tried again for each name within it, so the answer is kept. */
function indexOptionalParts(node: SyntaxNode): number[] {
  let indexes = knownOptionalParts.get(node)
  if (indexes) return indexes
  const syntax = getSyntax(node.language)
  indexes = listParts(node).flatMap(({ kind }, index) => {
    const family = syntax.getFamily(kind)
    return syntax.isOptional(node.kind, family) || syntax.isTypeMarker(node.kind, family)
      ? index
      : []
  })
  knownOptionalParts.set(node, indexes)
  return indexes
}

export function matchParts(
  shapes: readonly SnippetShape[],
  parts: readonly SyntaxNode[],
  owner: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  if (shapes.every((shape) => takesOnePart(shape, owner))) {
    if (shapes.length !== parts.length) return undefined
    let current: MatchState | undefined = state
    for (let index = 0; current && index < parts.length; index++) {
      const [shape, part] = [shapes[index], parts[index]]
      current = shape && part && matchPart(shape, part, index, owner, current, scope)
    }
    return current
  }
  const slots = shapes.map((shape) => createSlot(shape, owner, scope))
  return matchSequence(slots, parts, state, scope)
}

function takesOnePart(shape: SnippetShape, owner: SyntaxNode): boolean {
  if (shape.kind === 'hole') return shape.takes === 'one'
  return !getSyntax(owner.language).isOmissible(owner.kind, shape.family)
}

function matchPart(
  shape: SnippetShape,
  part: SyntaxNode,
  index: number,
  owner: SyntaxNode,
  state: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  // JavaScript's keys are the same with or without quotes.
  if (index === 0 && shape.kind === 'leaf' && isPropertyKey(part, owner)) {
    return getLeafText(part) === shape.text ? state : undefined
  }
  return matchShape(shape, part, state, scope)
}

function createSlot(
  shape: SnippetShape,
  owner: SyntaxNode,
  scope: VariableScope,
): SequenceSlot<SyntaxNode> {
  if (shape.kind === 'hole' && shape.takes !== 'one' && shape.takes !== 'optional') {
    const { name, takes } = shape
    const take: SequenceSlot<SyntaxNode>['take'] = (parts, from, to, state) => {
      if (name === REST) return state
      const isItem = [parts[from - 1], parts[to]].every((part) => !part || part.kind === ',')
      if (takes === 'item' && !isItem) return undefined
      const nodes = parts.slice(from, to)
      if (takes !== 'list' && nodes.some(({ kind }) => kind === ',')) return undefined
      const code = findCodeOfTokens(owner, nodes)
      // In `a == b && c`, `$x == $y` must not take `b && c`.
      if (takes === 'tokens' && !code && isValidCode(owner)) return undefined
      return bind(name, wrapNodes(code ?? nodes, owner, parts[to]?.span.start), state, scope)
    }
    return { least: takes === 'list' ? 0 : 1, most: Infinity, take }
  }
  const take: SequenceSlot<SyntaxNode>['take'] = (parts, from, to, state) => {
    const part = to > from ? parts[from] : undefined
    if (part) return matchPart(shape, part, from, owner, state, scope)
    if (shape.kind === 'hole') return bind(shape.name, wrapNode(undefined), state, scope)
    return shape.kind === 'branch' ? matchParts(shape.parts, [], owner, state, scope) : undefined
  }
  return { least: takesOnePart(shape, owner) ? 1 : 0, most: 1, take }
}

function isPropertyKey({ language }: SyntaxNode, owner: SyntaxNode): boolean {
  return owner.kind.startsWith('pair') && getSyntax(language).names.has('property_identifier')
}

/** Each variable takes the text up to the next piece of code. The last piece ends the text. */
export function matchText(
  pieces: readonly TemplatePiece[],
  subject: MatchValue & { kind: 'slice' | 'text' },
  start: MatchState,
  scope: VariableScope,
): MatchState | undefined {
  const { text } = subject
  let state: MatchState | undefined = start
  let at = 0
  for (const [index, piece] of pieces.entries()) {
    if (!state) return undefined
    if (typeof piece === 'string') {
      if (!text.startsWith(piece, at)) return undefined
      at += piece.length
      continue
    }
    const next = pieces[index + 1] ?? ''
    const stop = typeof next === 'string' ? next : ''
    const isLast = index + (stop === '' ? 1 : 2) === pieces.length
    const end = isLast ? text.length - stop.length : text.indexOf(stop, at)
    if (end < at) return undefined
    const taken = text.slice(at, end)
    const value: MatchValue =
      subject.kind === 'slice'
        ? { kind: 'slice', text: taken, start: subject.start + at }
        : { kind: 'text', text: taken }
    if (piece.name !== REST) state = bind(piece.name, value, state, scope)
    at = end
  }
  return at === text.length ? state : undefined
}
