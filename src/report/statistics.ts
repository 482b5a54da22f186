import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { groupBy } from '../text/group.js'
import { compareText, formatCount } from '../text/words.js'
import { formatTable } from './table.js'
import { LEVEL_NAMES } from './wording.js'

/** Each rule with its findings. The rule that has most comes first. */
export function rankRules(findings: readonly Finding[]): [string, Finding[]][] {
  return [...groupBy(findings, ({ rule }) => rule)].sort(
    ([nameA, a], [nameB, b]) => b.length - a.length || compareText(nameA, nameB),
  )
}

/** What `--statistics` prints. */
export function formatStatistics({ findings }: LintReport): string {
  if (findings.length === 0) return ''
  const rows = rankRules(findings).map(([rule, own]) => [
    formatCount(own.length),
    rule,
    [...new Set(own.map(({ level }) => LEVEL_NAMES[level]))].sort().join(', '),
    formatCount(new Set(own.map(({ file }) => file)).size),
    formatCount(own.filter(({ fixable }) => fixable).length),
  ])
  const header = ['Findings', 'Rule', 'Level', 'Files', 'Fixable']
  return `${formatTable([header, ...rows], ['right', 'left', 'left', 'right', 'right'])}\n`
}
