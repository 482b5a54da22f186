import type { LintReport } from '../engine/result.js'
import type { Usage } from '../model/model.js'
import { compareText, formatCount, plural } from '../text/words.js'
import { formatCost, formatShare, formatTokens } from './figures.js'
import { formatTable } from './table.js'

/** What `--dry-run` prints: the rules that use most tokens come first. */
export function formatEstimate({ files, stats }: LintReport): string {
  const { usage, usageByRule, excerpts, cachedExcerpts } = stats
  const countTokens = ({ inputTokens, outputTokens }: Usage): number => inputTokens + outputTokens
  const closing = [
    `Dry run of ${plural(files.length, 'file')}: ${plural(usage.requests, 'request')}, ` +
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
    'Verifying what the model finds takes further requests, which are not counted.',
    ...(usage.cost === null ? ["For a cost, set the model's price in llmOptions.prices."] : []),
    closing,
  ]
  return `${table}\n${lines.join('\n')}\n`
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
