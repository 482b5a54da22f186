import picocolors from 'picocolors'
import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { printableLine } from '../text/printable.js'
import { formatFrame } from './frame.js'
import { formatPlace } from './places.js'
import { clip } from './width.js'
import { LEVEL_NAMES, listNotes } from './wording.js'

const LONGEST_TEXT = 2000

/** The findings alone. A blank line follows each, which sets off the summary too. */
export function formatStylish({ findings }: LintReport, color: boolean): string {
  const { bold, dim, red, yellow } = picocolors.createColors(color)
  const line = (text: string): string => printableLine(clip(text, LONGEST_TEXT))

  const formatFinding = (finding: Finding): string => {
    const { file, location, level, message, reason = '', rule } = finding
    const mark = level === 'error' ? red : yellow
    const place = formatPlace(file, location?.line, location?.column)
    const head = [bold(place), mark(LEVEL_NAMES[level]), line(message), dim(line(rule))].join('  ')
    const prose = [reason === message ? '' : reason, ...listNotes(finding)]
      .map(line)
      .filter(Boolean)
    const body = [
      ...(location ? formatFrame(location, { gutter: dim, mark }) : []),
      ...prose.map((text) => `  ${text}`),
    ]
    return body.length > 0 ? `${head}\n\n${body.join('\n')}\n\n` : `${head}\n\n`
  }
  return findings.map(formatFinding).join('')
}
