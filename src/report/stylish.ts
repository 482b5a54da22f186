import picocolors from 'picocolors'
import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { groupBy } from '../text/group.js'
import { makePrintableLine } from '../text/printable.js'
import { formatCount } from '../text/words.js'
import { formatFrame } from './frame.js'
import { formatPlace } from './places.js'
import { clip } from './width.js'
import { formatList, LEVEL_NAMES, listNotes } from './wording.js'

// A model that rambles must not fill the screen.
const LONGEST_TEXT = 2000
// Three frames show what a rule objects to. Folding one or two more would save next to nothing.
const SHOWN_REPEATS = 3
const FEWEST_FOLDED = 3
// About two rows of a terminal.
const MOST_FOLDED_LINES = 30

/** The findings alone. A blank line follows each, which sets off the summary too. */
export function formatStylish(report: LintReport, color: boolean): string {
  const { bold, dim, red, yellow } = picocolors.createColors(color)
  const paints = { error: red, warn: yellow }
  const formatText = (text: string): string => makePrintableLine(clip(text, LONGEST_TEXT))
  const formatHead = ({ file, location, level, rule }: Finding, text: string): string => {
    const place = bold(formatPlace(file, location?.line, location?.column))
    return [place, paints[level](LEVEL_NAMES[level]), text, dim(formatText(rule))].join('  ')
  }

  const formatFinding = (finding: Finding): string => {
    const { location, level, message, reason = '' } = finding
    const notes = [reason === message ? '' : reason, ...listNotes(finding)].map(formatText)
    const body = [
      ...(location ? formatFrame(location, { gutter: dim, mark: paints[level] }) : []),
      ...notes.filter(Boolean).map((text) => `  ${text}`),
    ]
    const head = formatHead(finding, formatText(message))
    return body.length > 0 ? `${head}\n\n${body.join('\n')}\n\n` : `${head}\n\n`
  }
  const formatFold = (first: Finding, folded: readonly Finding[]): string => {
    const lines = [...new Set(folded.map(({ location }) => String(location?.line)))]
    const head = formatHead(first, `${formatCount(folded.length)} more in this file`)
    const where = `${lines.length > 1 ? 'Lines' : 'Line'} ${formatList(lines, MOST_FOLDED_LINES)}`
    return `${head}\n\n  ${where}. ${dim('--format compact lists each.')}\n\n`
  }

  const folds = findFolds(report)
  return report.findings
    .map((finding) => {
      const folded = folds.get(finding)
      if (!folded) return formatFinding(finding)
      return folded[0] === finding ? formatFold(finding, folded) : ''
    })
    .join('')
}

/** Gives each finding that repeats earlier ones of its file the whole list that it is folded into. */
function findFolds({ findings, rules }: LintReport): Map<Finding, Finding[]> {
  // Each finding of a project rule tends to be about something else.
  const wide = new Set(rules.filter(({ scope }) => scope !== 'file').map(({ name }) => name))
  const repeats = groupBy(
    findings.filter(({ location, rule }) => location && !wide.has(rule)),
    ({ file, rule, message, related, notFixed }) =>
      JSON.stringify([file, rule, message, related, notFixed]),
  )
  return new Map(
    [...repeats.values()]
      .map((group) => group.slice(SHOWN_REPEATS))
      .filter((folded) => folded.length >= FEWEST_FOLDED)
      .flatMap((folded) => folded.map((finding) => [finding, folded])),
  )
}
