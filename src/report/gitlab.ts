import type { Finding, Unchecked } from '../engine/finding.js'
import { createFingerprinter, createFindingIdentifier } from '../engine/fingerprint.js'
import type { LintReport } from '../engine/result.js'
import { pluralize } from '../text/words.js'
import { groupBy } from '../text/group.js'
import type { FileResolver } from './places.js'
import { formatSafeJson } from './safe-json.js'
import { describeUnchecked, describeFinding, listNotes } from './wording.js'

/** A Code Quality report. GitLab keeps only one of the issues that share a fingerprint. */
export function formatGitlab(report: LintReport, resolveFile: FileResolver): string {
  const identify = createFindingIdentifier()
  const fingerprint = createFingerprinter()

  const toIssue = (finding: Finding): object => ({
    description: [describeFinding(finding), ...listNotes(finding)].join(' · '),
    check_name: finding.rule,
    fingerprint: fingerprint(identify(finding)),
    severity: finding.level === 'error' ? 'major' : 'minor',
    location: {
      path: resolveFile(finding.file),
      lines: { begin: finding.location?.line ?? 1, end: finding.location?.endLine ?? 1 },
    },
  })
  const toGapIssue = (
    { file, rule }: Unchecked,
    severity: string,
    description: string,
  ): object => ({
    description,
    check_name: rule,
    // No rule has such a name, so the fingerprints of findings stay as they are.
    fingerprint: fingerprint({ file, rule: `${severity} ${rule}`, code: null }),
    severity,
    location: { path: resolveFile(file), lines: { begin: 1, end: 1 } },
  })
  const leftOut = [...groupBy(report.leftOut, ({ rule }) => rule).values()].flatMap((group) => {
    const extent = pluralize(new Set(group.map(({ file }) => file)).size, 'file')
    return group
      .slice(0, 1)
      .map((work) =>
        toGapIssue(work, 'info', `Left out (${work.rule} on ${extent}): ${work.message}`),
      )
  })
  return formatSafeJson([
    ...report.unchecked.map((work) => toGapIssue(work, 'blocker', describeUnchecked(work))),
    ...report.findings.map(toIssue),
    ...leftOut,
  ])
}
