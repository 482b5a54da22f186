import type { SyntaxNode } from '../../syntax/node.js'
import { spanContains } from '../../text/lines.js'
import { listItems, getNode, wrapNode, getSpan, type MatchValue } from '../code/value.js'
import { isMet, NO_REQUIREMENT } from './requirement.js'
import { combine, chooseSearchKind } from './logic.js'
import {
  countStep,
  getBinding,
  type MatchFunction,
  type Matcher,
  type VariableScope,
  type MatchState,
} from './state.js'
import {
  walkAncestors,
  findAncestors,
  walkDescendants,
  findDescendants,
  walkNeighbours,
} from './traverse.js'

/** Nodes nest, so a scan of each one's text would take quadratic time without this bound. */
const MAX_SCANNED_LENGTH = 2000

/** The text rules out most nodes more cheaply than their children do. */
export function mayMatch({ inText }: Matcher, node: SyntaxNode): boolean {
  if (inText === undefined || inText === NO_REQUIREMENT) return true
  const { start, end } = node.span
  return end - start > MAX_SCANNED_LENGTH || isMet(inText, node.text)
}

function createNodeTest(
  matcher: Matcher,
  scope: VariableScope,
): (node: SyntaxNode, state: MatchState) => MatchState | undefined {
  return (node, state) => {
    countStep(scope.run)
    return mayMatch(matcher, node) ? matcher.match(wrapNode(node), state, scope) : undefined
  }
}

/**
 * Remembers for each node whether a pattern without variables matches it. Each match of a file may
 * ask about the same node, as in `$program <: contains …`, and would otherwise search it anew.
 */
export function rememberMatches(match: MatchFunction): MatchFunction {
  const known = new WeakMap<SyntaxNode, boolean>()
  return (subject, state, scope) => {
    if (subject.kind !== 'node') return match(subject, state, scope)
    const holds = known.get(subject.node) ?? match(subject, state, scope) !== undefined
    known.set(subject.node, holds)
    return holds ? state : undefined
  }
}

export function createContainsMatch(inner: Matcher, until: Matcher | undefined): MatchFunction {
  const match: MatchFunction = (subject, state, scope) => {
    const kind = chooseSearchKind(scope)
    if (subject.kind === 'absent') return undefined
    if (subject.kind !== 'node') {
      const items = listItems(subject)
      if (!items) return inner.match(subject, state, scope)
      return combine(kind, items, state, (item, current) => match(item, current, scope))
    }
    if (!mayMatch(inner, subject.node)) return undefined
    const stops =
      until && ((node: SyntaxNode) => Boolean(createNodeTest(until, scope)(node, state)))
    const nodes =
      inner.kinds && !stops
        ? findDescendants(scope.run.tree, subject.node, inner.kinds)
        : walkDescendants(subject.node, stops)
    return combine(kind, nodes, state, createNodeTest(inner, scope))
  }
  return match
}

export function createWithinMatch(outer: Matcher, until: Matcher | undefined): MatchFunction {
  return (subject, state, scope) => {
    const span = getSpan(subject)
    if (!span) return undefined
    const { tree } = scope.run
    if (outer.kinds && !until) {
      const nodes = findAncestors(tree, span, getNode(subject), outer.kinds)
      return combine('or', nodes, state, createNodeTest(outer, scope))
    }
    for (const node of walkAncestors(findEnclosingNode(subject, tree.root))) {
      const result = createNodeTest(outer, scope)(node, state)
      if (result) return result
      if (until && createNodeTest(until, scope)(node, state)) break
    }
    return undefined
  }
}

/** `within $body` asks about the place that `$body` holds, not about code that looks the same. */
export function createWithinVariableMatch(name: string, otherwise: MatchFunction): MatchFunction {
  return (subject, state, scope) => {
    const held = getBinding(name, state, scope)
    if (held?.kind === 'absent') return undefined
    const outer = held && getSpan(held)
    if (!outer) return otherwise(subject, state, scope)
    const span = getSpan(subject)
    return span && spanContains(outer, span) ? state : undefined
  }
}

export function createNeighbourMatch(neighbour: Matcher, direction: 1 | -1): MatchFunction {
  return (subject, state, scope) => {
    const node =
      subject.kind === 'nodes' ? subject.nodes.at(direction > 0 ? -1 : 0) : getNode(subject)
    return (
      node &&
      combine('or', walkNeighbours(node, direction), state, createNodeTest(neighbour, scope))
    )
  }
}

/** The smallest node that holds the value. */
function findEnclosingNode(value: MatchValue, root: SyntaxNode): SyntaxNode {
  const known = getNode(value) ?? (value.kind === 'nodes' ? value.owner : undefined)
  if (known) return known
  const span = getSpan(value) ?? root.span
  for (let node = root; ;) {
    const child = node.children.find((part) => spanContains(part.span, span))
    if (!child) return node
    node = child
  }
}
