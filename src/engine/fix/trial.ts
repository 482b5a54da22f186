import type { Rule } from '../../rules/rule.js'
import { memoryTree } from '../../sources/memory-tree.js'
import type { Tree } from '../../sources/source.js'
import type { LineRange, Span } from '../../text/lines.js'
import { Document } from '../document.js'
import type { Engine } from '../engine.js'
import type { Finding } from '../finding.js'
import { type Job, lint } from '../lint.js'
import { applyEdits, type Edit, moveSpan, ordered } from './edits.js'
import { objection } from './guards.js'

/** A finding as it stands in the present text, and the one that it was before any edit. */
export interface Tracked {
  finding: Finding
  origin: Finding
}

/** A file on its way to being fixed. */
export interface Draft {
  file: Document
  findings: Tracked[]
  /** The lines that the run is narrowed to. */
  changed: readonly LineRange[] | undefined
}

export interface Attempt {
  target: Tracked
  edits: Edit[]
}

export interface Bench {
  engine: Engine
  tree: Tree
  /** The file rules. */
  rules: readonly Rule[]
  job: Pick<Job, 'filter' | 'comparison'>
}

/** Makes the edits in memory and lints the result. Gives the new draft, or the reason against it. */
export async function trial(
  { engine, tree, rules, job }: Bench,
  draft: Draft,
  attempts: readonly Attempt[],
): Promise<Draft | string> {
  const { path } = draft.file
  const edits = ordered(attempts.flatMap((attempt) => attempt.edits))
  const file = new Document({ path, text: applyEdits(draft.file.text, edits) })
  const reason = await objection(draft.file, file, edits)
  if (reason) return reason

  const changed =
    draft.changed &&
    [
      ...draft.changed.map((it) => draft.file.lines.spanOf(it)),
      ...edits.map(({ span }) => span),
    ].map((span) => file.lines.rangeOf(moveSpan(span, edits)))
  const fresh = await lint(engine, {
    tree: memoryTree(new Map([[path, file.text]]), tree),
    rules,
    paths: [path],
    filter: job.filter,
    comparison: job.comparison,
  })
  if (fresh.files.length === 0) return 'the file would be skipped after the edit'
  const fixedRules = new Set(attempts.map(({ target }) => target.finding.rule))
  // With no model, a pattern's own rewrite is still checked against all that can be run.
  const gap = fresh.gaps.find(
    ({ cause, rule }) => fixedRules.has(rule) || !['offline', 'no-model'].includes(cause),
  )
  if (gap) return `the changed code could not be checked. ${gap.message}`
  if (fresh.counts.unplacedClaims > 0)
    return 'the model objected to the changed code, with no valid quote'

  const targets = new Set(attempts.map(({ target }) => target))
  const expected = draft.findings.map((tracked) => {
    const { location } = tracked.finding
    return { tracked, span: location && moveSpan(draft.file.toSpan(location), edits) }
  })
  const others = new Set(expected.filter(({ tracked }) => !targets.has(tracked)))
  const findings: Tracked[] = []
  for (const finding of fresh.findings) {
    if (finding.file !== path || !rules.some(({ name }) => name === finding.rule)) continue
    const span = finding.location && file.toSpan(finding.location)
    const isIt = (it: (typeof expected)[number]): boolean =>
      it.tracked.finding.rule === finding.rule && meet(it.span, span)
    const known = [...others].find(isIt)
    if (!known) {
      return expected.some(isIt)
        ? 'the finding was still there after the edit'
        : `the edit brought a new finding of ${finding.rule}`
    }
    others.delete(known)
    findings.push({ finding, origin: known.tracked.origin })
  }
  return { file, findings, changed }
}

function meet(a: Span | undefined, b: Span | undefined): boolean {
  return a && b ? a.start <= b.end && b.start <= a.end : a === b
}
