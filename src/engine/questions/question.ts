import type { FileLookup } from '../../declarations/declaration.js'
import type { Rule } from '../../rules/rule.js'
import { digest } from '../../text/digest.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import type { RulePlan } from '../engine.js'
import { gatherSignatures } from './evidence.js'
import { type Listing, type Passage, readPassage } from './passage.js'
import { shortenPath } from './render.js'
import { createTarget, cutTargets, fitTarget, type RuleSelection, type Target } from './targets.js'

/** Part of every question's key. Raise it when a change to the prompts could change a verdict. */
const PROMPT_VERSION = '2'
// Evidence may take this share of a request's size, so that most of a request is code to judge.
export const EVIDENCE_SHARE = 1 / 3
// This is about twenty lines. Less code than that loses more by a cut than its evidence gains.
const MIN_HALVED_TOKENS = 200
// Parts are a little over half as large, so that their overlap does not make a third one.
export const PART_SHARE = 0.6

/** All that the questions of one rule about one file are made from. */
export interface QuestionSource {
  rule: Rule
  plan: RulePlan
  selection: RuleSelection
  /** Absent when the rule takes no evidence. */
  lookup: FileLookup | undefined
  /** The tokens of source in one request. */
  limit: number
}

/** What a model is asked. Its prompt, its cache key and whether a change touched it follow from this. */
export interface Question extends Listing, Pick<Target, 'places' | 'core'> {
  rule: Rule
  /** The core lines of all the rule's questions about this file, merged. */
  allCores: readonly Span[]
  /** A digest of all that the question shows, without line numbers. */
  digest: string
  /** The digest, and what tells the question from earlier ones that read the same. */
  key: string
}

export async function buildQuestions(source: QuestionSource): Promise<Question[]> {
  const targets = cutTargets(source.selection, source.limit)
  const allCores = mergeSpans(targets.flatMap(({ core }) => core))
  return createQuestions(source, targets, allCores, '')
}

/** Smaller questions that together ask all of one that was too large for the model. */
export function divideQuestion(
  source: QuestionSource,
  question: Question,
  limit: number,
): Promise<Question[]> {
  const { places, core, target, allCores } = question
  const parts = fitTarget(source.selection, { places, core, spans: target.spans }, limit)
  return createQuestions({ ...source, limit }, parts, allCores, `part of ${limit}`)
}

/** The path of the target's own file is left out, as the cache is already grouped by it. */
export function digestListing(plan: RulePlan, { target, evidence }: Listing): string {
  const describe = (passage: Passage): string[] => [
    passage.file.path === target.file.path ? '' : shortenPath(passage.file.path),
    String(passage.spans.length),
    ...readPassage(passage),
  ]
  return digest(PROMPT_VERSION, plan.key, ...[target, ...evidence].flatMap(describe))
}

async function createQuestions(
  source: QuestionSource,
  targets: readonly Target[],
  allCores: readonly Span[],
  prefix: string,
): Promise<Question[]> {
  const { rule, plan, selection } = source
  const questions: Question[] = []
  const copies = new Map<string, number>()
  for (const whole of targets) {
    for (const { places, core, spans, evidence } of await addEvidence(source, whole)) {
      const listing = { target: { file: selection.file, spans }, evidence }
      const text = digestListing(plan, listing)
      const copy = copies.get(text) ?? 0
      copies.set(text, copy + 1)
      const key = copy === 0 && !prefix ? text : digest(prefix, String(copy), text)
      questions.push({ ...listing, rule, places, core, allCores, digest: text, key })
    }
  }
  return questions
}

/** A target that calls more functions than the budget can show is asked in halves. */
async function addEvidence(
  source: QuestionSource,
  target: Target,
): Promise<(Target & Pick<Listing, 'evidence'>)[]> {
  const { lookup, selection, limit } = source
  if (!lookup) return [{ ...target, evidence: [] }]
  const budget = limit * EVIDENCE_SHARE
  const { evidence, lacksCallee } = await gatherSignatures(lookup, selection, target, budget)
  const halves = lacksCallee ? halveTarget(source, target) : []
  if (halves.length < 2) return [{ ...target, evidence }]
  const parts = []
  for (const half of halves) parts.push(...(await addEvidence(source, half)))
  return parts
}

/** Cuts between matches if it can, and else within the one match or the file. */
function halveTarget({ selection, limit }: QuestionSource, target: Target): Target[] {
  const cut = selection.isPattern ? findMiddle(selection, target) : undefined
  if (cut !== undefined) {
    return [target.places.slice(0, cut), target.places.slice(cut)]
      .map((places) => createTarget(selection, places))
      .flatMap((half) => fitTarget(selection, half, limit))
  }
  const tokens = selection.file.countTokens(target.core)
  return tokens > MIN_HALVED_TOKENS
    ? fitTarget(selection, target, Math.ceil(tokens * PART_SHARE))
    : []
}

/** The index of the match nearest to the middle that shares no line with those before it. */
function findMiddle({ file }: RuleSelection, { places }: Target): number | undefined {
  const measureOffCentre = (index: number): number => Math.abs(index - places.length / 2)
  let best: number | undefined
  let reached = -1
  for (const [index, { span }] of places.entries()) {
    const isApart = index > 0 && span.start > reached
    if (isApart && measureOffCentre(index) < measureOffCentre(best ?? 0)) best = index
    reached = Math.max(reached, file.widenToLines(span).end)
  }
  return best
}
