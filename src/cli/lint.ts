import { buffer } from 'node:stream/consumers'
import type { LintReport } from '../engine/result.js'
import { runLint } from '../linter/lint.js'
import type { Progress, RunOptions } from '../linter/options.js'
import type { Input } from '../linter/plan.js'
import { addAllPackageRules, type Workspace } from '../linter/workspace.js'
import { formatSummary } from '../report/summary.js'
import { GptlintError } from '../text/problem.js'
import { pluralize } from '../text/words.js'
import type { Invocation } from './flags.js'
import { describeProgress, runWithStatus } from './progress.js'
import { writeResults } from './results.js'
import { requireRule } from './rule-lookup.js'
import { logMessage, wantsColor, writeStderr } from './terminal.js'

/** Gives the exit code. */
export async function runLintMode(
  workspace: Workspace,
  invocation: Invocation,
  options: RunOptions,
): Promise<number> {
  const { flags } = invocation
  const { dryRun, debugStats } = workspace.config.linterOptions
  // Under --rules the other rules are not loaded, so their names cannot be checked.
  if (flags.rule && !flags.rules) {
    const whole = await addAllPackageRules(workspace)
    for (const { name } of flags.rule) requireRule(whole, name)
  }
  const input = await readInput(invocation)
  let progress: Progress | undefined
  const full = await runWithStatus(
    () => describeProgress(progress),
    () => runLint(workspace, input, { ...options, onProgress: (it) => (progress = it) }),
  )
  if (dryRun) return (await import('./dry-run.js')).printEstimate(full, workspace.config)

  const errors = full.findings.filter(({ level }) => level === 'error')
  // The time of a single run includes the start of the process, which the user waited for too.
  const milliseconds = flags.watch ? full.stats.milliseconds : performance.now()
  const stats = { ...full.stats, milliseconds }
  const report = { ...full, findings: flags.quiet ? errors : full.findings, stats }
  const isWritten = await writeResults(report, invocation, options.cwd)
  if (options.fix) logMessage(describeFixes(report, options.fix === true))
  writeStderr(
    formatSummary(report, {
      cwd: options.cwd,
      color: wantsColor(process.stderr, flags.color),
      stats: debugStats,
      nextSteps: {
        canFix: !options.fix && !flags.stdin,
        // What a change brought in is new, and a baseline is for what is old.
        canUpdateBaseline: !flags.stdin && !flags.staged && flags.since === undefined,
      },
    }),
  )

  const warnings = full.findings.length - errors.length
  const { maxWarnings = -1 } = flags
  const hasTooMany = maxWarnings >= 0 && warnings > maxWarnings
  if (hasTooMany) {
    logMessage(`${pluralize(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.`)
  }
  if (report.unchecked.length > 0 || !isWritten) return 2
  return errors.length > 0 || hasTooMany ? 1 : 0
}

async function readInput({ args, flags }: Invocation): Promise<Input> {
  if (!flags.stdin) return { args }
  if (args.length > 0) {
    throw new GptlintError('--stdin takes no paths; name the text with --stdin-filename.')
  }
  const content = await buffer(process.stdin)
  return { args, text: { path: flags.stdinFilename ?? 'stdin.ts', content } }
}

function describeFixes({ fixes }: LintReport, isWritten: boolean): string {
  const count = pluralize(
    fixes.reduce((sum, { fixed }) => sum + fixed, 0),
    'finding',
  )
  return `${isWritten ? 'Fixed' : '--fix would fix'} ${count} in ${pluralize(fixes.length, 'file')}.`
}
