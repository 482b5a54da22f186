import { stripFolder } from '../sources/paths.js'
import { groupBy } from '../text/group.js'
import { compareText } from '../text/words.js'
import { listBuiltInRules } from './built-in.js'
import type { LoadedRule, RuleBatch } from './read.js'
import type { Rule } from './rule.js'

const RANK = { builtIn: 0, alteredCopy: 1, own: 2 }

/** A project's rule replaces an altered copy of a built-in one, which replaces the original. */
export function settleNames(batches: readonly RuleBatch[]): RuleBatch {
  const problems = batches.flatMap((batch) => batch.problems)
  const builtIn = new Map(listBuiltInRules().map((rule) => [rule.name, rule]))
  const getRank = (rule: Rule): number => {
    if (rule.source !== 'built-in' || !builtIn.has(rule.name)) return RANK.own
    return builtIn.get(rule.name) === rule ? RANK.builtIn : RANK.alteredCopy
  }

  const winners = new Map<string, LoadedRule>()
  for (const entry of batches.flatMap((batch) => batch.loaded)) {
    const { rule } = entry
    const key = `${rule.name} ${rule.folder ?? ''}`
    const rival = winners.get(key)?.rule
    if (rival && getRank(rival) === RANK.own && getRank(rule) === RANK.own) {
      const message = `The name "${rule.name}" is already used in ${describeSource(rival)}; rename one of the two rules.`
      problems.push({ file: describeSource(rule), message })
    } else if (!rival || getRank(rule) >= getRank(rival)) winners.set(key, entry)
  }

  const loaded = [...winners.values()].map((entry) => {
    if (entry.rule.source !== 'built-in' || getRank(entry.rule) === RANK.builtIn) return entry
    // The copy may hold the user's own text and hooks.
    return { ...entry, rule: { ...entry.rule, source: describeSource(entry.rule) } }
  })
  return { loaded, problems }
}

/** Sorts the rules, and has each give way in the packages below it that have a rule of its name. */
export function arrangeRules(rules: readonly Rule[]): Rule[] {
  const byName = groupBy(rules, ({ name }) => name)
  return rules
    .map((rule) => {
      const shadowedIn = (byName.get(rule.name) ?? [])
        .flatMap(({ folder }) => folder ?? [])
        .filter((folder) => stripFolder(rule.folder ?? '', folder) !== undefined)
      return shadowedIn.length > 0 ? { ...rule, shadowedIn } : rule
    })
    .sort((a, b) => compareText(a.name, b.name) || compareText(a.folder ?? '', b.folder ?? ''))
}

function describeSource({ source }: Rule): string {
  return source === undefined || source === 'built-in' ? 'ruleDefinitions' : source
}
