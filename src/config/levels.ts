import { createGlobFilter } from '../rules/applies.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import type { Config } from './resolve.js'

type Levels = ReadonlyMap<string, LintRuleLevel>

/**
 * Each rule's level in a file: its own, then `rules`, then the overrides in order. Of several rules
 * with one name, that of the nearest package counts.
 */
export function createLevelLookup(
  config: Config,
  rules: readonly Rule[],
): (path: string) => Levels {
  const overrides = config.overrides.map((override) => ({
    ...override,
    has: createGlobFilter(override),
  }))
  const packages = [...new Set(rules.flatMap(({ folder }) => folder ?? []))].sort()
  // Files under the same overrides and in the same packages share one map.
  const known = new Map<string, Levels>()
  return (path) => {
    const matches = overrides.map(({ has }) => has(path))
    const around = packages.filter((folder) => `${path}/`.startsWith(`${folder}/`))
    const key = `${matches.join()} ${around.at(-1) ?? ''}`
    const cached = known.get(key)
    if (cached) return cached

    const inForce = [undefined, ...around].flatMap((it) =>
      rules.filter(({ folder }) => folder === it),
    )
    const levels = new Map([...rules, ...inForce].map(({ name, level }) => [name, level]))
    for (const layer of [config, ...overrides.filter((_, index) => matches[index])]) {
      for (const [name, level] of Object.entries(layer.rules)) {
        if (levels.has(name)) levels.set(name, level)
      }
    }
    known.set(key, levels)
    return levels
  }
}

/** Every rule name that the config mentions, at any level. */
export function listNamedRules(config: Config): string[] {
  return [...new Set([config, ...config.overrides].flatMap(({ rules }) => Object.keys(rules)))]
}

/** Whether the config leaves a rule on for some file or other. */
export function isOnAnywhere({ rules, overrides }: Config, { name, level }: Rule): boolean {
  const find = (levels: Config['rules']): LintRuleLevel | undefined =>
    Object.hasOwn(levels, name) ? levels[name] : undefined
  return [find(rules) ?? level, ...overrides.map((it) => find(it.rules) ?? 'off')].some(
    (it) => it !== 'off',
  )
}
