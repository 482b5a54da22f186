export type LintRuleLevel = 'error' | 'warn' | 'off'
export type LintRuleScope = 'file' | 'project' | 'repo'

export interface RuleExample {
  code: string
  language?: string
}

/** All of a rule but its hooks. */
export interface RuleData {
  name: string
  title: string
  description?: string
  positiveExamples?: RuleExample[]
  negativeExamples?: RuleExample[]
  scope: LintRuleScope
  level: LintRuleLevel

  fixable?: boolean
  /** `false` asks the model again on every run. */
  cacheable?: boolean
  /** `false` shows the model no declarations of the names that the code uses. */
  evidence?: boolean
  languages?: string[]
  tags?: string[]
  eslint?: string[]
  include?: string[]
  exclude?: string[]
  resources?: string[]
  model?: string
  gritql?: string
  gritqlNumLinesContext?: number
  /** `pattern` makes each match a violation, with no model. */
  judge?: 'model' | 'pattern'

  /** The file that holds the rule, relative to the project's root, or `built-in`. */
  source?: string
  /** The package whose `.gptlint/` holds the rule. It applies only there, and its globs start there. */
  folder?: string
  /** The packages in which a rule of the same name takes its place. */
  shadowedIn?: string[]
  /** Whatever a rule's own hooks want to carry. */
  metadata?: Record<string, unknown>
}
