import type { Rule } from '../../rules/rule.js'
import { findOverlap, mergeSpans, type Span, spansOverlap } from '../../text/lines.js'
import { type Check, finishCheck, planCheck } from '../check.js'
import { findExtent } from '../judge/extent.js'
import type { QuestionSet } from '../judge/judge.js'
import { findEnclosingLines } from '../questions/targets.js'
import { findSurroundings } from '../questions/verification.js'
import type { LintRun } from '../run.js'
import { findSuppression, type OpenFile } from '../snapshot.js'
import { CLEAN, joinJudgements, type Judgement, type Violation } from '../violation.js'
import type { Base } from './base.js'
import { addCause, keepNewViolations } from './model-free.js'
import {
  createDigester,
  findChangedEvidence,
  findChangedImport,
  findQuestion,
  selectChangedQuestions,
} from './questions.js'

/** Tells what a change caused in one file. In a merge, that is what is new against every parent. */
export class FileChange {
  readonly #oldChecks = new Map<Base, Map<Rule, Promise<Check | undefined>>>()

  constructor(
    readonly run: LintRun,
    readonly file: OpenFile,
  ) {}

  /** A question that is the same as at the base is not asked. */
  async dropUnchangedQuestions(checks: readonly Check[]): Promise<Check[]> {
    const narrowed: Check[] = []
    for (let check of checks) {
      for (const base of this.run.bases) {
        if (check.kind !== 'questions' || check.set.questions.length === 0) break
        const old = await this.#planOldCheck(base, check.rule)
        if (old?.kind !== 'questions') continue
        const set: QuestionSet = { ...check.set, questions: selectChangedQuestions(check, old) }
        check = { ...check, set }
      }
      narrowed.push(check)
    }
    return narrowed
  }

  /** Tells the violations whose quote the change touched. */
  async createTouchTest(): Promise<(violation: Violation) => boolean> {
    const { document } = this.file.source
    const diffs = await Promise.all(this.run.bases.map((base) => base.compare(document)))
    return ({ span }) => diffs.every((diff) => !span || !diff?.toOldSpan(span))
  }

  /** `judged` is what the rule found before its post hook ran. */
  async keepCaused(check: Check, finished: Judgement, judged: Judgement): Promise<Judgement> {
    const byModel = check.kind === 'questions' ? judged.violations : []
    const quoted = mergeSpans(byModel.flatMap(({ span }) => span ?? []))
    const isByModel = ({ span }: Violation): boolean => !!span && !!findOverlap(quoted, span)
    let { violations, gap } = finished
    for (const base of this.run.bases) {
      const kept = await Promise.all([
        this.#keepNewWithoutModel(
          base,
          check,
          violations.filter((it) => !isByModel(it)),
        ),
        ...violations.filter(isByModel).map((it) => this.#askBase(base, check, it)),
      ])
      ;({ violations, gap } = joinJudgements([{ ...CLEAN, gap }, ...kept]))
    }
    return { violations, gap }
  }

  /** A finding on untouched code is new only if the same candidate was no violation at the base. */
  async #askBase(base: Base, check: Check, violation: Violation): Promise<Judgement> {
    const { document, path } = this.file.source
    const { span } = violation
    const diff = await base.compare(document)
    const oldSpan = span && diff?.toOldSpan(span)
    if (!span || !diff || !oldSpan || check.kind !== 'questions') {
      return { violations: [violation], gap: undefined }
    }
    const old = await this.#planOldCheck(base, check.rule)
    const oldSet = old?.kind === 'questions' ? old.set : undefined
    const oldQuestion = oldSet && findQuestion(oldSet, oldSpan)
    const wasSilenced = old && findSuppression(old.file, check.rule, oldSpan)
    if (oldSet && oldQuestion && !wasSilenced) {
      const { violations, gap } = await base.judge.judgeSpan(oldSet, oldQuestion, oldSpan)
      const [extent = oldSpan, ...others] = [oldSpan, ...violations.map((it) => it.span)].map(
        (it) => findExtent(oldSet.source.selection, it),
      )
      if (others.some((other) => other && spansOverlap(other, extent))) return CLEAN
      if (gap) return { violations: [], gap }
    }

    const question = findQuestion(check.set, span)
    const declaration = findSurroundings(check.set.source.selection, span)
    const cause =
      (question &&
        oldQuestion &&
        (await findChangedEvidence(this.run, base, question, oldQuestion))) ??
      diff.findNearestChange(span.start, declaration) ??
      base.describeMove(path) ??
      diff.findNearestChange(span.start) ??
      (await findChangedImport(this.run, base, check.set))
    return { violations: [addCause(violation, cause)], gap: undefined }
  }

  async #keepNewWithoutModel(base: Base, check: Check, found: Violation[]): Promise<Judgement> {
    const { rule } = check
    const findOld = async (): Promise<Violation[]> => {
      const old = await this.#planOldCheck(base, rule)
      if (!old) return []
      const host = { engine: this.run.engine, snapshot: base.snapshot }
      return (await finishCheck(host, old, old.kind === 'settled' ? old.judgement : CLEAN))
        .violations
    }
    const violations = await keepNewViolations(this.run, base, rule, found, findOld)
    if (rule.judge !== 'pattern' || violations.length === 0) return { violations, gap: undefined }
    return { violations: await this.#dropMoved(base, rule, violations), gap: undefined }
  }

  /** A declaration that only moved within the file brings no new match. */
  async #dropMoved(base: Base, rule: Rule, violations: Violation[]): Promise<Violation[]> {
    const old = await this.#planOldCheck(base, rule)
    const diff = await base.compare(this.file.source.document)
    if (old?.kind !== 'settled' || !diff) return violations
    const removed = old.judgement.violations
      .flatMap(({ span }) => span ?? [])
      .filter((span) => diff.isRemoved(span) && !findSuppression(old.file, rule, span))
    if (removed.length === 0) return violations

    const counts = new Map<string, number>()
    for (const id of removed.map(await createIdentifier(old.file))) {
      counts.set(id, (counts.get(id) ?? 0) + 1)
    }
    const identify = await createIdentifier(this.file)
    return violations.filter(({ span }) => {
      const id = span ? identify(span) : ''
      const count = counts.get(id) ?? 0
      counts.set(id, count - 1)
      return count <= 0
    })
  }

  /** Gives `undefined` if the rule did not apply to the file at the base. */
  #planOldCheck(base: Base, rule: Rule): Promise<Check | undefined> {
    const plan = async (): Promise<Check | undefined> => {
      const { run } = this
      const old = await base.openOldFile(this.file.source.path)
      if (!old || run.job.filter?.findSkipReason(old.source.original)) return undefined
      if (!run.listFileRules(old.source.path, old.directives).includes(rule)) return undefined
      const { snapshot } = base
      return planCheck(
        { engine: run.engine, snapshot },
        rule,
        old,
        snapshot.finder.lookUp(old.source),
      )
    }
    const checks = this.#oldChecks.get(base) ?? new Map<Rule, Promise<Check | undefined>>()
    const check = checks.get(rule) ?? plan()
    this.#oldChecks.set(base, checks.set(rule, check))
    return check
  }
}

/** Tells a match by the text of its declaration, and its place in that. */
async function createIdentifier({ source }: OpenFile): Promise<(span: Span) => string> {
  const declarations = await source.splitDeclarations()
  const digestCode = createDigester(source.document)
  return (span) => {
    const { start, text } = digestCode(findEnclosingLines(source.document, span, declarations))
    return `${text} ${span.start - start}`
  }
}
