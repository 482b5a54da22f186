import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Diagnostic, DiagnosticSeverity, Position, Range } from 'vscode-languageserver/node'
import type { Finding } from '../../engine/finding.js'
import type { LintReport } from '../../engine/result.js'
import { describeFinding } from '../../report/wording.js'
import { makePrintable } from '../../text/printable.js'
import { findBrokenRule } from '../rules.js'

const SOURCE = 'gptlint'
const FIRST_LINE = Range.create(0, 0, 1, 0)

/** `text` is the document as the editor holds it. */
export function toDiagnostic(finding: Finding, report: LintReport, text: string): Diagnostic {
  const toUri = (file: string): string => pathToFileURL(path.resolve(report.root, file)).href
  const source = findBrokenRule(report.rules, finding)?.source
  const related = finding.related?.map(({ file, line = 1, message = 'See also' }) => ({
    location: { uri: toUri(file), range: Range.create(line - 1, 0, line - 1, 0) },
    message: makePrintable(message),
  }))
  return {
    range: toRange(finding, text),
    severity: finding.level === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: finding.rule,
    source: SOURCE,
    message: makePrintable(describeFinding(finding)),
    ...(source?.endsWith('.md') && { codeDescription: { href: toUri(source) } }),
    ...(related?.length && { relatedInformation: related }),
  }
}

/** Stands where findings are missing, so that a file that was not checked does not look clean. */
export function toFailureDiagnostic(message: string): Diagnostic {
  return { range: FIRST_LINE, severity: DiagnosticSeverity.Warning, source: SOURCE, message }
}

export function toRange({ location }: Finding, text: string): Range {
  if (!location) return FIRST_LINE
  const { line, column, endLine, endColumn } = location
  return Range.create(toPosition(line, column, text), toPosition(endLine, endColumn, text))
}

/** Both sides count UTF-16 units, but the linter counts from 1 and sees no byte order mark. */
export function toPosition(line: number, column: number, text: string): Position {
  const mark = line === 1 && text.startsWith('\uFEFF') ? 1 : 0
  return Position.create(line - 1, column - 1 + mark)
}
