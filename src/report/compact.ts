import type { LintReport } from '../engine/result.js'
import { makePrintableLine } from '../text/printable.js'
import { type FileResolver, formatPlace } from './places.js'
import { describeFinding, describeUnchecked, LEVEL_NAMES, listNotes } from './wording.js'

/**
 * One line for each finding, as compilers print them. An editor passes over a line with no
 * position, so what has none is placed at 1:1. With no summary beside it, it lists unchecked work too.
 */
export function formatCompact(
  report: LintReport,
  resolveFile: FileResolver,
  standalone = false,
): string {
  const unchecked = (standalone ? report.unchecked : []).map((work) =>
    formatLine(
      formatPlace(resolveFile(work.file), 1, 1),
      'error',
      describeUnchecked(work),
      work.rule,
    ),
  )
  const findings = report.findings.map((finding) => {
    const { file, location, level, rule } = finding
    const place = formatPlace(resolveFile(file), location?.line ?? 1, location?.column ?? 1)
    const text = [describeFinding(finding), ...listNotes(finding).map((note) => `(${note})`)]
    return formatLine(place, LEVEL_NAMES[level], text.join(' '), rule)
  })
  return [...unchecked, ...findings].join('')
}

function formatLine(place: string, level: string, text: string, rule: string): string {
  // An empty name, or one of spaces, would let the colons after it start a CI command.
  return `${place.replace(/^(?=\s*:)/, './')}: ${level}: ${makePrintableLine(`${text} [${rule}]`)}\n`
}
