import * as z from 'zod'
import type { AnswerShape } from '../../model/model.js'
import type { Rule } from '../../rules/rule.js'
import { digest } from '../../text/digest.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import type { Document } from '../document.js'
import type { Engine } from '../engine.js'
import { describeList, describeObject, STRING } from '../judge/answers.js'
import { ABOUT_SOURCE, buildPrompt } from '../judge/prompts.js'
import { matchPattern, type PatternResult } from '../matches.js'
import { gatherBodies } from '../questions/evidence.js'
import { EVIDENCE_SHARE } from '../questions/question.js'
import { describePlace, renderListings } from '../questions/render.js'
import { findSurroundings } from '../questions/verification.js'
import { narrowAround } from '../questions/windows.js'
import type { SourceCode } from '../source-code.js'
import type { FileLookup } from '../../declarations/declaration.js'
import { collide, type Edit } from './edits.js'
import { importEdit, importsIn, isImported, onlyAddsImports } from './imports.js'

const FIX = `You fix one violation of the rule below, with the smallest edits that keep the code's behaviour and types sound.
${ABOUT_SOURCE}
"old" is text that occurs exactly once in the declaration shown, copied exactly, without line numbers. "new" replaces it. To add an import, leave "old" empty. Add no comment that silences a linter or the compiler.
Answer with JSON alone, with an empty list if there is no safe, local fix.
{"edits":[{"old":"code","new":"code"}]}`

const Answer = z.object({ edits: z.array(z.object({ old: z.string(), new: z.string() })) })
const SHAPE: AnswerShape<z.infer<typeof Answer>> = {
  name: 'edits',
  schema: describeObject({ edits: describeList(describeObject({ old: STRING, new: STRING })) }),
  read: (json) => Answer.safeParse(json).data,
}

export interface Target {
  rule: Rule
  file: Document
  source: SourceCode
  lookup: FileLookup
  span: Span
  reason: string | undefined
}

export type Proposal =
  /** `keep` is for edits that passed every guard, so that the next run need not pay for them. */
  { kind: 'edits'; edits: Edit[]; keep?: () => void } | { kind: 'none'; reason: string }

/** Gives a function for the targets of one text, which matches each pattern only once. */
export function proposer(engine: Engine): (target: Target) => Promise<Proposal> {
  const results = new Map<Rule, Promise<PatternResult | undefined>>()
  return async (target) => {
    const { rule, source, span } = target
    if (rule.judge !== 'pattern' || rule.gritql === undefined || !source.code) return ask(engine, target)
    const matching = results.get(rule) ?? matchPattern(source, source.code, rule.gritql, false)
    results.set(rule, matching)
    const result = await matching
    const match = result?.matches.find((it) => it.span.start === span.start && it.span.end === span.end)
    if (match?.edits.length) return { kind: 'edits', edits: match.edits }
    // A pattern that rewrites only some matches has ruled out a fix for the others.
    if (!result?.hasRewrite) return ask(engine, target)
    return { kind: 'none', reason: 'the rule has no safe rewrite for this case' }
  }
}

async function ask(engine: Engine, target: Target): Promise<Proposal> {
  const { rule, file, source, lookup, span, reason } = target
  const { maxSourceTokens } = engine.parts.config.linterOptions
  const whole = findSurroundings({ file, declarations: await source.splitDeclarations() }, span)
  const declaration = narrowAround(file, span, whole, maxSourceTokens)
  const imports = (await importsIn(file.path, file.text)).map((it) => file.widenToLines(it))
  const passage = { file, spans: mergeSpans([...imports, declaration], 1) }
  const evidence = engine.getPlan(rule).usesEvidence
    ? await gatherBodies(lookup, passage, span, maxSourceTokens * EVIDENCE_SHARE)
    : []
  const violation = `Violation: ${describePlace(file, span)}\nWhy: ${JSON.stringify(reason ?? rule.title)}`
  const messages = buildPrompt(FIX, [rule], violation, renderListings([{ target: passage, evidence }]))

  const { store, key: planKey, verifyModel, screenModel } = engine.getPlan(rule)
  const key = digest('fix', planKey, JSON.stringify(messages))
  let answer = SHAPE.read(store.get(file.path, key))
  if (!answer) {
    const request = { model: verifyModel ?? screenModel, messages }
    const outcome = await engine.spend([rule], (model) => model.ask(request, SHAPE))
    if (outcome.kind !== 'answered') {
      return { kind: 'none', reason: `no fix could be asked for. ${outcome.message}` }
    }
    answer = outcome.value
  }

  const edits: Edit[] = []
  for (const given of answer.edits.filter((it) => it.old !== it.new)) {
    if (given.old === '' && (await isImported(file, given.new))) continue
    const edit = await placeEdit(file, declaration, given)
    if (typeof edit === 'string') return { kind: 'none', reason: edit }
    if (deletesBeyond(file, span, edit)) {
      return { kind: 'none', reason: 'the edit deletes lines that are not part of the finding' }
    }
    if (edits.some((it) => collide(it, edit))) {
      return { kind: 'none', reason: 'the proposed edits overlap each other' }
    }
    edits.push(edit)
  }
  if (edits.length === 0) return { kind: 'none', reason: 'the model proposed no edit' }
  return { kind: 'edits', edits, keep: () => store.set(file.path, { [key]: answer }) }
}

/** Deleting the code around a finding would pass every lint. */
function deletesBeyond(file: Document, finding: Span, { span, text }: Edit): boolean {
  const { start, end } = file.widenToLines(finding, 0)
  const isAround = span.start <= finding.start && finding.end <= span.end
  const beyond = file.text.slice(span.start, start) + file.text.slice(end, span.end)
  return isAround && text.trim() === '' && /\w/.test(beyond)
}

/** Gives the reason when the edit has no certain place. */
async function placeEdit(
  file: Document,
  declaration: Span,
  given: { old: string; new: string },
): Promise<Edit | string> {
  const old = given.old.replace(/\r\n?/g, '\n')
  const text = given.new.replace(/\r\n?/g, '\n')
  const placesIn = ({ start, end }: Span): Span[] => {
    const area = file.shown.slice(start, end + 1)
    const ends = old === '' ? [] : new Set([area.indexOf(old), area.lastIndexOf(old)])
    return [...ends].flatMap((at) =>
      at === -1 ? [] : { start: start + at, end: start + at + old.length },
    )
  }

  const [span, repeat] = placesIn(declaration)
  if (repeat) return 'the text to replace occurs more than once in the declaration'
  if (span) return { span, text }

  const [outside, again] = placesIn(file.whole)
  const edit = old === '' ? await importEdit(file, text) : outside && { span: outside, text }
  if (old === '' && !edit) return 'the file has no certain place for an import'
  if (edit && !again && (await onlyAddsImports(file, edit))) return edit
  return "the text to replace is not in the finding's declaration"
}
