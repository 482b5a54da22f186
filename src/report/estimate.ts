import type { LintReport } from '../engine/result.js'
import type { Usage } from '../model/model.js'
import { makePrintableLine } from '../text/printable.js'
import { compareText, formatCount, pluralize } from '../text/words.js'
import { formatCost, formatShare, formatTokens } from './figures.js'
import { formatTable } from './table.js'

/** One request that verifies a candidate. */
export interface VerificationEstimate {
  model: string
  tokens: number
  cost: number | null
}

/** What `--dry-run` prints: the rules that use most tokens come first. One pass has no `verification`. */
export function formatEstimate(
  { files, stats }: LintReport,
  verification?: VerificationEstimate,
): string {
  const { usage, usageByRule, excerpts, cachedExcerpts } = stats
  const countTokens = ({ inputTokens, outputTokens }: Usage): number => inputTokens + outputTokens
  const closing = [
    `Dry run of ${pluralize(files.length, 'file')}: ${pluralize(usage.requests, 'request')}, ` +
      `about ${formatTokens(countTokens(usage))} tokens, ${formatCost(usage.cost)}`,
    ...(excerpts > 0 ? [`${formatShare(cachedExcerpts, excerpts)} cached`] : []),
    'nothing was sent',
  ].join(' · ')
  if (usage.requests === 0) return `${closing}\n`

  const rules = Object.entries(usageByRule).sort(
    ([nameA, a], [nameB, b]) => countTokens(b) - countTokens(a) || compareText(nameA, nameB),
  )
  const table = formatTable(
    [
      ['Rule', 'Requests', 'Tokens in', 'Tokens out', 'Cost'],
      ...rules.map(([name, share]) => toRow(name, share)),
      toRow('Total', usage),
    ],
    ['left', 'right', 'right', 'right', 'right'],
  )
  const shared = rules.reduce((sum, [, { requests }]) => sum + requests, 0) > usage.requests
  const lines = [
    ...(shared ? ['A request that serves several rules counts for each of them.'] : []),
    ...(verification
      ? describeVerification(verification, usage.requests)
      : ['One pass judges the code, so verification adds nothing.']),
    ...(usage.cost === null ? ["For a cost, set the model's price in llmOptions.prices."] : []),
    closing,
  ]
  return `${table}\n${lines.join('\n')}\n`
}

function describeVerification(
  { model, tokens, cost }: VerificationEstimate,
  requests: number,
): string[] {
  const describeUsage = (count: number): string =>
    `about ${formatTokens(tokens * count)} tokens, ${formatCost(cost === null ? null : cost * count)}`
  return [
    `Verification by ${makePrintableLine(model)} is not counted.`,
    `Each suspected finding may add a request of ${describeUsage(1)}.`,
    ...(requests > 1 ? [`One for each request above would add ${describeUsage(requests)}.`] : []),
  ]
}

function toRow(name: string, { requests, inputTokens, outputTokens, cost }: Usage): string[] {
  const dollars = cost === null ? 'unknown' : formatCost(cost)
  return [
    name,
    formatCount(requests),
    formatTokens(inputTokens),
    formatTokens(outputTokens),
    dollars,
  ]
}
