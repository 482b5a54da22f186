import type { Finding } from '../engine/finding.js'
import { needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import { stripFolder } from '../sources/paths.js'

/** Packages may each have a rule of one name. That of the nearest package is the one that ran. */
export function findBrokenRule(rules: readonly Rule[], { rule, file }: Finding): Rule | undefined {
  return rules
    .filter(
      ({ name, folder = '' }) => name === rule && stripFolder(folder, `${file}/`) !== undefined,
    )
    .sort((a, b) => (b.folder?.length ?? 0) - (a.folder?.length ?? 0))[0]
}

/** A rule for the model may also have hooks that find something by themselves. */
export function canFindWithoutModel(rule: Rule): boolean {
  const { preProcessFile, postProcessFile, preProcessProject, postProcessProject } = rule
  return (
    !needsModel(rule) ||
    Boolean(preProcessFile ?? postProcessFile ?? preProcessProject ?? postProcessProject)
  )
}
