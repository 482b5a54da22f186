import { digest } from '../../text/digest.js'
import { bisect, findOverlap, type Span } from '../../text/lines.js'
import type { Check } from '../check.js'
import type { Document } from '../document.js'
import type { RelatedPlace } from '../finding.js'
import type { QuestionSet } from '../judge/judge.js'
import { type Passage, readPassage, trimSpans } from '../questions/passage.js'
import type { Question } from '../questions/question.js'
import { findVerifiedLines } from '../questions/verification.js'
import type { LintRun } from '../run.js'
import { findSuppression } from '../snapshot.js'
import type { Base } from './base.js'

type QuestionCheck = Extract<Check, { kind: 'questions' }>

/**
 * The questions that read differently than at the base, to the screen or to the verifier. A
 * callee's body plays no part, or every edit would reopen the callers of what it touched.
 */
export function selectChangedQuestions(now: QuestionCheck, old: QuestionCheck): Question[] {
  const surplus = new Map<string, number>()
  const current = identifyQuestions(now)
  for (const id of current) surplus.set(id, (surplus.get(id) ?? 0) + 1)
  for (const id of identifyQuestions(old)) surplus.set(id, (surplus.get(id) ?? 0) - 1)
  // Of several questions that read the same, any may be the new one.
  return now.set.questions.filter((_, index) => (surplus.get(current[index] ?? '') ?? 0) > 0)
}

/** The question that a finding at this span would come from. */
export function findQuestion({ questions }: QuestionSet, span: Span): Question | undefined {
  const next = bisect(questions, ({ core }) => (core.at(-1)?.end ?? 0) > span.start)
  const near = questions.slice(Math.max(0, next - 1), next + 2)
  return (
    near.find(({ core }) => findOverlap(core, span)) ??
    near.find(({ target }) => findOverlap(target.spans, span))
  )
}

/** The first declaration that the question shows and did not show at the base, or the reverse. */
export async function findChangedEvidence(
  { snapshot }: LintRun,
  base: Base,
  now: Question,
  old: Question,
): Promise<RelatedPlace | undefined> {
  const read = (passage: Passage): string => readPassage(passage).join('\n')
  const [texts, oldTexts] = [now, old].map((question) => new Set(question.evidence.map(read)))
  for (const { file, spans } of now.evidence.filter((it) => !oldTexts?.has(read(it)))) {
    const diff = await base.compare(file)
    const span = spans.findLast((it) => !diff?.toOldSpan(it))
    if (!span || file.path.includes('node_modules/')) continue
    const line = diff?.findNearestChange(span.start, span)?.line ?? file.locate(span).line
    return { file: file.path, line, message: 'Caused by the change to this declaration.' }
  }
  // A declaration that is still there has dropped out because of some other change.
  for (const passage of old.evidence.filter((it) => !texts?.has(read(it)))) {
    const { path } = passage.file
    if (path === old.target.file.path || path.includes('node_modules/')) continue
    const text = (await snapshot.open(path))?.document.shown ?? ''
    if (readPassage(passage).every((piece) => text.includes(piece))) continue
    return { file: path, message: 'Caused by a change to a declaration here.' }
  }
  return undefined
}

/** A change on the way to a declaration, such as in a barrel. */
export async function findChangedImport(
  { snapshot, job }: LintRun,
  base: Base,
  { source }: QuestionSet,
): Promise<RelatedPlace | undefined> {
  const path = source.lookup?.listPaths().find((it) => job.changes?.has(it))
  if (path === undefined) return undefined
  const file = (await snapshot.open(path))?.document
  const diff = file && (await base.compare(file))
  return diff?.findNearestChange(0) ?? { file: path, message: 'Caused by the change to this file.' }
}

/** Digests code without the blank lines around it. A span that repeats is read once. */
export function createDigester(file: Document): (span: Span) => { start: number; text: string } {
  let last = { span: { start: -1, end: -1 }, start: 0, text: '' }
  return (span) => {
    if (span.start === last.span.start && span.end === last.span.end) return last
    const spans = trimSpans(file, [span])
    const text = digest(...readPassage({ file, spans }))
    return (last = { span, start: spans[0]?.start ?? span.start, text })
  }
}

function identifyQuestions({ set, file, rule }: QuestionCheck): string[] {
  const { selection, plan } = set.source
  const digestCode = createDigester(selection.file)
  return set.questions.map((question) => {
    const verified = plan.verifyModel && digestCode(findVerifiedLines(selection, question)).text
    const silenced = question.places.map(({ span }) => Number(!findSuppression(file, rule, span)))
    return `${question.digest} ${verified} ${silenced.join('')}`
  })
}
