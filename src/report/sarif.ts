import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import type { Finding, Location, Unchecked } from '../engine/finding.js'
import { createFingerprinter, createFindingIdentifier } from '../engine/fingerprint.js'
import type { LintReport } from '../engine/result.js'
import { formatCount, pluralize } from '../text/words.js'
import { describeGap, summarizeGaps } from './gaps.js'
import { type FileResolver, formatPlace } from './places.js'
import { formatSafeJson } from './safe-json.js'
import { listRuleDescriptors } from './sarif-rules.js'
import { LEVEL_NAMES, describeUnchecked, describeFinding } from './wording.js'

const SCHEMA =
  'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json'
const BASE_ID = '%SRCROOT%'

// The limits of GitHub's code scanning, from "SARIF results exceed one or more limits" in its docs.
const MOST_RESULTS = 25_000
const MOST_RESULTS_SHOWN = 5000
const MOST_GZIPPED_BYTES = 10_000_000
// It keeps 100 locations of a result, and the finding's own is one of them.
const MOST_RELATED = 99
// The upload action adds a hash of about this size to each result before it compresses the file.
const ADDED_BYTES_PER_RESULT = 16

type SarifRegion = Omit<Location, 'frame'>

export function formatSarif(
  report: LintReport,
  resolveFile: FileResolver,
  version: string,
  onOmission?: (message: string) => void,
): string {
  const rules = listRuleDescriptors(report)
  const indexes = new Map(rules.map(({ id }, index) => [id, index]))
  const identify = createFindingIdentifier()
  const fingerprint = createFingerprinter()

  const toResult = (finding: Finding): object => ({
    ruleId: finding.rule,
    ruleIndex: indexes.get(finding.rule),
    level: LEVEL_NAMES[finding.level],
    message: { text: escapeMessage(describeFinding(finding)) + formatLinks(finding) },
    // GitHub wants a file and a line, even for a finding about something missing.
    locations: [toLocation(resolveFile(finding.file), finding.location ?? toLineStart(1))],
    relatedLocations: finding.related
      ?.slice(0, MOST_RELATED)
      .map(({ file, line, message }, index) => ({
        id: index + 1,
        ...toLocation(resolveFile(file), toLineStart(line ?? 1)),
        message: { text: escapeMessage(message ?? formatPlace(file, line)) },
      })),
    partialFingerprints: { 'gptlint/v1': fingerprint(identify(finding)) },
    properties: finding.notFixed === undefined ? undefined : { notFixed: finding.notFixed },
  })
  const toNotification = (work: Unchecked): object => ({
    level: 'error',
    message: { text: escapeMessage(describeUnchecked(work)) },
    associatedRule: { id: work.rule, index: indexes.get(work.rule) },
    locations: [toLocation(resolveFile(work.file))],
  })
  const isError = ({ level }: Finding): boolean => level === 'error'
  const results = report.findings
    .toSorted((a, b) => Number(isError(b)) - Number(isError(a)))
    .slice(0, MOST_RESULTS)
    .map(toResult)

  const formatLog = (most: number, omissions: readonly string[]): string => {
    const leftOut = summarizeGaps(report.leftOut).map((gap) => describeGap('Left out', gap))
    const invocation = {
      executionSuccessful: report.unchecked.length === 0,
      toolExecutionNotifications: [
        ...report.unchecked.slice(0, most).map(toNotification),
        ...[...leftOut, ...omissions].map((text) => ({
          level: 'warning',
          message: { text: escapeMessage(text) },
        })),
      ],
    }
    const run = {
      tool: { driver: { name: 'gptlint', version, semanticVersion: version, rules } },
      invocations: [invocation],
      originalUriBaseIds: { [BASE_ID]: { uri: toFolderUri(report.root) } },
      columnKind: 'utf16CodeUnits',
      results: results.slice(0, most),
    }
    return formatSafeJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] })
  }

  let most = Math.min(MOST_RESULTS, Math.max(results.length, report.unchecked.length))
  for (;;) {
    const omissions = listOmissions(report, most)
    const log = formatLog(most, omissions)
    const fullness = measureUpload(log, most) / MOST_GZIPPED_BYTES
    if (fullness <= 1 || most === 0) {
      for (const omission of omissions) onOmission?.(omission)
      return log
    }
    // Results differ in size, so aiming a tenth lower saves another round.
    most = Math.floor((most / fullness) * 0.9)
  }
}

/** An upper bound on the bytes that GitHub will count. Only a large log is worth compressing. */
function measureUpload(log: string, results: number): number {
  const added = results * ADDED_BYTES_PER_RESULT
  const plain = Buffer.byteLength(log) + added
  return plain <= MOST_GZIPPED_BYTES ? plain : gzipSync(log).length + added
}

function listOmissions({ findings, unchecked }: LintReport, most: number): string[] {
  const describeCut = (count: number, noun: string, kept: string): string[] =>
    count > most
      ? [
          `To stay within GitHub's limits, the SARIF report holds the ${formatCount(most)} ${kept} of ${pluralize(count, noun)}, and ${formatCount(count - most)} are left out. --format json lists them all.`,
        ]
      : []
  return [
    ...describeCut(findings.length, 'finding', 'most severe'),
    ...describeCut(unchecked.length, 'unchecked item', 'first'),
    ...(Math.min(findings.length, most) > MOST_RESULTS_SHOWN
      ? [
          `GitHub shows only the ${formatCount(MOST_RESULTS_SHOWN)} most severe results of a SARIF report.`,
        ]
      : []),
  ]
}

/** In a message, braces mark a placeholder (§3.11.5) and brackets may mark a link (§3.11.6). */
function escapeMessage(text: string, ambiguous = /\]\(|\\[\\[\]]/.test(text)): string {
  const doubled = text.replace(/[{}]/g, '$&$&')
  return ambiguous ? doubled.replace(/[\\[\]]/g, '\\$&') : doubled
}

/** GitHub shows a related location only where the message links to it. */
function formatLinks({ related = [] }: Finding): string {
  const links = related
    .slice(0, MOST_RELATED)
    .map(
      ({ file, line }, index) => `[${escapeMessage(formatPlace(file, line), true)}](${index + 1})`,
    )
  const rest = related.length - links.length
  return links.length > 0
    ? `\nSee also ${links.join(', ')}${rest > 0 ? ` and ${formatCount(rest)} more` : ''}`
    : ''
}

function toLineStart(line: number): SarifRegion {
  return { line, column: 1, endLine: line, endColumn: 1 }
}

function toLocation(file: string, place?: SarifRegion): object {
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
