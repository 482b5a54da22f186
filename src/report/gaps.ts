import type { Unchecked } from '../engine/finding.js'
import { makePrintableLine } from '../text/printable.js'
import { compareText, formatCount, pluralize } from '../text/words.js'
import { groupBy } from '../text/group.js'
import { formatPlace } from './places.js'
import { describeExtent, formatList } from './wording.js'

// GitHub shows ten error annotations for a step, and findings should get some of them.
const MOST_GAPS = 8

/** Work that was not done for one reason, however many rules and files it struck. */
export interface GapSummary {
  message: string
  /** `2 rules on 14 files`. */
  extent: string
  /** `no-sleep (14), no-any (3)`: the first few, each with its number of files. */
  rules: string
  /** The first few. */
  files: string
  firstFile: string
}

/** The widest first. Past a few reasons, the last gap stands for all the rest. */
export function summarizeGaps(work: readonly Unchecked[]): GapSummary[] {
  const groups = [...groupBy(work, ({ message }) => message)].sort(
    ([, a], [, b]) => b.length - a.length,
  )
  const shown = groups.length > MOST_GAPS ? MOST_GAPS - 1 : MOST_GAPS
  const gaps = groups.slice(0, shown).map(([message, group]) => summarizeGap(message, group))
  const rest = groups.slice(shown).map(([, group]) => group)
  if (rest.length === 0) return gaps
  const message = `${pluralize(rest.length, 'other reason')}; --format json gives each.`
  return [...gaps, summarizeGap(message, rest.flat())]
}

export function describeGap(label: string, { message, extent, rules, files }: GapSummary): string {
  return `${label} (${extent}): ${message}\nRules: ${rules}\nFiles: ${files}`
}

function summarizeGap(message: string, work: readonly Unchecked[]): GapSummary {
  const listFiles = (group: readonly Unchecked[]): string[] => [
    ...new Set(group.map(({ file }) => file)),
  ]
  const rules = [...groupBy(work, ({ rule }) => rule)]
    .sort(([a], [b]) => compareText(a, b))
    .map(([rule, group]) => `${makePrintableLine(rule)} (${formatCount(listFiles(group).length)})`)
  const files = listFiles(work).map((file) => formatPlace(file))
  return {
    message,
    extent: describeExtent(work),
    rules: formatList(rules, 8),
    files: formatList(files),
    firstFile: work[0]?.file ?? '.',
  }
}
