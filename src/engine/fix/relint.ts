import type { Rule } from '../../rules/rule.js'
import { createMemoryTree } from '../../sources/memory-tree.js'
import { groupBy } from '../../text/group.js'
import { bisect, type Span } from '../../text/lines.js'
import { Document } from '../document.js'
import type { Engine } from '../engine.js'
import type { Finding, Gap } from '../finding.js'
import { type Job, lint } from '../lint.js'
import type { SourceCode } from '../source-code.js'
import { applyEdits, createSpanMover } from './edits.js'
import { checkEditedFile } from './guards.js'
import { holdsEditedCells } from './notebook.js'
import type { Fix } from './propose.js'

// No edit causes or cures these, so they stand only against the fixes of the rule that has them.
const STANDING_GAPS = new Set<Gap['cause']>(['offline', 'no-model', 'no-grammar', 'syntax-error'])
// A finding about something missing is matched as if it stood before the text.
const NOWHERE: Span = { start: -1, end: -1 }

/** What one file is fixed under. `rules` are the job's file rules. */
export interface FixContext {
  engine: Engine
  job: Job
  rules: readonly Rule[]
}

/** A file before or after some fixes. */
export interface FileVersion {
  file: Document
  /** Its findings, each with the one that it was before any fix. */
  findings: ReadonlyMap<Finding, Finding>
}

export interface RefusedFix {
  reason: string
  /** The fix that is to blame, where that shows. */
  fix?: Fix | undefined
  /** Whether the reason rests on a model's answer, which might be another the next time. */
  isVerdict?: boolean
}

interface Placed<T> {
  item: T
  span: Span
}

/** Makes fixes in memory and lints the result. Gives the new version, or what speaks against it. */
export async function applyAndRelint(
  { engine, job, rules }: FixContext,
  source: SourceCode,
  before: FileVersion,
  fixes: readonly Fix[],
): Promise<FileVersion | RefusedFix[]> {
  const { path, text } = before.file
  const file = new Document({
    path,
    text: applyEdits(
      text,
      fixes.flatMap((it) => it.fileEdits),
    ),
  })
  if (
    !holdsEditedCells(
      source,
      fixes.flatMap((it) => it.edits),
      file.text,
    )
  ) {
    return [{ reason: 'the edit cannot be written into the cell of the notebook' }]
  }
  const reason = await checkEditedFile(before.file, file)
  if (reason) return [{ reason }]

  const tree = createMemoryTree(new Map([[path, file.text]]), job.tree)
  const { filter, comparison } = job
  const result = await lint(engine, { tree, rules, paths: [path], filter, comparison })
  if (result.files.length === 0) return [{ reason: 'the file would be skipped after the edit' }]
  const fixedRules = new Set(fixes.map(({ finding }) => finding.rule))
  const gap = result.gaps.find(
    ({ cause, rule }) => fixedRules.has(rule) || !STANDING_GAPS.has(cause),
  )
  if (gap) {
    const isVerdict = gap.cause === 'unplaced'
    return [{ reason: `the changed code could not be checked. ${gap.message}`, isVerdict }]
  }
  const names = new Set(rules.map(({ name }) => name))
  const found = result.findings.filter((it) => it.file === path && names.has(it.rule))
  return compareWithExpected(before, fixes, file, found)
}

/** Each finding of the new text must continue an old one that no fix was for. */
function compareWithExpected(
  before: FileVersion,
  fixes: readonly Fix[],
  file: Document,
  found: readonly Finding[],
): FileVersion | RefusedFix[] {
  const move = createSpanMover(fixes.flatMap((it) => it.fileEdits))
  const moveFinding = ({ location }: Finding): Span =>
    location ? move(before.file.toSpan(location)) : NOWHERE
  const fixed = new Set(fixes.map(({ finding }) => finding))
  const expected = groupBy(
    [...before.findings.keys()].filter((it) => !fixed.has(it)),
    ({ rule }) => rule,
  )
  const fixesByRule = groupBy(fixes, ({ finding }) => finding.rule)
  const edited = sortByPlace(
    fixes.flatMap((item) => item.fileEdits.map(({ span }) => ({ item, span: move(span) }))),
  )

  const findings = new Map<Finding, Finding>()
  const refusals: RefusedFix[] = []
  for (const [rule, ofRule] of groupBy(found, (it) => it.rule)) {
    const news = sortByPlace(
      ofRule.map((item) => ({ item, span: item.location ? file.toSpan(item.location) : NOWHERE })),
    )
    const olds = sortByPlace(
      (expected.get(rule) ?? []).map((item) => ({ item, span: moveFinding(item) })),
    )
    const targets = sortByPlace(
      (fixesByRule.get(rule) ?? []).map((item) => ({ item, span: moveFinding(item.finding) })),
    )
    const pairs = pairFindings(news, olds)
    for (const { item, span } of news) {
      const old = pairs.get(item)
      if (old) {
        findings.set(item, before.findings.get(old) ?? old)
        continue
      }
      const failed = findTouching(targets, span)
      const reason = failed
        ? 'the finding was still there after the edit'
        : `the edit brought a new finding of ${rule}`
      refusals.push({ reason, fix: failed ?? findTouching(edited, span), isVerdict: true })
    }
  }
  return refusals.length > 0 ? refusals : { file, findings }
}

/** Pairs findings that have the same span, and then, in order, those that touch. */
function pairFindings(
  news: readonly Placed<Finding>[],
  olds: readonly Placed<Finding>[],
): Map<Finding, Finding> {
  const identify = ({ span }: Placed<Finding>): string => `${span.start} ${span.end}`
  const bySpan = groupBy(olds.toReversed(), identify)
  const pairs = new Map<Finding, Finding>()
  for (const it of news) {
    const old = bySpan.get(identify(it))?.pop()
    if (old) pairs.set(it.item, old.item)
  }
  const taken = new Set(pairs.values())
  const left = olds.filter(({ item }) => !taken.has(item)).reverse()
  for (const { item, span } of news.filter((it) => !pairs.has(it.item))) {
    while ((left.at(-1)?.span.end ?? Infinity) < span.start) left.pop()
    const old = (left.at(-1)?.span.start ?? Infinity) <= span.end ? left.pop() : undefined
    if (old) pairs.set(item, old.item)
  }
  return pairs
}

function sortByPlace<T>(items: Placed<T>[]): Placed<T>[] {
  return items.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end)
}

function findTouching<T>(sorted: readonly Placed<T>[], span: Span): T | undefined {
  const last = sorted[bisect(sorted, (it) => it.span.start >= span.end) - 1]
  return last && last.span.end >= span.start ? last.item : undefined
}
