import { needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import { digest } from '../text/digest.js'
import type { Span } from '../text/lines.js'
import { FileChange } from './changes/file-change.js'
import { type Check, finishCheck, planCheck } from './check.js'
import { warnOfDirectives } from './directives.js'
import type { Gap } from './finding.js'
import { findExtent } from './judge/extent.js'
import type { QuestionSet } from './judge/judge.js'
import { isCleanAnswer } from './judge/stored.js'
import { recordJudgement } from './record.js'
import type { LintRun } from './run.js'
import type { OpenFile } from './snapshot.js'
import { type Judgement, removeDuplicates, type Violation } from './violation.js'

/** A file that is ready for the model. */
export interface PlannedFile {
  file: OpenFile
  checks: Check[]
  /** Absent when all findings are wanted. */
  change: FileChange | undefined
}

/**
 * Does all for a file that needs no model. A file that `isDependent` has not changed, and is
 * opened only because a declaration that it uses has.
 */
export async function planFile(
  run: LintRun,
  path: string,
  isDependent: boolean,
): Promise<PlannedFile | undefined> {
  const { collector, snapshot, engine } = run
  const file = await openTarget(run, path)
  if (!file) return undefined
  const rules = run
    .listFileRules(path, file.directives)
    .filter((rule) => !isDependent || (needsModel(rule) && engine.getPlan(rule).usesEvidence))
  const { missingGrammar } = file.source
  if (missingGrammar && rules.some(needsModel)) {
    collector.warnings.add(`${missingGrammar} Until then, a model reads such files whole.`)
  }

  let checks = await planChecks(run, file, rules)
  file.source.releaseTree()
  snapshot.saveFacts()
  for (const { rule } of checks) collector.rules.add(rule)
  const change = run.bases.length > 0 ? new FileChange(run, file) : undefined
  if (change) checks = await change.dropUnchangedQuestions(checks)
  if (isDependent) checks = checks.filter((it) => it.kind === 'questions' && it.set.questions[0])
  if (isDependent && checks.length === 0) return undefined
  collector.files.push(path)
  warnOfDirectives(run, file)
  return { file, checks, change }
}

/** Queues the file's questions at once, and settles when its findings are recorded. */
export async function judgeFile(
  run: LintRun,
  { file, checks, change }: PlannedFile,
): Promise<void> {
  const judgeCheck = async (check: Check): Promise<void> => {
    const judged =
      check.kind === 'questions' ? await judgeQuestions(run, check.set, change) : check.judgement
    const finished = await finishCheck(run, check, judged)
    const judgement = change ? await change.keepCaused(check, finished, judged) : finished
    await recordJudgement(run, check.rule, file.source, judgement)
  }
  await Promise.all(checks.map(judgeCheck))
}

/** Of the quotes from one call, one that a change touched is kept, or an old one would hide it. */
async function judgeQuestions(
  run: LintRun,
  set: QuestionSet,
  change: FileChange | undefined,
): Promise<Judgement> {
  const { violations, gap } = await run.judge.judge(set)
  const isTouched = violations.length > 1 ? await change?.createTouchTest() : undefined
  const getExtent = ({ span }: Violation): Span | undefined =>
    findExtent(set.source.selection, span)
  return { violations: removeDuplicates(violations, getExtent, isTouched), gap }
}

async function openTarget(run: LintRun, path: string): Promise<OpenFile | undefined> {
  const { collector, snapshot, job } = run
  const leaveUnchecked = (gap: Gap): undefined => {
    collector.files.push(path)
    for (const rule of run.listFileRules(path)) {
      collector.rules.add(rule)
      collector.addGap(path, rule, gap)
    }
  }
  const halt = run.findHalt()
  if (halt) return leaveUnchecked(halt)
  const file = await snapshot.read(path)
  if (file.kind === 'unreadable')
    return leaveUnchecked({ cause: 'unreadable', message: file.message })
  const reason =
    file.kind === 'skipped' ? file.reason : job.filter?.findSkipReason(file.source.original)
  if (reason) collector.skipped.push({ file: path, reason })
  return file.kind === 'open' && !reason ? file : undefined
}

/**
 * The memo keeps the keys of a file's questions, with what their evidence depends on. While that
 * holds, a rule whose verdicts are all clean is done without building a question.
 */
async function planChecks(run: LintRun, file: OpenFile, rules: readonly Rule[]): Promise<Check[]> {
  const { engine, snapshot, collector } = run
  const { source } = file
  const hasHooks = (rule: Rule): unknown => rule.init ?? rule.preProcessFile ?? rule.postProcessFile
  const canRecall = run.bases.length === 0 && !engine.parts.debugGrit
  const plain = canRecall ? rules.filter((rule) => needsModel(rule) && !hasHooks(rule)) : []
  const memoKey = digest('questions', ...plain.map((rule) => engine.getPlan(rule).questionsKey))
  const rows = plain.length > 0 ? source.recallSummary(memoKey)?.split('\n') : undefined
  const isCurrent =
    rows && (await snapshot.finder.areInputsCurrent(source, rows.slice(plain.length).join('\n')))

  const lookup = snapshot.finder.lookUp(source)
  const checks: Check[] = []
  for (const rule of rules) {
    const row = isCurrent ? rows[plain.indexOf(rule)] : undefined
    const keys = row === undefined || row === '?' ? undefined : row.split(' ').filter(Boolean)
    const { store } = engine.getPlan(rule)
    if (keys?.every((key) => isCleanAnswer(store.get(source.path, key)))) {
      collector.rules.add(rule)
      collector.counts.questions += keys.length
      collector.counts.cachedQuestions += keys.length
      continue
    }
    const check = await planCheck(run, rule, file, lookup)
    if (check) checks.push(check)
  }
  if (!isCurrent && plain.length > 0) {
    const keys = plain.map((rule) => listKeys(checks.find((check) => check.rule === rule)))
    source.saveSummary(memoKey, [...keys, lookup.describeInputs()].join('\n'))
  }
  return checks
}

/** A question mark stands for a check that must be planned on every run. */
function listKeys(check: Check | undefined): string {
  if (check?.kind === 'questions') return check.set.questions.map(({ key }) => key).join(' ')
  return check && !check.judgement.gap ? '' : '?'
}
