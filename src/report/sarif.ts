import path from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Finding, Location, Unchecked } from '../engine/finding.js'
import { fingerprinter, identifier } from '../engine/fingerprint.js'
import type { LintReport } from '../engine/result.js'
import { describeGap, summarizeGaps } from './gaps.js'
import { formatPlace } from './places.js'
import { formatSafeJson } from './safe-json.js'
import { describeRules } from './sarif-rules.js'
import { LEVEL_NAMES, describeUnchecked, describeFinding } from './wording.js'

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json'
const BASE_ID = '%SRCROOT%'

type Region = Omit<Location, 'frame'>

export function formatSarif(
  report: LintReport,
  anchor: (file: string) => string,
  version: string,
): string {
  const rules = describeRules(report)
  const indexes = new Map(rules.map(({ id }, index) => [id, index]))
  const identify = identifier()
  const fingerprint = fingerprinter()

  const toResult = (finding: Finding): object => ({
    ruleId: finding.rule,
    ruleIndex: indexes.get(finding.rule),
    level: LEVEL_NAMES[finding.level],
    message: { text: escapeMessage(describeFinding(finding)) + formatLinks(finding) },
    // GitHub wants a file and a line, even for a finding about something missing.
    locations: [toLocation(anchor(finding.file), finding.location ?? toLineStart(1))],
    relatedLocations: finding.related?.map(({ file, line }, index) => ({
      id: index + 1,
      ...toLocation(anchor(file), toLineStart(line ?? 1)),
      message: { text: escapeMessage(formatPlace(file, line)) },
    })),
    partialFingerprints: { 'gptlint/v1': fingerprint(identify(finding)) },
    properties: finding.notFixed === undefined ? undefined : { notFixed: finding.notFixed },
  })
  const toNotification = (work: Unchecked): object => ({
    level: 'error',
    message: { text: escapeMessage(describeUnchecked(work)) },
    associatedRule: { id: work.rule, index: indexes.get(work.rule) },
    locations: [toLocation(anchor(work.file))],
  })
  const invocation = {
    executionSuccessful: report.unchecked.length === 0,
    toolExecutionNotifications: [
      ...report.unchecked.map(toNotification),
      ...summarizeGaps(report.leftOut).map((gap) => ({
        level: 'warning',
        message: { text: escapeMessage(describeGap('Left out', gap)) },
      })),
    ],
  }
  const run = {
    tool: { driver: { name: 'gptlint', version, semanticVersion: version, rules } },
    invocations: [invocation],
    originalUriBaseIds: { [BASE_ID]: { uri: toFolderUri(report.root) } },
    columnKind: 'utf16CodeUnits',
    results: report.findings.map(toResult),
  }
  return formatSafeJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] })
}

/** In a message, braces mark a placeholder (§3.11.5) and brackets may mark a link (§3.11.6). */
function escapeMessage(text: string, ambiguous = /\]\(|\\[\\[\]]/.test(text)): string {
  const doubled = text.replace(/[{}]/g, '$&$&')
  return ambiguous ? doubled.replace(/[\\[\]]/g, '\\$&') : doubled
}

/** GitHub shows a related location only where the message links to it. */
function formatLinks({ related = [] }: Finding): string {
  const links = related.map(
    ({ file, line }, index) => `[${escapeMessage(formatPlace(file, line), true)}](${index + 1})`,
  )
  return links.length > 0 ? `\nSee also ${links.join(', ')}` : ''
}

function toLineStart(line: number): Region {
  return { line, column: 1, endLine: line, endColumn: 1 }
}

function toLocation(file: string, place?: Region): object {
  const artifactLocation = { uri: toUri(file), uriBaseId: BASE_ID }
  if (!place) return { physicalLocation: { artifactLocation } }
  const { line: startLine, column: startColumn, endLine, endColumn } = place
  return {
    physicalLocation: { artifactLocation, region: { startLine, startColumn, endLine, endColumn } },
  }
}

function toUri(file: string): string {
  // encodeURIComponent throws on half a surrogate pair, which a Windows file name can hold.
  return encodeURIComponent(file.replace(/\p{Cs}/gu, '\ufffd')).replaceAll('%2F', '/')
}

function toFolderUri(folder: string): string {
  // Some Node versions leave these raw, and a URI may not hold them.
  return pathToFileURL(path.join(folder, path.sep)).href.replace(/[[\]^|]/g, encodeURIComponent)
}
