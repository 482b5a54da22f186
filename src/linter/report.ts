import type { Engine } from '../engine/engine.js'
import { compareFindings, type Unchecked } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import type { Collector } from '../engine/collector.js'
import { compareText } from '../text/words.js'
import type { Plan } from './plan.js'
import type { Workspace } from './workspace.js'

const EARLY_EXIT = {
  cause: 'early-exit',
  message: 'The run stopped at the first error, as --early-exit asks.',
} as const

/** Puts what was found in a stable order. */
export function createReport(
  workspace: Workspace,
  engine: Engine,
  plan: Plan,
  collector: Collector,
  exitedEarly: boolean,
): LintReport {
  const gaps = collector.gaps
    .map((gap) => (exitedEarly && gap.cause === 'interrupted' ? { ...gap, ...EARLY_EXIT } : gap))
    .sort((a, b) => compareText(a.file, b.file) || compareText(a.rule, b.rule))
  const isDeliberate = ({ cause }: Unchecked): boolean =>
    cause === 'offline' || cause === 'dry-run' || cause === 'early-exit'
  const { questions, cachedQuestions, unplacedClaims } = collector.counts

  return {
    root: workspace.root,
    files: collector.files.toSorted(compareText),
    rules: plan.job.rules.filter((rule) => collector.rules.has(rule)),
    findings: collector.findings.toSorted(compareFindings),
    unchecked: gaps.filter((gap) => !isDeliberate(gap)),
    leftOut: gaps.filter(isDeliberate),
    skipped: [...plan.skipped, ...collector.skipped].sort((a, b) => compareText(a.file, b.file)),
    fixes: [],
    warnings: [...workspace.warnings, ...[...collector.warnings].sort(compareText)],
    stats: {
      usage: engine.parts.model.usage(),
      usageByRule: Object.fromEntries(
        [...engine.usageByRule].sort(([a], [b]) => compareText(a, b)),
      ),
      excerpts: questions,
      cachedExcerpts: cachedQuestions,
      droppedQuotes: unplacedClaims,
      baselined: 0,
      projectReads: collector.projectReads.toSorted(
        (a, b) => compareText(a.rule, b.rule) || compareText(a.folder, b.folder),
      ),
      milliseconds: 0,
    },
  }
}
