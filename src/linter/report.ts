import type { Engine } from '../engine/engine.js'
import { compareFindings, type Unchecked } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import type { Tally } from '../engine/tally.js'
import { compareText } from '../text/words.js'
import type { Plan } from './plan.js'
import type { Workspace } from './workspace.js'

const EARLY_EXIT = {
  cause: 'early-exit',
  message: 'The run stopped at the first error, as --early-exit asks.',
} as const

/** Puts a tally in a stable order. */
export function reportOf(
  workspace: Workspace,
  engine: Engine,
  plan: Plan,
  tally: Tally,
  exitedEarly: boolean,
): LintReport {
  const gaps = tally.gaps
    .map((gap) => (exitedEarly && gap.cause === 'interrupted' ? { ...gap, ...EARLY_EXIT } : gap))
    .sort((a, b) => compareText(a.file, b.file) || compareText(a.rule, b.rule))
  const wasAskedFor = ({ cause }: Unchecked): boolean =>
    cause === 'offline' || cause === 'dry-run' || cause === 'early-exit'
  const { excerpts, cachedExcerpts, droppedQuotes } = tally.counts

  return {
    root: workspace.root,
    files: tally.files.toSorted(compareText),
    rules: workspace.rules.filter((rule) => tally.rules.has(rule)),
    findings: tally.findings.toSorted(compareFindings),
    unchecked: gaps.filter((gap) => !wasAskedFor(gap)),
    leftOut: gaps.filter(wasAskedFor),
    skipped: [...plan.skipped, ...tally.skipped].sort((a, b) => compareText(a.file, b.file)),
    fixes: [],
    warnings: [...workspace.warnings, ...[...tally.warnings].sort(compareText)],
    stats: {
      usage: engine.parts.model.usage(),
      usageByRule: Object.fromEntries(
        [...engine.usageByRule].sort(([a], [b]) => compareText(a, b)),
      ),
      excerpts,
      cachedExcerpts,
      droppedQuotes,
      baselined: 0,
      projectReads: tally.projectReads.toSorted(
        (a, b) => compareText(a.rule, b.rule) || compareText(a.folder, b.folder),
      ),
      milliseconds: 0,
    },
  }
}
