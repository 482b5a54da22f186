export { classicConfig, recommendedConfig, strictConfig } from './config/presets.js'
export { defineConfig, type GPTLintConfig, type LinterConfig } from './config/schema.js'
export type { Finding, Unchecked } from './engine/finding.js'
export { createCacheKey } from './engine/hooks/cache-key.js'
export type { LintReport } from './engine/result.js'
export {
  createLinter,
  formatReport,
  type Linter,
  lintFiles,
  lintText,
  parseRule,
  type ReportOptions,
} from './library.js'
export type { Format } from './report/format.js'
export type { FileHookContext, LintError, ProjectHookContext } from './rules/hooks.js'
export type { LintRuleLevel, LintRuleScope, Rule, RuleDefinition } from './rules/rule.js'
export type { LintOptions, LintRunOptions, Progress } from './linter/options.js'
export { GptlintError } from './text/problem.js'
