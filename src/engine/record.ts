import type { Rule } from '../rules/rule.js'
import type { Span } from '../text/lines.js'
import type { Document } from './document.js'
import type { Finding } from './finding.js'
import { applyEdits, type Edit } from './fix/edits.js'
import type { LintRun } from './run.js'
import { findSuppression } from './snapshot.js'
import { getPath, type Judgement, type Violation } from './violation.js'

// On lines as long as a minified file's, each finding would hold two copies of all of them.
const MAX_SUGGESTION_LENGTH = 5000

/** The file or folder that a rule was run on. */
export interface JudgedPlace {
  path: string
  /** The path whose level holds there, which for a folder is a file in it. */
  levelPath?: string | undefined
}

/** Turns violations into findings, under the levels and directives of the files that hold them. */
export async function recordJudgement(
  run: LintRun,
  rule: Rule,
  origin: JudgedPlace,
  { violations, gap }: Judgement,
): Promise<void> {
  const { collector, snapshot } = run
  collector.addGap(origin.path, rule, gap)
  for (const violation of violations) {
    const path = getPath(violation)
    const levelPath = path === origin.path ? origin.levelPath : undefined
    const file = levelPath === undefined ? await snapshot.read(path) : undefined
    if (file?.kind === 'skipped' && file.reason === 'disabled by a comment') continue
    const open = file?.kind === 'open' ? file : undefined
    const level = run.getLevel(rule, levelPath ?? path, open?.directives)
    if (level === 'off') continue
    const directive =
      open && violation.span && findSuppression(open, rule, violation.span, violation.file)
    if (directive) {
      collector.markDirectiveUsed(path, directive, rule.name)
      continue
    }
    // A hook may grade its errors, but not above a level that the user lowered.
    const isLowered = level === 'warn' && rule.level !== 'warn'
    const finding = createFinding(rule, violation, isLowered ? level : (violation.level ?? level))
    // Several packages may come upon the same thing in a file that they share.
    const identity =
      rule.scope === 'project' ? JSON.stringify({ ...finding, related: 0 }) : undefined
    collector.addFinding(finding, violation.cause ?? identity)
  }
}

function createFinding(rule: Rule, violation: Violation, level: Finding['level']): Finding {
  const { file, span, message = rule.title, reason, related, edits } = violation
  const finding: Finding = {
    rule: rule.name,
    level,
    message,
    ...(reason && { reason }),
    file: getPath(violation),
  }
  if (typeof file !== 'string' && span) {
    finding.location = file.locate(span)
    // A pattern that rewrites only some matches has ruled out a fix for the others.
    const canFix = rule.fixable && rule.scope === 'file' && edits?.length !== 0
    if (canFix) finding.fixable = edits ? 'rewrite' : 'model'
    const suggestion = canFix && edits && createSuggestion(file, span, edits)
    if (suggestion) finding.suggestion = suggestion
  }
  if (related?.length) finding.related = related
  return finding
}

/** A finding's edits as whole lines, unless they hold a credential or lie in a notebook. */
export function createSuggestion(
  file: Document,
  span: Span,
  edits: readonly Edit[],
): Finding['suggestion'] {
  const { start, end } = file.widenToLines({
    start: edits.reduce((first, edit) => Math.min(first, edit.span.start), span.start),
    end: edits.reduce((last, edit) => Math.max(last, edit.span.end + 1), span.start + 1),
  })
  if (file.container || end - start > MAX_SUGGESTION_LENGTH) return undefined
  const before = file.text.slice(start, end)
  if (before !== file.masked.slice(start, end)) return undefined
  const shifted = edits.map(({ span: at, text }) => {
    return { span: { start: at.start - start, end: at.end - start }, text }
  })
  return { line: file.lines.findLine(start), before, after: applyEdits(before, shifted) }
}
