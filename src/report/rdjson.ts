import type { Finding, Location } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { describeGap, summarizeGaps } from './gaps.js'
import { escapeProse } from './markdown-text.js'
import type { FileResolver } from './places.js'
import { formatSafeJson } from './safe-json.js'
import { describeFinding, listNotes } from './wording.js'

// A fix that reaches from an import to a finding far below it is no longer a comment to read.
const MOST_SUGGESTED_LINES = 40

interface RdjsonPosition {
  line: number
  column?: number
}

interface RdjsonRange {
  start: RdjsonPosition
  end: RdjsonPosition
}

/** reviewdog's `DiagnosticResult`. It posts each message as markdown. */
export function formatRdjson(report: LintReport, resolveFile: FileResolver): string {
  const unchecked = summarizeGaps(report.unchecked).map((gap) => ({
    message: escapeLines(describeGap('Not checked', gap).split('\n')),
    severity: 'ERROR',
    location: { path: resolveFile(gap.firstFile) },
  }))
  const findings = report.findings.map((finding) => toRdjsonDiagnostic(finding, resolveFile))
  return formatSafeJson({ source: { name: 'gptlint' }, diagnostics: [...findings, ...unchecked] })
}

function toRdjsonDiagnostic(finding: Finding, resolveFile: FileResolver): object {
  const { file, location, level, rule, related } = finding
  const suggestion = toSuggestion(finding)
  const range = location && toByteRange(location)
  // GitLab counts a suggestion's lines from the line of its comment, so both must start together.
  if (range && suggestion && suggestion.range.start.line < range.start.line) {
    range.start = { line: suggestion.range.start.line, column: 1 }
  }
  return {
    message: escapeLines([describeFinding(finding), ...listNotes(finding)]),
    severity: level === 'error' ? 'ERROR' : 'WARNING',
    code: { value: rule },
    location: { path: resolveFile(file), range },
    suggestions: suggestion && [suggestion],
    related_locations: related?.map(({ file, line, message }) => ({
      message: message && escapeProse(message),
      location: {
        path: resolveFile(file),
        range: line === undefined ? undefined : { start: { line } },
      },
    })),
  }
}

/** A suggestion replaces whole lines, because reviewdog disregards its columns on GitLab. */
function toSuggestion({ suggestion }: Finding): { range: RdjsonRange; text: string } | undefined {
  if (!suggestion) return undefined
  const { line, before, after } = suggestion
  const count = before.split('\n').length
  if (count > MOST_SUGGESTED_LINES) return undefined
  return { range: { start: { line }, end: { line: line + count - 1 } }, text: after }
}

function toByteRange({ line, column, endLine, endColumn, frame }: Location): RdjsonRange {
  // Columns count UTF-8 bytes. The frame of a long finding lacks the last line to count them in.
  const toPosition = (line: number, column: number): RdjsonPosition => {
    const text = frame.lines[line - frame.firstLine]
    if (text === undefined) return { line }
    return { line, column: Buffer.byteLength(text.slice(0, column - 1)) + 1 }
  }
  return { start: toPosition(line, column), end: toPosition(endLine, endColumn) }
}

function escapeLines(lines: readonly string[]): string {
  return lines.map(escapeProse).join('\n\n')
}
