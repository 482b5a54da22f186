import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { makePrintable } from '../text/printable.js'
import { describeGap, summarizeGaps } from './gaps.js'
import type { FileResolver } from './places.js'
import { LEVEL_NAMES, listNotes, describeFinding } from './wording.js'

type Properties = Record<string, string | number | undefined>

/** Workflow commands. GitHub shows a step's first ten errors, so unchecked work comes first. */
export function formatGithub(report: LintReport, resolveFile: FileResolver): string {
  return [
    ...summarizeGaps(report.unchecked).map((gap) =>
      formatCommand('error', { title: 'gptlint is incomplete' }, describeGap('Not checked', gap)),
    ),
    ...summarizeGaps(report.leftOut).map((gap) =>
      formatCommand('notice', { title: 'gptlint left work out' }, describeGap('Left out', gap)),
    ),
    ...report.findings.map((finding) => formatAnnotation(finding, resolveFile(finding.file))),
  ].join('')
}

function formatAnnotation(finding: Finding, file: string): string {
  const { location, level, rule } = finding
  // GitHub takes columns only for an annotation on one line.
  const columns = location?.line === location?.endLine ? location : undefined
  const properties = {
    file,
    line: location?.line,
    endLine: location?.endLine,
    col: columns?.column,
    endColumn: columns?.endColumn,
    title: rule,
  }
  const message = [describeFinding(finding), ...listNotes(finding)].join('\n')
  return formatCommand(LEVEL_NAMES[level], properties, message)
}

function formatCommand(name: string, properties: Properties, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escapeCommandText(String(value), /[%\r\n:,]/g)}`,
  )
  return `::${name} ${pairs.join(',')}::${escapeCommandText(message, /[%\r\n]/g)}\n`
}

function escapeCommandText(text: string, special: RegExp): string {
  return makePrintable(text.replace(special, encodeURIComponent))
}
