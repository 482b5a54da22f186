import type { SyntaxTree } from '../syntax/tree.js'
import { type Span, compareOuterFirst } from '../text/lines.js'
import { wrapNode } from './code/value.js'
import type { Pattern } from './compile.js'
import { runWithDeadline } from './matching/deadline.js'
import { mayMatch } from './matching/search.js'
import { assign, START, TOO_DEEP, type VariableScope } from './matching/state.js'
import { listNodesOfKinds, walkDescendants } from './matching/traverse.js'
import { createEdits } from './rewrite/edits.js'
import type { RewriteEdit } from './rewrite/statements.js'

export interface Match {
  span: Span
  /** Sorted and disjoint. Empty when there is no rewrite, or none that is safe. */
  edits: RewriteEdit[]
}

// A search may take a few seconds on any file, and longer in step with a large one. The built-in
// patterns use less than a hundredth of these budgets.
const STEPS = { base: 3_000_000, perCharacter: 50 }
const REGEX_MILLISECONDS = { base: 3000, perCharacter: 1 / 50 }

/** Sorted, outer before inner. Throws when the pattern is too slow or too deep for this file. */
export function matchPattern(pattern: Pattern, tree: SyntaxTree, path: string): Match[] {
  const { matcher, uses } = pattern
  const { length } = tree.text
  const exhaustive = uses.has('rewrite') || uses.has('assignment')
  const nodes = matcher.kinds
    ? listNodesOfKinds(tree, matcher.kinds)
    : [...walkDescendants(tree.root)]
  let matches: Match[] = []
  const search = (riskLeft: number): void => {
    const stepsLeft = STEPS.base + STEPS.perCharacter * length
    const run = { tree, path, exhaustive, riskLeft, stepsLeft, startTime: performance.now() }
    const scope: VariableScope = { run, caller: undefined, depth: 0, parameters: new Map() }
    const deletions = new Map<object, number>()
    matches = []
    for (const node of nodes) {
      if (!mayMatch(matcher, node)) continue
      const subject = wrapNode(node)
      const start = uses.has('match variable') ? assign('match', subject, START, scope) : START
      const state = matcher.match(subject, start, scope)
      if (state)
        matches.push({ span: { ...node.span }, edits: createEdits(state, tree, deletions) })
    }
  }
  try {
    runWithDeadline(
      pattern,
      REGEX_MILLISECONDS.base + REGEX_MILLISECONDS.perCharacter * length,
      search,
    )
  } catch (error) {
    throw error instanceof RangeError ? new Error(TOO_DEEP, { cause: error }) : error
  }
  return matches.sort(compareOuterFirst).filter((match, index) => {
    const previous = matches[index - 1]
    return !previous || compareOuterFirst(previous, match) !== 0
  })
}
