import path from 'node:path'
import { buffer } from 'node:stream/consumers'
import type { LintReport } from '../engine/result.js'
import { formatReport } from '../library.js'
import { formatEstimate } from '../report/estimate.js'
import { formatSummary } from '../report/summary.js'
import { runLint } from '../linter/lint.js'
import type { Progress, RunOptions } from '../linter/options.js'
import type { Input } from '../linter/plan.js'
import type { Workspace } from '../linter/workspace.js'
import { writeAtomically } from '../sources/write.js'
import { codeOf, GptlintError, messageOf } from '../text/problem.js'
import { plural } from '../text/words.js'
import type { Invocation } from './flags.js'
import { describeProgress, runWithStatus } from './progress.js'
import { writeStdout, logMessage, writeStderr, wantsColor } from './terminal.js'

/** Gives the exit code. */
export async function runLintMode(
  workspace: Workspace,
  invocation: Invocation,
  options: RunOptions,
): Promise<number> {
  const { flags } = invocation
  const { dryRun, debugStats } = workspace.config.linterOptions
  const input = await readInput(invocation)
  let progress: Progress | undefined
  const full = await runWithStatus(
    () => describeProgress(progress),
    () => runLint(workspace, input, { ...options, onProgress: (it) => (progress = it) }),
  )

  const errors = full.findings.filter(({ level }) => level === 'error')
  // The time of a single run includes the start of the process, which the user waited for too.
  const stats = {
    ...full.stats,
    milliseconds: flags.watch ? full.stats.milliseconds : performance.now(),
  }
  const report = { ...full, findings: flags.quiet ? errors : full.findings, stats }
  const style = { cwd: options.cwd, color: wantsColor(process.stderr, flags.color) }
  if (dryRun) {
    for (const warning of report.warnings) logMessage(`Warning: ${warning}`)
    writeStdout(formatEstimate(report))
    for (const message of new Set(report.unchecked.map((it) => it.message)))
      logMessage(`Not counted: ${message}`)
    return report.unchecked.length > 0 ? 2 : 0
  }

  const isWritten = await writeResults(report, invocation, options.cwd)
  if (options.fix) logMessage(describeFixes(report, options.fix === true))
  writeStderr(formatSummary(report, { ...style, stats: debugStats }))
  const warnings = full.findings.length - errors.length
  const { maxWarnings = -1 } = flags
  const hasTooMany = maxWarnings >= 0 && warnings > maxWarnings
  if (hasTooMany)
    logMessage(`${plural(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.`)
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

/** Gives `false` if a file could not be written. */
async function writeResults(
  report: LintReport,
  { flags, outputs }: Invocation,
  cwd: string,
): Promise<boolean> {
  const printed = outputs.filter(({ file }) => file === undefined)
  // The diff has stdout to itself, so that it can be piped, unless a program waits for a format there.
  const diffHasStdout = flags.fixDryRun && printed.every(({ format }) => format === 'stylish')
  if (flags.fixDryRun) {
    const { formatDiff } = await import('../report/diff.js')
    const write = diffHasStdout ? writeStdout : writeStderr
    write(formatDiff(report, cwd))
  }
  for (const { format } of printed) {
    const [stream, write] = diffHasStdout
      ? [process.stderr, writeStderr]
      : [process.stdout, writeStdout]
    write(
      formatReport(report, format, { cwd, color: wantsColor(stream, flags.color), summary: false }),
    )
  }

  let isWritten = true
  for (const { format, file } of outputs) {
    if (file === undefined) continue
    try {
      await writeAtomically(path.resolve(cwd, file), formatReport(report, format, { cwd }))
    } catch (error) {
      if (isWritten && printed.length === 0)
        writeStdout(formatReport(report, 'stylish', { cwd, summary: false }))
      logMessage(
        `${file}  It cannot be written (${codeOf(error) ?? messageOf(error)}); check the path.`,
      )
      isWritten = false
    }
  }
  return isWritten
}

function describeFixes({ fixes }: LintReport, isWritten: boolean): string {
  const count = plural(
    fixes.reduce((sum, { fixed }) => sum + fixed, 0),
    'finding',
  )
  return `${isWritten ? 'Fixed' : '--fix would fix'} ${count} in ${plural(fixes.length, 'file')}.`
}

export { runLintMode as lintMode }
