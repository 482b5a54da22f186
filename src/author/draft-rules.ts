import { Document } from '../engine/document.js'
import type { Engine } from '../engine/engine.js'
import { splitIntoWindows } from '../engine/questions/windows.js'
import type { Failure } from '../model/model.js'
import type { Rule } from '../rules/rule.js'
import { createGlobMatcher } from '../sources/globs.js'
import type { Span } from '../text/lines.js'
import { GptlintError } from '../text/problem.js'
import type { Conventions } from './conventions.js'
import { createDraftPrompt, type RuleDraft, DRAFTS, type RuleDrafts } from './prompt.js'
import { createRuleName, type SavedDraft, saveDraft } from './save.js'
import type { Survey } from './survey.js'

// The rules for a part take several times its own tokens to write.
const PART_TOKENS = 2500
// Below this the instructions outweigh the part, so a smaller one would not fit either.
const SMALLEST_PART = 300
// A little over half leaves room for the overlap, so that a part splits in two and not in three.
const SPLIT_SHARE = 0.6

export interface DraftContext {
  engine: Engine
  /** The rules that the project has. */
  rules: readonly Rule[]
  survey: Survey
}

export type DraftResult =
  | SavedDraft
  | { kind: 'template'; message: string }
  | { kind: 'present'; rule: Rule }
  | { kind: 'passed over'; convention: string; reason: string }
  | { kind: 'failed'; message: string }

/** Drafts one rule from a sentence. With no model, it writes a template. */
export async function draftRule(
  { engine, rules, survey }: DraftContext,
  sentence: string,
): Promise<DraftResult[]> {
  if (sentence.trim() === '') {
    throw new GptlintError('Give --new-rule a sentence that states the rule.')
  }
  const { root, config, model } = engine.parts
  const { shown } = new Document({ path: '', text: sentence })
  const messages = createDraftPrompt('sentence', shown, await survey.describe(sentence))
  const outcome = await model.ask({ model: config.llmOptions.model, messages }, DRAFTS)

  if (outcome.kind === 'offline' || outcome.kind === 'no-model') {
    const message =
      'No model drafted this rule, so it is a template: describe the rule, and fill in the examples.'
    return [await saveDraft(root, createTemplate(sentence), rules), { kind: 'template', message }]
  }
  if (outcome.kind !== 'answered') return [{ kind: 'failed', message: outcome.message }]
  const [draft] = outcome.value.rules
  if (draft) return [await saveDraft(root, draft, rules)]
  const reason = outcome.value.passedOver[0]?.reason ?? 'It gave no reason.'
  const message = `The model drafted no rule. ${reason} Say what the code must look like.`
  return [{ kind: 'failed', message }]
}

/** Drafts a rule for each convention in the documents that can be checked in code. */
export async function importRules(
  context: DraftContext,
  documents: readonly Conventions[],
): Promise<DraftResult[]> {
  const { engine, rules, survey } = context
  const drafted = await Promise.all(
    documents.map(async (document) => {
      const file = new Document(document)
      return { document, answers: await draftParts(context, file, file.whole, PART_TOKENS) }
    }),
  )

  const known = [...rules]
  const results: DraftResult[] = []
  for (const { document, answers } of drafted) {
    for (const answer of answers) {
      if ('kind' in answer) {
        const message = `${document.path} was not read in full. ${answer.message}`
        results.push({ kind: 'failed', message })
        continue
      }
      for (const given of answer.rules) {
        const draft = { ...given, include: chooseInclude(document, given, survey.paths) }
        // Documents repeat each other, and so does a second import.
        const rule = known.find((it) => isAlreadyDrafted(it, draft))
        const result: DraftResult = rule
          ? { kind: 'present', rule }
          : await saveDraft(engine.parts.root, draft, known)
        if (result.kind === 'written') known.push(result.rule)
        results.push(result)
      }
      results.push(...answer.passedOver.map((it): DraftResult => ({ kind: 'passed over', ...it })))
    }
  }
  return results
}

async function draftParts(
  context: DraftContext,
  file: Document,
  span: Span,
  limit: number,
): Promise<(RuleDrafts | Failure)[]> {
  const { config, model } = context.engine.parts
  const draftPart = async (part: Span): Promise<(RuleDrafts | Failure)[]> => {
    const text = file.shown.slice(part.start, part.end)
    if (text.trim() === '') return []
    // A model that had no room for a whole part has none for the facts either.
    const facts = limit < PART_TOKENS ? '' : await context.survey.describe(text)
    const messages = createDraftPrompt('document', text, facts)
    const outcome = await model.ask({ model: config.llmOptions.model, messages }, DRAFTS)
    if (outcome.kind === 'answered') return [outcome.value]
    const half = Math.ceil(file.countTokens([part]) * SPLIT_SHARE)
    if (outcome.kind !== 'too-large' || (half < SMALLEST_PART && facts === '')) return [outcome]
    return draftParts(context, file, part, Math.max(half, SMALLEST_PART))
  }
  return (await Promise.all(splitIntoWindows(file, [span], limit).flat().map(draftPart))).flat()
}

/** A draft may narrow the files that its document speaks for, and never widen them. */
function chooseInclude(
  document: Conventions,
  draft: RuleDraft,
  paths: readonly string[],
): string[] {
  if (document.include.length === 0) return draft.include
  const selected = paths.filter(createGlobMatcher(draft.include))
  const isNarrower = selected.length > 0 && selected.every(createGlobMatcher(document.include))
  return isNarrower ? draft.include : document.include
}

function isAlreadyDrafted(rule: Rule, draft: RuleDraft): boolean {
  const toSlug = (title: string): string => createRuleName({ name: '', title })
  const isAlike =
    rule.name === createRuleName(draft) ||
    (toSlug(rule.title) === toSlug(draft.title) && /[a-z]{3}/i.test(draft.title))
  return (
    isAlike && rule.source !== 'built-in' && String(rule.include ?? []) === String(draft.include)
  )
}

function createTemplate(sentence: string): RuleDraft {
  return {
    name: '',
    title: sentence.trim().replace(/\.$/, ''),
    description: sentence,
    scope: 'file',
    languages: [],
    include: [],
    exclude: [],
    exampleLanguage: '',
    bad: ['// Put code here that breaks the rule.'],
    good: ['// Put code here that follows the rule.'],
    pattern: '',
    judge: 'model',
    fixable: false,
  }
}
