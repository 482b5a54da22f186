import path from 'node:path'
import { groupBy } from '../../text/group.js'
import type { Span } from '../../text/lines.js'
import { maskSecrets } from '../../text/secrets.js'
import { type RelatedPlace, toGap } from '../finding.js'
import { filterByPath, LINE_SUFFIX, QuoteFinder } from '../judge/anchor.js'
import {
  type Claim,
  createFindingsShape,
  createVerdictsShape,
  describeList,
  describeObject,
  INTEGER,
  STRING,
} from '../judge/answers.js'
import { identifyRule, MAX_LINE_SLIP, UNPLACED } from '../judge/claims.js'
import { findExtent } from '../judge/extent.js'
import { getLegacyRetryKey } from '../judge/legacy-cache.js'
import { buildRetryPrompt } from '../judge/prompts.js'
import type { Verdict } from '../judge/stored.js'
import type { Passage } from '../questions/passage.js'
import { describePlace, escapePath } from '../questions/render.js'
import type { LintRun } from '../run.js'
import { getPath, type Judgement, removeDuplicates, type Violation } from '../violation.js'
import { askThroughCache, type UnitAnswer } from './ask.js'
import { buildProjectPrompt, buildProjectVerifyPrompt } from './prompts.js'
import type { Unit } from './units.js'

const RELATED = { related: describeList(describeObject({ file: STRING, line: INTEGER })) }

/** Screens, anchors and verifies one request's worth of a unit. `source` shows the passages. */
export async function reviewPassages(
  run: LintRun,
  unit: Unit,
  passages: readonly Passage[],
  source: string,
): Promise<Judgement> {
  const { violations: candidates, gap } = await screenPassages(run, unit, passages, source)
  const { verifyModel } = run.engine.getPlan(unit.rule)
  if (candidates.length === 0 || !verifyModel) return { violations: candidates, gap }

  const answer = await verifyViolations(run, unit, candidates, source)
  if (answer.kind !== 'answered') return { violations: [], gap: toGap(answer) }
  const violations = candidates.flatMap((candidate, index) => {
    const verdict = answer.value[index]
    return verdict?.violation ? [{ ...candidate, reason: verdict.reason || candidate.reason }] : []
  })
  run.collector.counts.rejected += candidates.length - violations.length
  return { violations, gap }
}

export async function verifyViolations(
  run: LintRun,
  unit: Unit,
  candidates: readonly Violation[],
  source: string,
): Promise<UnitAnswer<Verdict[]>> {
  const model = run.engine.getPlan(unit.rule).strongModel
  const messages = buildProjectVerifyPrompt(unit, candidates.map(describeCandidate), source)
  const shape = createVerdictsShape(candidates.length)
  const answer = await askThroughCache(run, unit, { model, messages }, shape)
  return answer.kind === 'answered' ? { kind: 'answered', value: answer.value.verdicts } : answer
}

/** Makes one finding of one problem. What a file is said to lack keeps every reason. */
export function mergeWordings(violations: readonly Violation[]): Violation[] {
  const located = removeDuplicates(
    violations.filter(({ span }) => span),
    ({ file, span }) =>
      typeof file === 'string' ? span : findExtent({ file, places: [], isPattern: false }, span),
  )
  const unlocated = groupBy(
    violations.filter(({ span }) => !span),
    (it) => `${getPath(it)} ${it.message?.toLowerCase()}`,
  )
  const merged = [...unlocated.values()].flatMap(([first, ...others]) => {
    const reasons = new Set([first, ...others].map((it) => it?.reason))
    return first ? { ...first, reason: [...reasons].filter(Boolean).join(' ') } : []
  })
  return [...located, ...merged]
}

/** An answer is stored only once all its claims are placed. */
async function screenPassages(
  run: LintRun,
  unit: Unit,
  passages: readonly Passage[],
  source: string,
): Promise<Judgement> {
  const plan = run.engine.getPlan(unit.rule)
  const shape = createFindingsShape([unit.rule], RELATED)
  const messages = buildProjectPrompt(unit, source)
  const place = (claim: Claim): Violation[] => placeClaim(unit, passages, claim)
  const placeAll = (claims: readonly Claim[]): Violation[] => {
    const taken: Violation[] = []
    // Of several claims with one quote, each gets a place of its own while there is one.
    for (const claim of claims) {
      const { file, line, quote } = claim
      const first = claims.find((it) => it.file === file && it.line === line && it.quote === quote)
      const isRepeat = line !== undefined && claim !== first
      taken.push(...placeClaim(unit, passages, claim, isRepeat ? [] : taken))
    }
    return taken
  }
  const listUnplaced = (claims: readonly Claim[]): Claim[] => claims.filter((it) => !place(it)[0])

  const request = { model: plan.screenModel, messages }
  const first = await askThroughCache(run, unit, request, shape, { isDeferred: true })
  if (first.kind !== 'answered') return { violations: [], gap: toGap(first) }
  const found = placeAll(first.value.findings)
  const unplaced = listUnplaced(first.value.findings)
  if (unplaced.length > 0) {
    const retry = { model: plan.strongModel, messages: buildRetryPrompt(messages, unplaced) }
    // A quote that was wrong does not become a finding about something missing.
    const listStillUnplaced = (claims: readonly Claim[]): Claim[] =>
      claims.filter((claim) => {
        const [violation] = place(claim)
        const isRepeat = found.some(
          (it) => violation && !it.span && getPath(it) === getPath(violation),
        )
        return !violation || (!violation.span && !isRepeat && unplaced.every(({ quote }) => quote))
      })
    const second = await askThroughCache(run, unit, retry, shape, {
      isDeferred: true,
      legacyKey: getLegacyRetryKey(plan, messages, unplaced),
      accepts: ({ findings }) => listStillUnplaced(findings).length === 0,
    })
    if (second.kind !== 'answered')
      return { violations: removeDuplicates(found), gap: toGap(second) }
    const remaining = listStillUnplaced(second.value.findings)
    found.push(...placeAll(second.value.findings.filter((it) => !remaining.includes(it))))
    run.collector.counts.unplacedClaims += remaining.length
    if (remaining.length > 0) return { violations: removeDuplicates(found), gap: UNPLACED }
    second.save?.()
  }
  first.save?.()
  return { violations: removeDuplicates(found), gap: undefined }
}

function placeClaim(
  unit: Unit,
  passages: readonly Passage[],
  claim: Claim,
  taken: readonly Violation[] = [],
): Violation[] {
  if (!identifyRule(claim.rule, [unit.rule])) return []
  const inFile = filterByPath(claim.file, passages, ({ file }) => file.path)
  const about = { reason: claim.reason, related: placeRelated(unit, passages, claim) }
  if (!claim.quote?.trim()) {
    return [{ ...about, ...(inFile[0] ? { file: inFile[0].file } : placeMissing(unit, claim)) }]
  }
  // A path that names no input leaves it to the quote to say which file is meant.
  const namesInput = filterByPath(claim.file, unit.inputs, (input) => input).length > 0
  const [hit, other] = (namesInput ? inFile : passages).flatMap((passage) => {
    const finder = new QuoteFinder(passage)
    const spans = finder.find(claim.quote ?? '', claim.line)
    const isFree = (span: Span): boolean =>
      finder.measureDistance(span, claim.line) <= MAX_LINE_SLIP &&
      !finder.splitsWord(span) &&
      !taken.some(
        (it) =>
          it.file === passage.file && it.span?.start === span.start && it.span.end === span.end,
      )
    const span = spans.find(isFree) ?? spans[0]
    return span ? [{ file: passage.file, span, ...about }] : []
  })
  return hit && (namesInput || !other) ? [hit] : []
}

/** Only a real file can be named. The folder stands in for one that ought to exist. */
function placeMissing({ rule, folder, inputs }: Unit, claim: Claim): Violation {
  const file = path.posix.normalize(claim.file.replace(LINE_SUFFIX, '') || '.')
  if (inputs.includes(file) || file === folder) return { file }
  return { file: folder, message: `${rule.title} (${maskSecrets(file).slice(0, 200)})` }
}

function placeRelated(unit: Unit, passages: readonly Passage[], claim: Claim): RelatedPlace[] {
  return (claim.related ?? []).flatMap(({ file: name, line }) => {
    const [file] = filterByPath(name, unit.inputs, (input) => input)
    const lines = passages.find((it) => it.file.path === file)?.file.lines.count ?? 0
    if (file === undefined) return []
    return [line !== undefined && line <= lines ? { file, line } : { file }]
  })
}

/** With no code to point at, the first model's sentence is all that says what is missing. */
function describeCandidate(candidate: Violation): string {
  const { file, span, message, reason, related = [] } = candidate
  const place =
    typeof file !== 'string' && span
      ? describePlace(file, span)
      : `${escapePath(getPath(candidate))} is said to lack something: ${JSON.stringify([message, reason].filter(Boolean).join('. '))}`
  const others = related.map((it) => `${escapePath(it.file)}${it.line ? ` line ${it.line}` : ''}`)
  return others.length > 0 ? `${place}, together with ${others.join(', ')}` : place
}
