import type { FileLookup } from '../declarations/declaration.js'
import { patternFits } from '../gritql/pattern-language.js'
import { normalizeLanguageName } from '../languages/names.js'
import type { FileHookContext } from '../rules/hooks.js'
import type { Rule } from '../rules/rule.js'
import type { Span } from '../text/lines.js'
import { getErrorMessage } from '../text/problem.js'
import { pluralize } from '../text/words.js'
import type { Gap } from './finding.js'
import { createSourceFile, type HookHost } from './hooks/context.js'
import { type HookStage, initialise, runFirstHooks, runPostHook } from './hooks/run.js'
import type { QuestionSet } from './judge/judge.js'
import { findPatternMatches, type PatternResult } from './matches.js'
import { buildQuestions, type Question } from './questions/question.js'
import type { Place } from './questions/targets.js'
import { findSuppression, type OpenFile } from './snapshot.js'
import type { SourceCode } from './source-code.js'
import { CLEAN, type Judgement, removeDuplicates } from './violation.js'

// This much of a match is enough to recognise it in the output of --debug-grit.
const DEBUG_MATCH_LENGTH = 100

/** One rule on one file, with all done that comes before the model. */
export type Check = {
  rule: Rule
  file: OpenFile
  /** Absent when the rule has no pattern for this file. */
  matches: Span[] | undefined
} & (
  | { kind: 'questions'; set: QuestionSet }
  /** No post hook runs after a judgement that `isFinal`. */
  | { kind: 'settled'; judgement: Judgement; isFinal: boolean }
)

/** Gives `undefined` when the file turns out to hold nothing in the rule's language. */
export async function planCheck(
  host: HookHost,
  rule: Rule,
  file: OpenFile,
  lookup: FileLookup,
): Promise<Check | undefined> {
  const { source } = file
  const parts = findJudgedParts(rule, source)
  if (!parts) return undefined
  const fail = (gap: Gap): Check => {
    return { kind: 'settled', rule, file, matches: [], judgement: { ...CLEAN, gap }, isFinal: true }
  }
  const initGap = rule.init && (await initialise(host, rule))
  if (initGap) return fail(initGap)

  const result = await runPattern(host, rule, source)
  if (result && 'cause' in result) return fail(result)
  if (rule.judge === 'pattern' && !result) return undefined
  const matches = result?.matches.map(({ span }) => span)
  const settle = (judgement: Judgement, isFinal = false): Check => {
    return { kind: 'settled', rule, file, matches, judgement, isFinal }
  }
  const gap =
    result?.syntaxError === undefined ? undefined : describeSyntaxError(source, result.syntaxError)
  if (matches?.length === 0) return settle({ violations: [], gap })

  const hasFirstHooks = rule.preProcessFile ?? rule.processFile
  const first =
    hasFirstHooks && (await runFirstHooks(host, rule, createStage(host, rule, source, matches)))
  if (first) return settle(first.judgement, first.isFinal)
  if (rule.judge === 'pattern' && result) {
    const violations = result.matches.map(({ span, edits }) => {
      return { file: source.document, span, edits: result.hasRewrite ? edits : undefined }
    })
    return settle({ violations, gap })
  }

  const places = result?.matches ?? parts.map((span) => ({ span, heads: [] }))
  const set = await createQuestionSet(host, rule, file, lookup, places, result !== undefined)
  return { kind: 'questions', rule, file, matches, set }
}

/** Runs the rule's post hook on what the model, the pattern or the first hooks made of a file. */
export async function finishCheck(
  host: HookHost,
  check: Check,
  judgement: Judgement,
): Promise<Judgement> {
  const { rule, file, matches } = check
  if (!rule.postProcessFile || (check.kind === 'settled' && check.isFinal)) return judgement
  const stage = createStage(host, rule, file.source, matches)
  const { violations, gap } = await runPostHook(host, rule, stage, judgement)
  // The hook may report what the model has found too.
  return { violations: check.kind === 'questions' ? removeDuplicates(violations) : violations, gap }
}

/** A rule for a script's language reads the scripts of a component. Any other reads all of it. */
function findJudgedParts(
  { languages = [] }: Rule,
  { code, document }: SourceCode,
): Span[] | undefined {
  if (!code?.container) return [document.whole]
  const names = languages.map(normalizeLanguageName)
  const readsAll = names.length === 0 || names.includes('all') || names.includes(code.container)
  if (readsAll) return [document.whole]
  if (!names.includes(code.language.name)) return undefined
  return document.container ? [document.whole] : code.spans
}

/** Gives `undefined` when the rule has no pattern for this file, or the model is to read it whole. */
async function runPattern(
  { engine }: HookHost,
  rule: Rule,
  source: SourceCode,
): Promise<PatternResult | Gap | undefined> {
  const { config, debugGrit } = engine.parts
  const { code, missingGrammar } = source
  const decides = rule.judge === 'pattern'
  if (rule.gritql === undefined || !code || !patternFits(rule, code.language)) return undefined
  if (!decides && config.linterOptions.noGrit) return undefined
  if (missingGrammar) return decides ? { cause: 'no-grammar', message: missingGrammar } : undefined

  let result: PatternResult | undefined
  try {
    result = await findPatternMatches(source, code, rule.gritql, !decides)
  } catch (error) {
    const message = `The pattern of ${rule.name} could not be matched. ${getErrorMessage(error)}`
    return { cause: 'rule-failed', message }
  }
  if (result) debugGrit?.(describeMatches(rule, source, result))
  return decides || result?.syntaxError === undefined ? result : undefined
}

async function createQuestionSet(
  { engine }: HookHost,
  rule: Rule,
  file: OpenFile,
  lookup: FileLookup,
  places: readonly Place[],
  isPattern: boolean,
): Promise<QuestionSet> {
  const { document } = file.source
  const { maxSourceTokens: limit, reportUnusedDirectives } = engine.parts.config.linterOptions
  const plan = engine.getPlan(rule)
  const selection = {
    file: document,
    places,
    isPattern,
    contextLines: rule.gritqlNumLinesContext ?? 0,
    declarations: await file.source.splitDeclarations(),
  }
  const source = { rule, plan, selection, limit, lookup: plan.usesEvidence ? lookup : undefined }
  const questions = await buildQuestions(source)
  // Only a verdict on silenced code can tell whether its directive is used.
  if (!file.directives || reportUnusedDirectives) return { source, questions, isWanted: () => true }

  const isWanted = (span: Span): boolean => !findSuppression(file, rule, span)
  const hasWantedLine = (span: Span): boolean => {
    const { first, last } = document.lines.toRange(span)
    let line = first
    while (line <= last && !isWanted(document.lines.toSpan({ first: line, last: line }))) line++
    return line <= last
  }
  const couldBeWanted = (question: Question): boolean =>
    question.places.some(({ span }) => hasWantedLine(span))
  return { source, questions: questions.filter(couldBeWanted), isWanted }
}

function createStage(
  { engine }: HookHost,
  rule: Rule,
  source: SourceCode,
  matches: readonly Span[] | undefined,
): HookStage<Pick<FileHookContext, 'file'>> {
  return {
    scope: 'File',
    home: { folder: '.', file: source.original },
    extend: () => ({ file: createSourceFile(engine.parts.root, rule, source, matches) }),
    pre: rule.preProcessFile,
    process: rule.processFile,
    post: rule.postProcessFile,
  }
}

function describeSyntaxError({ document }: SourceCode, offset: number): Gap {
  const { line } = document.locate({ start: offset, end: offset })
  return {
    cause: 'syntax-error',
    message: `Line ${line} has a syntax error, a conflict marker or syntax that the grammar lacks, which can hide code from a pattern. Correct it, or ignore the file.`,
  }
}

function describeMatches(rule: Rule, { document }: SourceCode, { matches }: PatternResult): string {
  const rows = matches.map(({ span }) => {
    const { line, column } = document.locate(span)
    const end = Math.min(span.end, span.start + DEBUG_MATCH_LENGTH)
    const [text] = document.masked.slice(span.start, end).split('\n')
    return `  ${document.path}:${line}:${column}  ${text}`
  })
  const count = pluralize(matches.length, 'match', 'matches')
  return [`${rule.name}: ${count} in ${document.path}`, ...rows].join('\n')
}
