import { formatDuration, formatTokens } from '../report/figures.js'
import type { Progress } from '../linter/options.js'
import { formatCount, pluralize } from '../text/words.js'
import { clearStatus, isInteractive, showStatus } from './terminal.js'

// Often enough to look alive, and late enough that a cached run shows nothing.
const TICK_MILLISECONDS = 150

/** Keeps a line on the terminal up to date while `work` runs. Elsewhere it shows nothing. */
export async function runWithStatus<T>(describe: () => string, work: () => Promise<T>): Promise<T> {
  if (!isInteractive(process.stderr)) return work()
  const started = performance.now()
  const tick = (): void =>
    showStatus(`${describe()} · ${formatDuration(performance.now() - started)}`)
  const timer = setInterval(tick, TICK_MILLISECONDS).unref()
  try {
    return await work()
  } finally {
    clearInterval(timer)
    clearStatus()
  }
}

export function describeProgress(progress: Progress | undefined): string {
  if (!progress) return 'Finding files'
  const { filesDone, files, findings, usage } = progress
  const tokens = formatTokens(usage.inputTokens + usage.outputTokens)
  return [
    `Linted ${formatCount(filesDone)} of ${pluralize(files, 'file')}`,
    pluralize(findings, 'finding'),
    ...(usage.requests > 0 ? [`${pluralize(usage.requests, 'request')}, ${tokens} tokens`] : []),
  ].join(' · ')
}
