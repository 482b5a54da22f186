import type { Workspace } from '../linter/workspace.js'
import { listBuiltInRules } from '../rules/built-in.js'
import type { Rule } from '../rules/rule.js'
import { findNearestName } from '../text/nearest.js'
import { GptlintError } from '../text/problem.js'

/** The project's rules, then each built-in rule that it does not use, at the level `off`. */
export function listKnownRules({ rules }: Workspace): Rule[] {
  const unused = listBuiltInRules().filter(({ name }) => !rules.some((it) => it.name === name))
  return [...rules, ...unused.map((rule): Rule => ({ ...rule, level: 'off' }))]
}

/** The rule that a flag names. Throws for an unknown name, which would silently change nothing. */
export function requireRule(workspace: Workspace, name: string): Rule {
  const rules = listKnownRules(workspace)
  const rule = rules.find((it) => it.name === name)
  if (rule) return rule
  const near = findNearestName(
    name,
    rules.map((it) => it.name),
  )
  throw new GptlintError(
    `There is no rule "${name}"; did you mean "${near}"? --list-rules shows them all.`,
  )
}
