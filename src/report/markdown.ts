import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { pluralize } from '../text/words.js'
import { formatFrame } from './frame.js'
import { type GapSummary, summarizeGaps } from './gaps.js'
import { formatCodeBlock, formatCodeSpan, escapeProse } from './markdown-text.js'
import { formatPlace } from './places.js'
import { LEVEL_NAMES, listNotes, describeOutcome } from './wording.js'

// A GitHub comment holds 65,536 characters. The rest is room for a bot's own lines.
const LONGEST_REPORT = 60_000

/** For a job summary or a comment. What matters most comes first, as the end may not fit. */
export function formatMarkdown(report: LintReport): string {
  const { findings, unchecked, leftOut } = report
  const blocks = ['## gptlint', describeOutcome(report).join(' · ')]
  let room = LONGEST_REPORT
  const add = (block: string): boolean => {
    room -= block.length + 2
    if (room >= 0) blocks.push(block)
    return room >= 0
  }

  for (const gap of summarizeGaps(unchecked)) add(formatGap('Not checked', gap))
  for (const gap of summarizeGaps(leftOut)) add(formatGap('Left out', gap))
  let rest = findings.length
  const rank = ({ level }: Finding): number => (level === 'error' ? 0 : 1)
  for (const finding of findings.toSorted((a, b) => rank(a) - rank(b))) {
    if (!add(formatFinding(finding))) break
    rest--
  }
  if (rest > 0) {
    blocks.push(`**${pluralize(rest, 'more finding')} did not fit.** Other formats list them all.`)
  }
  return `${blocks.join('\n\n')}\n`
}

function formatGap(label: string, { message, extent, rules, files }: GapSummary): string {
  return [
    `### ${label}: ${extent}`,
    escapeProse(message),
    `- Rules: ${formatCodeSpan(rules)}\n- Files: ${formatCodeSpan(files)}`,
  ].join('\n\n')
}

function formatFinding(finding: Finding): string {
  const { file, location, level, message, reason = '', rule } = finding
  const place = formatCodeSpan(formatPlace(file, location?.line, location?.column))
  return [
    `#### ${place} ${LEVEL_NAMES[level]}: ${escapeProse(message)} (${formatCodeSpan(rule)})`,
    location ? formatCodeBlock(formatFrame(location).join('\n'), 'text') : '',
    ...[reason === message ? '' : reason, ...listNotes(finding)].map(escapeProse),
  ]
    .filter(Boolean)
    .join('\n\n')
}
