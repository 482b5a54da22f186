import path from 'node:path'
import type { Finding, Unchecked } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { compareText } from '../text/words.js'
import { groupBy } from '../text/group.js'
import { formatSafeJson } from './safe-json.js'
import { describeUnchecked, describeFinding } from './wording.js'

/** ESLint's results, with a few more fields that its formatters pass over. */
export function formatJson(report: LintReport): string {
  const toAbsolute = (file: string): string => path.resolve(report.root, file)
  const findingsByFile = groupBy(report.findings, ({ file }) => file)
  const uncheckedByFile = groupBy(report.unchecked, ({ file }) => file)
  const leftOutByFile = groupBy(report.leftOut, ({ file }) => file)
  const files = [
    ...report.files,
    ...findingsByFile.keys(),
    ...uncheckedByFile.keys(),
    ...leftOutByFile.keys(),
  ]

  const results = [...new Set(files)].sort(compareText).map((file) => {
    const findings = findingsByFile.get(file) ?? []
    const unchecked = uncheckedByFile.get(file) ?? []
    const errors = findings.filter(({ level }) => level === 'error').length
    return {
      filePath: toAbsolute(file),
      messages: [
        ...unchecked.map(toFatalMessage),
        ...findings.map((finding) => toMessage(finding, toAbsolute)),
      ],
      suppressedMessages: [],
      errorCount: errors + unchecked.length,
      fatalErrorCount: unchecked.length,
      warningCount: findings.length - errors,
      // ESLint counts the messages that carry a ready `fix`, and none of ours does.
      fixableErrorCount: 0,
      fixableWarningCount: 0,
      usedDeprecatedRules: [],
      leftOut: leftOutByFile.get(file)?.map(({ rule, cause }) => ({ ruleId: rule, cause })),
    }
  })
  return formatSafeJson(results)
}

function toMessage(finding: Finding, toAbsolute: (file: string) => string): object {
  const { location } = finding
  return {
    ruleId: finding.rule,
    severity: finding.level === 'error' ? 2 : 1,
    message: describeFinding(finding),
    line: location?.line,
    column: location?.column,
    endLine: location?.endLine,
    endColumn: location?.endColumn,
    title: finding.message,
    reason: finding.reason,
    related: finding.related?.map(({ file, line, message }) => ({
      filePath: toAbsolute(file),
      line,
      message,
    })),
    fixable: finding.fixable,
    notFixed: finding.notFixed,
  }
}

function toFatalMessage(work: Unchecked): object {
  const { rule, cause } = work
  return { ruleId: rule, fatal: true, severity: 2, message: describeUnchecked(work), cause }
}
