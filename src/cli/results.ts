import path from 'node:path'
import type { LintReport } from '../engine/result.js'
import { build } from '../linter/build.js'
import { type Format, formatReport } from '../report/format.js'
import { formatStatistics } from '../report/statistics.js'
import { findRepositoryRoot } from '../sources/repository.js'
import { writeAtomically } from '../sources/write.js'
import { getErrorCode, getErrorMessage } from '../text/problem.js'
import type { Invocation } from './flags.js'
import { logMessage, wantsColor, writeStderr, writeStdout } from './terminal.js'

/** Prints and writes the report in each format that was asked for. Gives `false` if a file could not be written. */
export async function writeResults(
  report: LintReport,
  { flags, outputs }: Invocation,
  cwd: string,
): Promise<boolean> {
  const settings = {
    cwd,
    version: build.version,
    repositoryRoot: findRepositoryRoot(report.root),
    onOmission: (message: string) => logMessage(`Warning: ${message}`),
  }
  const printed = outputs.filter(({ file }) => file === undefined).map(({ format }) => format)
  // A program may be waiting for its format on stdout. What is meant for people then goes to stderr.
  const isStdoutFree = printed.every((format) => format === 'stylish')
  // The diff has stdout to itself, so that it can be piped.
  const [stream, write] =
    flags.fixDryRun && isStdoutFree ? [process.stderr, writeStderr] : [process.stdout, writeStdout]
  const print = (format: Format): void =>
    write(formatReport(report, format, { ...settings, color: wantsColor(stream, flags.color) }))

  if (flags.fixDryRun) await printDiff(report, cwd, isStdoutFree ? writeStdout : writeStderr)
  for (const format of printed) if (format !== 'stylish' || !flags.statistics) print(format)
  if (flags.statistics) (isStdoutFree ? write : writeStderr)(formatStatistics(report))

  if (outputs.some(({ format }) => format === 'gitlab') && (flags.staged ?? flags.since)) {
    logMessage(
      'Warning: GitLab shows the findings that a report lacks as fixed. Write the gitlab report from a run without --since or --staged.',
    )
  }

  let isWritten = true
  for (const { format, file } of outputs) {
    if (file === undefined) continue
    const text = formatReport(report, format, { ...settings, color: false, standalone: true })
    try {
      await writeAtomically(path.resolve(cwd, file), text)
    } catch (error) {
      if (isWritten && printed.length === 0) print('stylish')
      const cause = getErrorCode(error) ?? getErrorMessage(error)
      logMessage(`${file}  It cannot be written (${cause}); check the path.`)
      isWritten = false
    }
  }
  return isWritten
}

async function printDiff(
  report: LintReport,
  cwd: string,
  write: (patch: Uint8Array) => void,
): Promise<void> {
  const { createFixDiff } = await import('./fix-diff.js')
  const { patch, warnings } = await createFixDiff(report, cwd)
  write(patch)
  for (const warning of warnings) logMessage(`Warning: ${warning}`)
}
