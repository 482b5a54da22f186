import { listBuiltInRules } from '../rules/built-in.js'
import type { Rule } from '../rules/rule.js'
import { DEFAULT_FILES } from './resolve.js'
import type { LinterConfig } from './schema.js'

const CLASSIC_RULES = new Set([
  'always-handle-promises',
  'avoid-type-info-in-docs',
  'consistent-identifier-casing',
  'effective-tsconfig',
  'liberal-accept-strict-produce',
  'no-hardcoded-secrets',
  'prefer-array-at-negative-indexing',
  'prefer-fetch-over-axios',
  'prefer-loose-array-bounds-checks-in-loops',
  'prefer-types-always-valid-states',
  'react-avoid-class-components',
  'semantic-variable-names',
  'soc2-no-leak-user-data',
  'use-correct-english',
])

/** The built-in rules that find bugs and need a reader. It applies when there is no config file. */
export const recommendedConfig = createPreset(({ tags = [] }) => tags.includes('recommended'))

/** Every built-in rule, with matters of taste and what a conventional linter also finds. */
export const strictConfig = createPreset(() => true)

/** The built-in rules that have the names of those in GPTLint 1.6's own preset. */
export const classicConfig = createPreset(({ name }) => CLASSIC_RULES.has(name))

/** A preset carries the default globs, so that a config's own `files` add to them. */
function createPreset(includes: (rule: Rule) => boolean): LinterConfig[] {
  return [{ files: [...DEFAULT_FILES], ruleDefinitions: listBuiltInRules().filter(includes) }]
}
