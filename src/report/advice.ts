import type { Finding } from '../engine/finding.js'
import { makePrintableLine } from '../text/printable.js'
import { formatCount, pluralize } from '../text/words.js'
import { rankRules } from './statistics.js'

// At six lines each, this many findings fill several screens, and nobody reads them in order.
const MANY_FINDINGS = 20
const MOST_NAMED_RULES = 3

/** Which next steps are open to the run: a text from stdin, for one, cannot be fixed in place. */
export interface NextSteps {
  canFix: boolean
  canUpdateBaseline: boolean
}

/** What to do about the findings, one step to a line. */
export function listAdvice(findings: readonly Finding[], steps: NextSteps): string[] {
  const areMany = findings.length >= MANY_FINDINGS
  return [
    ...(areMany ? [describeTopRules(findings)] : []),
    ...(steps.canFix ? describeFixable(findings) : []),
    ...(areMany && steps.canUpdateBaseline
      ? ['To accept these findings and fail only on new ones, run with --update-baseline.']
      : []),
  ]
}

function describeTopRules(findings: readonly Finding[]): string {
  const ranked = rankRules(findings)
  const named = ranked
    .slice(0, MOST_NAMED_RULES)
    .map(([rule, own]) => `${rule} (${formatCount(own.length)})`)
  const more = ranked.length > named.length ? ' --statistics counts every rule.' : ''
  return makePrintableLine(`Most findings: ${named.join(', ')}.${more}`)
}

function describeFixable(findings: readonly Finding[]): string[] {
  const fixable = findings.filter((finding) => finding.fixable)
  if (fixable.length === 0) return []
  const byModel = fixable.filter((finding) => finding.fixable === 'model').length
  const share = byModel < fixable.length ? `${formatCount(byModel)} of them ` : ''
  const how = byModel > 0 ? `, ${share}by asking the model` : ''
  return [`${pluralize(fixable.length, 'finding')} can be fixed with --fix${how}.`]
}
