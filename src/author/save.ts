import { toExampleFile } from '../evaluate/cases.js'
import { findMatches, hasRewrite } from '../gritql/find-matches.js'
import { patternFits } from '../gritql/pattern-language.js'
import { extractCode } from '../languages/code.js'
import { listBuiltInRules } from '../rules/built-in.js'
import { checkRule } from '../rules/check.js'
import { checkLanguages } from '../rules/languages.js'
import { deriveRuleName } from '../rules/name.js'
import { parseRule } from '../rules/parse.js'
import type { Rule, RuleExample } from '../rules/rule.js'
import { parseCode } from '../syntax/parse.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { createFile } from './create.js'
import type { RuleDraft } from './prompt.js'
import { formatRuleFile } from './rule-text.js'

// A name is typed into disable comments and flags.
const LONGEST_NAME = 60
// Not read as a rule, or not a file on Windows.
const RESERVED = /^(readme|con|prn|aux|nul|com\d|lpt\d)$/

export type SavedDraft =
  /** `correction` says what was changed in the draft, and why. */
  | { kind: 'written'; file: string; rule: Rule; correction: string | undefined }
  | { kind: 'invalid'; title: string; message: string }

/** Checks a draft, and writes it to `.gptlint/` under a name that no rule or file has. */
export async function saveDraft(
  root: string,
  given: RuleDraft,
  others: readonly Rule[],
): Promise<SavedDraft> {
  const base = createRuleName(given)
  const toFile = (name: string): string => `.gptlint/${name}.md`
  try {
    const tidy = {
      ...given,
      // Dropping only the bad name would leave that language's files unchecked, so none is kept.
      languages: checkLanguages(given.languages).length > 0 ? [] : given.languages,
      bad: given.bad.map(removeFences).filter(Boolean),
      good: given.good.map(removeFences).filter(Boolean),
      pattern: removeFences(given.pattern),
    }
    const { draft, correction } = await vetPattern(tidy, toFile(base))
    const text = formatRuleFile(draft)
    const rule = await parseRule(text, toFile(base))

    const taken = new Set([...others, ...listBuiltInRules()].map(({ name }) => name))
    for (let copy = 1; ; copy++) {
      const name = copy === 1 ? base : `${base}-${copy}`
      if (taken.has(name) || !(await createFile(root, toFile(name), text))) continue
      return { kind: 'written', file: toFile(name), rule: { ...rule, name }, correction }
    }
  } catch (error) {
    if (!(error instanceof GptlintError)) throw error
    return { kind: 'invalid', title: given.title, message: error.message }
  }
}

export function createRuleName({ name, title }: Pick<RuleDraft, 'name' | 'title'>): string {
  const slug = deriveRuleName(undefined, name) ?? deriveRuleName(undefined, title) ?? 'new-rule'
  const short =
    slug.length > LONGEST_NAME ? slug.slice(0, LONGEST_NAME).replace(/-[^-]*$/, '') : slug
  return RESERVED.test(short) ? `${short}-rule` : short
}

/** Tries the pattern on the draft's own examples, and leaves it only the part that it can play. */
async function vetPattern(
  draft: RuleDraft,
  file: string,
): Promise<{ draft: RuleDraft; correction?: string }> {
  const plain: RuleDraft = { ...draft, pattern: '', judge: 'model' }
  if (draft.pattern === '') return { draft: plain }
  const rule = { ...(await parseRule(formatRuleFile(plain), file)), gritql: draft.pattern }

  // A pattern that misses a Bad example would hide violations.
  const fault = await findPatternFault(rule).catch(getErrorMessage)
  if (fault) {
    const correction = `Its pattern was dropped, so it reads whole files: ${fault.replace(/\.$/, '')}.`
    return { draft: plain, correction }
  }
  if (draft.judge === 'model') return { draft }
  const matchedGood = (await matchExamples(rule, rule.positiveExamples)).indexOf(true)
  if (matchedGood !== -1) {
    const correction = `The model judges its matches, as the pattern also matches Good example ${matchedGood + 1}.`
    return { draft: { ...draft, judge: 'model' }, correction }
  }
  return { draft: { ...draft, fixable: draft.fixable || hasRewrite(draft.pattern) } }
}

async function findPatternFault(rule: Rule & { gritql: string }): Promise<string | undefined> {
  const remark = (await checkRule(rule)).find(
    ({ key, kind }) => key === 'gritql' && kind !== 'warning',
  )
  if (remark) return `it is not valid (${remark.message})`
  if (!rule.negativeExamples?.length) return 'there is no Bad example to try it on'
  const missed = (await matchExamples(rule, rule.negativeExamples)).indexOf(false)
  return missed === -1 ? undefined : `it misses Bad example ${missed + 1}`
}

function matchExamples(
  rule: Rule & { gritql: string },
  examples: readonly RuleExample[] = [],
): Promise<boolean[]> {
  return Promise.all(
    examples.map(async (example) => {
      const { path, text } = toExampleFile(rule, example)
      const code = extractCode({ path, text })
      if (!code || !patternFits(rule, code.language)) return false
      const matches = await findMatches(rule.gritql, code, () => parseCode(code), path)
      return matches !== undefined && matches.length > 0
    }),
  )
}

function removeFences(code: string): string {
  return (/^\s*```\w*\n([^]*)\n```\s*$/.exec(code)?.[1] ?? code).trimEnd()
}
