import type { RuleHooks } from './hooks.js'
import type { RuleData } from './rule-data.js'

export type { LintRuleLevel, LintRuleScope, RuleExample } from './rule-data.js'

/** A rule of the GPTLint Rule Spec. */
export interface Rule extends RuleData, RuleHooks {}

/** A rule as an object in `ruleDefinitions`. */
export type RuleDefinition = Omit<Rule, 'level' | 'scope'> & Partial<Pick<Rule, 'level' | 'scope'>>
