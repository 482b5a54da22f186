import picocolors from 'picocolors'
import type { LintReport, LintStats } from '../engine/result.js'
import type { Skipped } from '../sources/source.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { formatCount, pluralize } from '../text/words.js'
import { listAdvice, type NextSteps } from './advice.js'
import { formatDuration, formatShare, formatUsage } from './figures.js'
import { summarizeGaps } from './gaps.js'
import { groupBy } from '../text/group.js'
import { formatPlace, rebaseReport } from './places.js'
import { clip } from './width.js'
import { formatList, describeOutcome } from './wording.js'

// More than a screen of warnings would push the findings out of sight.
const MOST_WARNINGS = 20
// A server may answer with a whole page, which must not fill the screen.
const LONGEST_MESSAGE = 2000

interface SummaryOptions {
  cwd: string
  color: boolean
  /** Adds requests, cost and time. */
  stats: boolean
  /** Adds advice on the findings, for a person at the command line. */
  nextSteps?: NextSteps
}

/** All that a run has to say besides its findings. */
export function formatSummary(
  original: LintReport,
  { cwd, color, stats, nextSteps }: SummaryOptions,
): string {
  const { bold, dim, green, red, yellow } = picocolors.createColors(color)
  const report = rebaseReport(cwd, original)
  const { findings, unchecked, leftOut, warnings } = report

  const notes = [
    ...limitWarnings(warnings).map(
      (warning) => `${yellow('Warning:')} ${formatParagraph(warning)}`,
    ),
    ...[...describeSkipped(report.skipped), ...describeModelWork(report.stats)].map(dim),
    ...(nextSteps ? listAdvice(findings, nextSteps) : []),
    ...summarizeGaps(leftOut).flatMap(({ message, rules }) => [
      `${yellow('Left out:')} ${formatParagraph(message)}`,
      `  Rules: ${rules}`,
    ]),
    ...summarizeGaps(unchecked).flatMap(({ message, rules, files }) => [
      `${red('Not checked:')} ${formatParagraph(message)}`,
      `  Rules: ${rules}`,
      `  Files: ${files}`,
    ]),
  ]
  const failed = unchecked.length > 0 || findings.some(({ level }) => level === 'error')
  const paint = failed ? red : findings.length + leftOut.length > 0 ? yellow : green
  const closing = [
    bold(paint(describeOutcome(report).join(' · '))),
    ...(stats ? listFigures(report.stats).map(dim) : []),
  ].join(dim(' · '))
  return `${notes.length > 0 ? `${notes.join('\n')}\n\n` : ''}${closing}\n`
}

function formatParagraph(text: string): string {
  return makePrintable(
    clip(text, LONGEST_MESSAGE).trim().replaceAll('\r\n', '\n').replaceAll('\n', '\n  '),
  )
}

function limitWarnings(warnings: readonly string[]): string[] {
  const distinct = [...new Set(warnings)]
  const rest = distinct.length - MOST_WARNINGS
  if (rest <= 1) return distinct
  return [...distinct.slice(0, MOST_WARNINGS), `${formatCount(rest)} more are not shown.`]
}

function describeSkipped(skipped: readonly Skipped[]): string[] {
  return [...groupBy(skipped, ({ reason }) => reason)].map(([reason, group]) => {
    const files = group.map(({ file }) => formatPlace(file))
    return `Skipped ${pluralize(files.length, 'file')} (${reason}): ${formatList(files, 3)}`
  })
}

function describeModelWork({ droppedQuotes, projectReads }: LintStats): string[] {
  const notes = [...groupBy(projectReads, ({ rule }) => rule)].map(([rule, reads]) => {
    const read = reads.reduce((sum, { filesRead }) => sum + filesRead, 0)
    const all = reads.reduce((sum, { files }) => sum + files, 0)
    const where = reads.length > 1 ? ` in ${pluralize(reads.length, 'package')}` : ''
    return makePrintableLine(
      `${rule} read ${formatCount(read)} of ${pluralize(all, 'file')}${where}.`,
    )
  })
  if (droppedQuotes === 0) return notes
  const dropped = pluralize(droppedQuotes, 'finding')
  return [
    ...notes,
    `The model proposed ${dropped} with a quote that is not in the code it was shown.`,
  ]
}

function listFigures({ usage, excerpts, cachedExcerpts, milliseconds }: LintStats): string[] {
  return [
    usage.requests > 0 ? formatUsage(usage) : '0 requests',
    ...(excerpts > 0 ? [`${formatShare(cachedExcerpts, excerpts)} cached`] : []),
    formatDuration(milliseconds),
  ]
}
