import { createRuleMatcher, listRuleFolders } from '../../rules/applies.js'
import type { Rule } from '../../rules/rule.js'
import { createGlobMatcher } from '../../sources/globs.js'
import { createPackageFinder } from '../../sources/packages.js'
import { groupBy } from '../../text/group.js'
import type { Reach } from '../job.js'
import type { LintRun } from '../run.js'

/** One rule on one package, or on the repository. */
export interface Unit {
  rule: Rule
  folder: string
  inputs: string[]
  /** The inputs that a change added, edited or deleted. */
  changed: string[]
  /** Whether a file at this path would be an input of the rule, in any package. */
  isInput: (path: string) => boolean
}

export async function listUnits(run: LintRun, rule: Rule, reach: Reach): Promise<Unit[]> {
  const { tree, filter } = run.job
  const inFiles = createGlobMatcher(run.engine.parts.config.files)
  const isLinted = (path: string): boolean => filter?.selects(rule, path) ?? inFiles(path)
  const applies = createRuleMatcher(rule)
  const isOn = (path: string): boolean => run.getLevel(rule, path) !== 'off'
  const hasInclude = (rule.include?.length ?? 0) > 0
  const isInput = (path: string): boolean => applies(path) && (hasInclude || isLinted(path))
  const isCause = (path: string): boolean =>
    !path.startsWith('../') && (isInput(path) || (reach.kind === 'named' && inFiles(path)))
  const causes = reach.kind === 'all' ? undefined : reach.paths.filter(isCause)
  // This comes before the tree is listed, which a small change to a large tree must not pay for.
  if (causes?.length === 0 || !couldBeOn(run, rule)) return []

  const folders = await listRuleFolders(rule, tree)
  const findFolder = createPackageFinder(folders)
  const inputs = groupBy((await tree.list()).filter(isInput), findFolder)
  if (hasInclude && folders.length > 1 && inputs.size === 0) {
    run.collector.warnings.add(
      `The "include" of ${rule.name} matches no file. Its globs start at the project's root, so write "**/src/**" for every package's src.`,
    )
  }

  const causesByFolder = causes && groupBy(causes, findFolder)
  return folders.flatMap((folder) => {
    if (causesByFolder && !causesByFolder.has(folder)) return []
    const changed = reach.kind === 'changed' ? (causesByFolder?.get(folder) ?? []).filter(isOn) : []
    const paths = inputs.get(folder) ?? []
    const unit = { rule, folder, inputs: paths.filter(isOn), changed, isInput }
    if (unit.inputs.length > 0) return [unit]
    if (paths.length > 0 || !isOn(folder)) return []
    // That no file matches may itself be the violation, unless the globs aim at other packages.
    const isCode = rule.preProcessProject ?? rule.processProject
    return (isCode ?? (hasInclude && folders.length === 1)) ? [unit] : []
  })
}

function couldBeOn({ engine }: LintRun, { name, level }: Rule): boolean {
  const { rules, overrides } = engine.parts.config
  const settings = [rules[name] ?? level, ...overrides.map((it) => it.rules[name] ?? 'off')]
  return settings.some((setting) => setting !== 'off')
}
