import { isOnAnywhere } from '../config/levels.js'
import { hasDefaultFiles } from '../config/resolve.js'
import type { LintReport } from '../engine/result.js'
import type { Rule } from '../rules/rule.js'
import { stripFolder } from '../sources/paths.js'
import type { Plan } from './plan.js'

/** Names the user's rules that found no file to read, although the run saw all that they could. */
export function describeIdleRules({ workspace, wholeFolder }: Plan, report: LintReport): string[] {
  if (wholeFolder === undefined) return []
  const { config, rules } = workspace
  const describeRemedy = ({ include, languages, folder, gritql }: Rule): string => {
    const start = folder ?? "the project's root"
    const checks = [
      ...(include?.length ? [`its "include", whose globs start at ${start}`] : []),
      ...(languages?.length ? ['its "languages"'] : []),
    ]
    if (checks.length === 0) return 'say which files it is for with "languages" or "include"'
    if (gritql && !languages?.length) {
      checks.push('the language of its pattern, which is JavaScript unless the rule names another')
    }
    return `check ${[...checks, ...(hasDefaultFiles(config) ? [] : ['"files" in the config'])].join(', and ')}`
  }
  return rules
    .filter((rule) => rule.source !== 'built-in' && isOnAnywhere(config, rule))
    .filter(({ folder = '' }) => stripFolder(wholeFolder, `${folder}/`) !== undefined)
    .filter(
      ({ name, folder }) => !report.rules.some((it) => it.name === name && it.folder === folder),
    )
    .map((rule) => {
      const label = rule.folder ? `${rule.name} of ${rule.folder}` : rule.name
      return `${label} applies to no linted file; ${describeRemedy(rule)}.`
    })
}
