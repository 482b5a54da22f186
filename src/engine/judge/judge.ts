import type { Rule } from '../../rules/rule.js'
import { groupBy } from '../../text/group.js'
import type { Span } from '../../text/lines.js'
import type { Engine } from '../engine.js'
import { type Gap, toGap } from '../finding.js'
import { countListingTokens } from '../questions/passage.js'
import {
  divideQuestion,
  PART_SHARE,
  type Question,
  type QuestionSource,
} from '../questions/question.js'
import { buildVerification } from '../questions/verification.js'
import type { LintCounts } from '../collector.js'
import { CLEAN, joinJudgements, type Judgement } from '../violation.js'
import type { StrayClaim } from './claims.js'
import { LegacyVerdicts } from './legacy-cache.js'
import { Packer } from './packs.js'
import type { Screen, Screening, Screenings } from './screen.js'
import { type Candidate, decodeVerdict, encodeCandidates, loadAnswer } from './stored.js'
import type { Verifier, VerifyResult } from './verify.js'

// With the instructions, one rule and room to answer, this fits a context window of 2,000 tokens.
const MIN_QUESTION_TOKENS = 400
// A rule that fails this often in a row on the smallest request will not do better on the next.
const MAX_OVERFLOWS = 3

/** One rule's questions about one file. */
export interface QuestionSet {
  source: QuestionSource
  questions: readonly Question[]
  /** Whether a finding there would be reported. Other candidates are not worth verifying. */
  isWanted(span: Span): boolean
}

/** Takes questions through the cache, the screen and the verifier. */
export class Judge {
  readonly strayClaims: StrayClaim[] = []
  readonly #packer: Packer
  readonly #unscreened = new Map<Question, (screening: Screening) => void>()
  readonly #underWay = new Set<Promise<void>>()
  readonly #overflows = new Map<Rule, { count: number; gap: Gap }>()
  readonly #legacy = new WeakMap<QuestionSource, LegacyVerdicts>()
  #unpacked: Question[] = []
  // Both passes load on first use, which a cached run never comes to.
  #screen: Promise<Screen> | undefined
  #verifier: Promise<Verifier> | undefined

  /** `crash` gets a bug's error, which no question's promise would otherwise carry. */
  constructor(
    readonly engine: Engine,
    readonly counts: LintCounts,
    readonly crash: (error: unknown) => void,
  ) {
    this.#packer = new Packer(engine, (questions) => this.#send(questions))
  }

  /** Settles only after `endFile` and, at the latest, `endFiles`. One problem may come in several wordings. */
  async judge(set: QuestionSet): Promise<Judgement> {
    const judgements = set.questions.map((question) => this.#judgeQuestion(set, question, false))
    return joinJudgements(await Promise.all(judgements))
  }

  /** Whether the code at a span breaks the rule. This is how a candidate is put to the base's code. */
  async judgeSpan(set: QuestionSet, question: Question, span: Span): Promise<Judgement> {
    if (!set.source.plan.verifyModel) return this.#judgeQuestion(set, question, true)
    const judgement = await this.#confirm(set, question, {
      file: question.target.file,
      span,
      reason: '',
    })
    // Offline, what a full run made of that code is the next best answer.
    return judgement.gap?.cause === 'offline' ? this.#judgeQuestion(set, question, true) : judgement
  }

  /** Waits while enough requests are under way, so that a large tree is never all in memory. */
  async endFile(): Promise<void> {
    this.#packer.add(this.#unpacked)
    this.#unpacked = []
    const { concurrency } = this.engine.parts.config.linterOptions
    while (this.#underWay.size > 2 * concurrency) await Promise.race(this.#underWay)
  }

  endFiles(): void {
    this.#packer.finish()
  }

  /** A question that turns up after the files have been packed `goesAlone`. */
  async #judgeQuestion(
    set: QuestionSet,
    question: Question,
    goesAlone: boolean,
  ): Promise<Judgement> {
    const { store } = set.source.plan
    const stored = loadAnswer(store, question)
    if (stored?.kind === 'divided') return this.#judgeInParts(set, question, stored.limit)
    const cached = stored?.candidates ?? this.#openLegacy(set.source).findCandidates(question)
    this.counts.questions++
    if (cached) this.counts.cachedQuestions++
    if (cached?.length === 0) return CLEAN

    const { candidates, gap } = cached
      ? { candidates: cached, gap: undefined }
      : await this.#screenQuestion(question, goesAlone)
    const wanted = candidates.filter(({ span }) => set.isWanted(span))
    const confirmed = await Promise.all(wanted.map((it) => this.#confirm(set, question, it)))
    const judgement = joinJudgements([{ violations: [], gap }, ...confirmed])
    if (judgement.gap?.cause !== 'too-large') {
      if (!cached && !judgement.gap) this.#overflows.delete(question.rule)
      return judgement
    }

    const tokens = countListingTokens([question])
    if (tokens <= MIN_QUESTION_TOKENS) {
      const count = (this.#overflows.get(question.rule)?.count ?? 0) + 1
      this.#overflows.set(question.rule, { count, gap: judgement.gap })
      return judgement
    }
    const limit = Math.ceil(tokens * PART_SHARE)
    this.counts.questions--
    store.set(question.target.file.path, { [question.key]: limit })
    return this.#judgeInParts(set, question, limit)
  }

  /** The parts go one after another, so that a rule which cannot fit at all is soon given up. */
  async #judgeInParts(set: QuestionSet, question: Question, limit: number): Promise<Judgement> {
    const judgements: Judgement[] = []
    for (const part of await divideQuestion(set.source, question, limit)) {
      const earlier = this.#overflows.get(part.rule)
      if (earlier && earlier.count >= MAX_OVERFLOWS) judgements.push({ ...CLEAN, gap: earlier.gap })
      else judgements.push(await this.#judgeQuestion(set, part, true))
    }
    return joinJudgements(judgements)
  }

  #screenQuestion(question: Question, goesAlone: boolean): Promise<Screening> {
    const failure = this.engine.parts.model.stopped()
    if (failure) return Promise.resolve({ candidates: [], gap: toGap(failure) })
    return new Promise((settle) => {
      const earlier = this.#unscreened.get(question)
      this.#unscreened.set(question, (screening) => {
        earlier?.(screening)
        settle(screening)
      })
      if (earlier) return
      if (goesAlone) this.#send([question])
      else this.#unpacked.push(question)
    })
  }

  #send(questions: readonly Question[]): void {
    this.#screen ??= import('./screen.js').then(
      ({ Screen }) => new Screen(this.engine, this.counts, this.strayClaims),
    )
    this.#track(this.#screen.then((screen) => screen.ask(questions, (it) => this.#settle(it))))
  }

  /** Stores the questions that were screened in full, one record for each file. */
  #settle(results: Screenings): void {
    const complete = [...results].filter(([, { gap }]) => !gap)
    const byStore = groupBy(complete, ([{ rule }]) => this.engine.getPlan(rule).store)
    for (const [store, ofStore] of byStore) {
      for (const [path, ofFile] of groupBy(ofStore, ([{ target }]) => target.file.path)) {
        const entries = ofFile.map(
          ([question, { candidates }]) =>
            [question.key, encodeCandidates(question, candidates)] as const,
        )
        store.set(path, Object.fromEntries(entries))
      }
    }
    for (const [question, screening] of results) {
      this.#unscreened.get(question)?.(screening)
      this.#unscreened.delete(question)
    }
  }

  async #confirm(set: QuestionSet, question: Question, candidate: Candidate): Promise<Judgement> {
    if (!set.source.plan.verifyModel) return { violations: [candidate], gap: undefined }
    const result = await this.#verify(set.source, question, candidate.span)
    if (result.kind !== 'verified') return { violations: [], gap: toGap(result) }
    if (!result.violation) this.counts.rejected++
    const violation = { ...candidate, reason: result.reason || candidate.reason }
    return result.violation ? { violations: [violation], gap: undefined } : CLEAN
  }

  async #verify(source: QuestionSource, question: Question, span: Span): Promise<VerifyResult> {
    const verification = await buildVerification(source, question, span)
    const verdict =
      decodeVerdict(source.plan.store.get(question.target.file.path, verification.key)) ??
      this.#openLegacy(source).findVerdict(verification)
    if (verdict) return { kind: 'verified', ...verdict }
    this.#verifier ??= import('./verify.js').then(
      ({ Verifier }) => new Verifier(this.engine, (work) => this.#track(work)),
    )
    return this.engine.parts.model.stopped() ?? (await this.#verifier).verify(verification)
  }

  #openLegacy(source: QuestionSource): LegacyVerdicts {
    const isOffline = this.engine.parts.model.stopped()?.kind === 'offline'
    const legacy = this.#legacy.get(source) ?? new LegacyVerdicts(source, isOffline)
    this.#legacy.set(source, legacy)
    return legacy
  }

  #track(work: Promise<void>): void {
    const tracked = work.catch(this.crash).finally(() => this.#underWay.delete(tracked))
    this.#underWay.add(tracked)
  }
}
