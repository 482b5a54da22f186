import { listPatternLanguages, type PatternRule } from '../gritql/pattern-language.js'
import { describeMissingGrammar } from '../languages/grammars.js'
import { checkLanguages } from './languages.js'
import type { RuleProblem } from './rule-problem.js'
import type { Rule } from './rule.js'

type Checked = Pick<Rule, 'scope' | 'judge' | 'gritql' | 'languages' | 'include'>

export async function checkRule(rule: Checked): Promise<RuleProblem[]> {
  return [...checkLanguages(rule.languages), ...(await checkPattern(rule))]
}

/** The languages in which the rule's pattern cannot be checked, until a grammar is installed. */
export function listMissingGrammars(rule: PatternRule): string[] {
  if (rule.gritql === undefined) return []
  const missing = listPatternLanguages(rule).filter((language) => describeMissingGrammar(language))
  return missing.map(({ name }) => name)
}

async function checkPattern(rule: Checked): Promise<RuleProblem[]> {
  const { scope, judge, gritql } = rule
  if (gritql === undefined) {
    const message = '"judge" is "pattern", but the rule has no pattern; add a grit block.'
    return judge === 'pattern' ? [{ kind: 'error', key: 'judge', message }] : []
  }
  if (scope !== 'file') {
    const message = `A rule of ${scope} scope cannot have a pattern; remove it, or use "scope: file".`
    return [{ kind: 'error', key: 'gritql', message }]
  }
  if (gritql.trim() === '') {
    const message = 'The pattern is empty; write one, or remove it to have whole files read.'
    return [{ kind: 'error', key: 'gritql', message }]
  }

  const { findPatternFault } = await import('../gritql/compile.js')
  const languages = listPatternLanguages(rule)
  const fault = await findPatternFault(gritql, languages)
  if (!fault && languages.length > 0) return []
  const at = { key: 'gritql', line: fault?.line ?? 1 } as const
  if (fault?.kind === 'invalid') return [{ kind: 'error', ...at, message: fault.message }]
  const cause = fault
    ? `The pattern uses ${fault.construct}, which is not supported`
    : `Patterns are not supported in ${rule.languages?.join(' or ')}`
  return judge === 'pattern'
    ? [{ kind: 'error', ...at, message: `${cause}; rewrite it, or remove "judge: pattern".` }]
    : [{ kind: 'unsupported', ...at, message: `${cause}, so the rule reads whole files.` }]
}

/** The rule without its pattern, when that is not supported. */
export function dropUnsupportedPattern(
  rule: Rule,
  problems: readonly Pick<RuleProblem, 'kind'>[],
): Rule {
  if (!problems.some(({ kind }) => kind === 'unsupported')) return rule
  const copy = { ...rule }
  delete copy.gritql
  return copy
}
