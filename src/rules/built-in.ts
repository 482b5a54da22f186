import { createRequire } from 'node:module'
import { builtInHooks, codeRules } from '../../rules/index.js'
import type { Rule, RuleDefinition } from './rule.js'

let rules: Rule[] | undefined

/** The same objects on every call, so that an untouched built-in rule is known by its identity. */
export function listBuiltInRules(): Rule[] {
  // The build parses the markdown, so that no run has to.
  const load: (id: string) => RuleDefinition[] = createRequire(import.meta.url)
  rules ??= [...load('#built-in-rules'), ...codeRules].map((rule) => ({
    level: 'error',
    scope: 'file',
    ...rule,
    ...builtInHooks[rule.name],
    source: 'built-in',
  }))
  return [...rules]
}
