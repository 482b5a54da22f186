import type { Finding, Unchecked } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { formatCount, pluralize } from '../text/words.js'
import { formatPlace } from './places.js'

// A project rule may relate a finding to every file that it read.
const MOST_RELATED_NOTES = 10

export const LEVEL_NAMES = { error: 'error', warn: 'warning' } as const

/** `a, b, c and 12 more`. */
export function formatList(items: readonly string[], most = 5): string {
  const rest = items.length - most
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${formatCount(rest)} more` : '')
}

/** The title and the reason, for a format that has one field for both. */
export function describeFinding({ message, reason }: Finding): string {
  if (!reason || reason === message) return message
  return `${message}${/[.!?:。]$/.test(message) ? '' : ':'} ${reason}`
}

/** What a finding has to say besides its title and reason. */
export function listNotes({ related = [], notFixed }: Finding): string[] {
  const places = related.flatMap(({ file, line, message }) =>
    message ? [] : formatPlace(file, line),
  )
  const causes = related.flatMap(({ file, line, message }) =>
    message ? `See ${formatPlace(file, line)}: ${message}` : [],
  )
  return [
    ...causes.slice(0, MOST_RELATED_NOTES),
    ...(places.length > 0 ? [`See also ${formatList(places, MOST_RELATED_NOTES)}`] : []),
    ...(notFixed ? [`Not fixed: ${notFixed}`] : []),
  ]
}

export const describeUnchecked = ({ message }: Unchecked): string => `Not checked: ${message}`

/** `2 errors and 1 warning in 2 of 14 files`. Only a complete run has "No problems". */
function describeFindingCounts(report: LintReport): string {
  const { findings, files, unchecked, leftOut, stats } = report
  const linted = pluralize(files.length, 'file')
  if (findings.length === 0) {
    if (unchecked.length + leftOut.length > 0) return `${linted}, 0 findings in what was checked`
    if (files.length === 0) return 'No files to lint'
    return `No ${stats.baselined > 0 ? 'new ' : ''}problems in ${linted}`
  }
  const errors = findings.filter(({ level }) => level === 'error').length
  const counts = [
    ...(errors > 0 ? [pluralize(errors, 'error')] : []),
    ...(errors < findings.length ? [pluralize(findings.length - errors, 'warning')] : []),
  ].join(' and ')
  // A project rule may report on a folder, or on a file that was not selected.
  const flagged = new Set(findings.map(({ file }) => file))
  const selected = new Set(files)
  return [...flagged].every((file) => selected.has(file))
    ? `${counts} in ${formatCount(flagged.size)} of ${linted}`
    : `${counts}, ${linted} linted`
}

/** The verdict, and all that qualifies it. */
export function describeOutcome(report: LintReport): string[] {
  const { unchecked, leftOut, stats } = report
  return [
    `${unchecked.length > 0 ? 'Incomplete: ' : ''}${describeFindingCounts(report)}`,
    ...(unchecked.length > 0 ? [`${describeExtent(unchecked)} not checked`] : []),
    ...(leftOut.length > 0 ? [`${describeExtent(leftOut)} left out`] : []),
    ...(stats.baselined > 0 ? [`${formatCount(stats.baselined)} in the baseline`] : []),
  ]
}

/** `2 rules on 14 files`. */
export function describeExtent(work: readonly Unchecked[]): string {
  const rules = new Set(work.map(({ rule }) => rule))
  const files = new Set(work.map(({ file }) => file))
  return `${pluralize(rules.size, 'rule')} on ${pluralize(files.size, 'file')}`
}
