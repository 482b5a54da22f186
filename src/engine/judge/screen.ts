import type { Message, Outcome } from '../../model/model.js'
import type { Rule } from '../../rules/rule.js'
import { addTo, groupBy } from '../../text/group.js'
import type { LintCounts } from '../collector.js'
import type { Engine } from '../engine.js'
import { type Gap, toGap } from '../finding.js'
import { countListingTokens } from '../questions/passage.js'
import type { Question } from '../questions/question.js'
import { type Claim, createFindingsShape } from './answers.js'
import { ClaimPlacer, type StrayClaim, UNPLACED } from './claims.js'
import {
  buildRetryPrompt,
  buildScreenPrompt,
  countPrefixTokens,
  countRuleTokens,
} from './prompts.js'
import type { Candidate } from './stored.js'

/** With a `gap`, there may be more candidates than these. */
export interface Screening {
  candidates: Candidate[]
  gap: Gap | undefined
}

export type Screenings = ReadonlyMap<Question, Screening>

/** The first pass. It splits a request that is too large for the model, down to single questions. */
export class Screen {
  readonly #sizes = new Map<string, { fits: number; overflows: number }>()

  constructor(
    readonly engine: Engine,
    readonly counts: LintCounts,
    readonly strayClaims: StrayClaim[],
  ) {}

  /** Calls `settle` as each answer comes, until it has had every question. */
  async ask(questions: readonly Question[], settle: (results: Screenings) => void): Promise<void> {
    const rules = listRules(questions)
    const [rule] = rules
    if (!rule) return
    const model = this.engine.getPlan(rule).screenModel
    const sizes = this.#sizes.get(model) ?? { fits: 0, overflows: Infinity }
    this.#sizes.set(model, sizes)
    const size = countPrefixTokens(rules) + countListingTokens(questions)
    const willOverflow = size >= sizes.overflows && size > sizes.fits && questions.length > 1

    if (!willOverflow) {
      const outcome = await this.#request(model, questions)
      if (outcome.kind === 'answered') {
        sizes.fits = Math.max(sizes.fits, size)
        return settle(await this.#placeClaims(questions, outcome.value.findings))
      }
      if (outcome.kind === 'too-large') sizes.overflows = Math.min(sizes.overflows, size)
      if (outcome.kind !== 'too-large' || questions.length === 1) {
        const gap = toGap(outcome)
        return settle(new Map(questions.map((question) => [question, { candidates: [], gap }])))
      }
    }
    for (const half of splitInHalves(questions)) await this.ask(half, settle)
  }

  #request(
    model: string,
    questions: readonly Question[],
    extend: (messages: Message[]) => Message[] = (messages) => messages,
  ): Promise<Outcome<{ findings: Claim[] }>> {
    const rules = listRules(questions)
    const hasVerifier = rules.every((rule) => this.engine.getPlan(rule).verifyModel)
    const messages = extend(buildScreenPrompt(rules, questions, hasVerifier))
    return this.engine.spend(
      rules,
      (client) => client.ask({ model, messages }, createFindingsShape(rules)),
      (rule) =>
        countRuleTokens(rule) + countListingTokens(questions.filter((it) => it.rule === rule)),
    )
  }

  /** A claim that cannot be placed has its questions asked again, one rule at a time. */
  async #placeClaims(
    questions: readonly Question[],
    claims: readonly Claim[],
  ): Promise<Screenings> {
    const results = new Map<Question, Screening>(
      questions.map((question) => [question, { candidates: [], gap: undefined }]),
    )
    const place = (asked: readonly Question[], some: readonly Claim[]): Map<Question, Claim[]> => {
      const doubts = new Map<Question, Claim[]>()
      if (some.length === 0) return doubts
      const hasVerifier = asked.every(({ rule }) => this.engine.getPlan(rule).verifyModel)
      for (const [claim, placement] of new ClaimPlacer(asked, hasVerifier).place(some)) {
        if (placement.kind === 'placed') {
          for (const { question, span } of placement.places) {
            // Quotes that only overlap are both kept, as the verifier may reject one of them.
            const candidates = results.get(question)?.candidates ?? []
            if (candidates.some((it) => it.span.start === span.start && it.span.end === span.end))
              continue
            candidates.push({ file: question.target.file, span, reason: claim.reason })
          }
        } else if (placement.kind === 'unplaced') {
          for (const question of placement.doubted) addTo(doubts, question, claim)
        } else this.strayClaims.push(placement.stray)
      }
      return doubts
    }
    const leaveUnchecked = (some: Iterable<Question>, gap: Gap): void => {
      for (const question of some) Object.assign(results.get(question) ?? {}, { gap })
    }

    const doubts = place(questions, claims)
    for (const [rule, doubted] of groupBy([...doubts.keys()], (question) => question.rule)) {
      const unplaced = [...new Set(doubted.flatMap((question) => doubts.get(question) ?? []))]
      const outcome = await this.#request(this.engine.getPlan(rule).strongModel, doubted, (first) =>
        buildRetryPrompt(first, unplaced),
      )
      if (outcome.kind === 'answered') {
        const remaining = place(doubted, outcome.value.findings)
        this.counts.unplacedClaims += new Set([...remaining.values()].flat()).size
        leaveUnchecked(remaining.keys(), UNPLACED)
      } else leaveUnchecked(doubted, toGap(outcome))
    }
    return results
  }
}

function listRules(questions: readonly Question[]): Rule[] {
  return [...new Set(questions.map(({ rule }) => rule))]
}

/** Parts files before rules, which would each need the source again, unless the rules are the bulk. */
function splitInHalves(questions: readonly Question[]): Question[][] {
  const splitBy = <Key>(getKey: (question: Question) => Key): Question[][] | undefined => {
    const keys = [...new Set(questions.map(getKey))]
    const first = new Set(keys.slice(0, Math.floor(keys.length / 2)))
    if (first.size === 0) return undefined
    return [true, false].map((side) => questions.filter((it) => first.has(getKey(it)) === side))
  }
  const rulesAreBulk = countPrefixTokens(listRules(questions)) > countListingTokens(questions)
  return (
    (rulesAreBulk ? splitBy(({ rule }) => rule) : undefined) ??
    splitBy(({ target }) => target.file) ??
    splitBy(({ rule }) => rule) ??
    splitBy((question) => question) ??
    []
  )
}
