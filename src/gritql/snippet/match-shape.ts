import type { SyntaxNode } from '../../syntax/node.js'
import { getLeafText, listParts } from '../code/parts.js'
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
  if (shape.family !== getSyntax(node.language).getFamily(node.kind)) {
    if (shape.kind === 'branch' && standsBare(node, shape)) {
      return matchParts(shape.parts, [node], node, state, scope)
    }
    if (node.kind === getSyntax(node.language).facts.genericName) {
      const [name, first] = [node.children[0], node.children.at(-1)]
      const overlooked = first && { first, rest: state.overlooked }
      return name && matchShape(shape, name, { ...state, overlooked }, scope)
    }
    const literal = node.kind === 'literal_type' ? node.children[0] : undefined
    return literal && matchShape(shape, literal, state, scope)
  }
  if (shape.kind === 'leaf') return getLeafText(node) === shape.text ? state : undefined
  if (shape.kind === 'text') {
    const { prefix, text, start } = readLeafContent(node)
    if (prefix !== shape.prefix) return undefined
    return matchText(shape.pieces, { kind: 'slice', text, start }, state, scope)
  }
  if (node.children.length === 0) return undefined
  const skipped = findSkippedParts(shape, node, state, scope)
  if (skipped.length === 0) return matchParts(shape.parts, listParts(node), node, state, scope)
  let { overlooked } = state
  for (const first of skipped) overlooked = { first, rest: overlooked }
  const parts = listParts(node).filter((part) => !skipped.includes(part))
  return matchParts(shape.parts, parts, node, { ...state, overlooked }, scope)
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
      return bind(name, wrapNodes(nodes, owner, parts[to]?.span.start), state, scope)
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
