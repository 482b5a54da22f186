import type { RuleHooks } from '../src/rules/hooks.js'
import type { RuleDefinition } from '../src/rules/rule.js'
import { effectiveTsconfig } from './effective-tsconfig.js'
import { knownSecretFormats } from './no-hardcoded-secrets.js'
import { needsEs2022 } from './prefer-array-at-negative-indexing.js'

/** The built-in rules that code decides. */
export const codeRules: RuleDefinition[] = [effectiveTsconfig]

/** Hooks that belong to the markdown rule of the same name. */
export const builtInHooks: Record<string, RuleHooks> = {
  'no-hardcoded-secrets': knownSecretFormats,
  'prefer-array-at-negative-indexing': needsEs2022,
}
