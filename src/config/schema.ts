import type { EndpointOptions } from '../model/options.js'
import type { LintRuleLevel, RuleDefinition } from '../rules/rule.js'

/** A value that is `undefined`, such as an unset environment variable, overrides nothing. */
type Optional<T> = { [Key in keyof T]?: T[Key] | undefined }

export interface LinterOptions {
  /** Ignores `gptlint` comments in sources. */
  noInlineConfig: boolean
  /** Stops after the first error. */
  earlyExit: boolean
  /** Requests in flight at once. */
  concurrency: number
  debug: boolean
  printConfig: boolean
  debugModel: boolean
  debugGrit: boolean
  /** Shows tokens and cost in the summary. */
  debugStats: boolean
  /** Lints nothing. */
  disabled: boolean
  /** Asks the model again, and stores the new answers. */
  noCache: boolean
  /** Has the model read whole files. */
  noGrit: boolean
  /** Shows the model no declarations of the names that the code uses. */
  noEvidence: boolean
  /** Estimates the cost, and sends nothing. */
  dryRun: boolean
  /** Relative to the project's root. */
  cacheDir: string
  /** Runs only the rules that need no model, and uses cached verdicts. */
  offline: boolean
  rulesPerRequest: number
  /** Tokens of source in one request. */
  maxSourceTokens: number
  reportUnusedDirectives: boolean
  /** Dollars for one run. */
  maxCost?: number
  /** Tokens for one run. */
  maxTokens?: number
}

export interface LLMOptions extends Omit<EndpointOptions, 'headers'> {
  /** Verifies findings. It also screens, when it is set and `weakModel` is not. */
  model?: string | undefined
  /** Screens for candidates. `'none'` or `null` makes one pass with `model`. */
  weakModel?: string | null | undefined
  headers?: Record<string, string | undefined> | undefined
  /** `headers` and `timeout` are read from here too. */
  kyOptions?: Record<string, unknown> | undefined
}

export type RuleLevels = Record<string, LintRuleLevel | undefined>

export interface LinterConfigOverride {
  include?: readonly string[] | undefined
  exclude?: readonly string[] | undefined
  rules?: RuleLevels | undefined
}

/** Objects merge in order: lists add up, maps merge, and a later value wins. */
export type LinterConfig = Optional<{
  /** Globs of the files to lint. */
  files: readonly string[]
  /** Globs of files to leave out. */
  ignores: readonly string[]
  /** Globs of markdown rules, besides those in `.gptlint/`. */
  ruleFiles: readonly string[]
  ruleDefinitions: readonly RuleDefinition[]
  /** Levels by rule name. Naming a built-in rule turns it on. */
  rules: RuleLevels
  /** Levels for some files. */
  overrides: readonly LinterConfigOverride[]
  llmOptions: LLMOptions
  linterOptions: Optional<LinterOptions>
}>

export type GPTLintConfig = LinterConfig[]

/** Gives a config file its types. Takes objects and lists of them. */
export function defineConfig(
  ...configs: (LinterConfig | readonly LinterConfig[])[]
): GPTLintConfig {
  return configs.flat()
}
