import { existsSync } from 'node:fs'
import path from 'node:path'
import type { BaselineOptions } from '../baseline/baseline.js'
import type { BaselineFile } from '../baseline/file.js'
import { findPackage } from '../config/root.js'
import type { LintReport } from '../engine/result.js'
import { findLocalPath, needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import { BASELINE_FILE } from '../sources/ignores.js'
import { isOutside, getRelativePath } from '../sources/paths.js'
import { groupBy } from '../text/group.js'
import { GptlintError } from '../text/problem.js'
import type { RunOptions } from './options.js'
import type { Plan } from './plan.js'

export type Baselines = BaselineOptions['files']
type FindRule = (file: string, name: string) => Rule | undefined

// This many paths are plenty to tell from which folder they start.
const SAMPLE_SIZE = 20

/** The baselines that apply, if any. A damaged one is refused here, before anything is paid for. */
export async function findBaselines(
  plan: Plan,
  options: RunOptions,
): Promise<Baselines | undefined> {
  const { workspace, layout, job } = plan
  const { root } = workspace
  if (options.baseline) return [await readNamedBaseline(root, options.baseline, options)]

  const main = path.join(root, BASELINE_FILE)
  const inPackages = job.rules.flatMap(({ folder }) => (folder ? [`${folder}/_`] : []))
  const folders = layout.findFoldersHolding(BASELINE_FILE, [...job.paths, ...inPackages])
  if (folders.length === 0 && !options.updateBaseline && !existsSync(main)) return undefined
  const { readBaseline } = await import('../baseline/file.js')
  return Promise.all([
    readBaseline(root, main),
    ...folders.map((folder) => readBaseline(root, path.join(root, folder, BASELINE_FILE), folder)),
  ])
}

/** A baseline that was written inside a package may have paths that start there. */
async function readNamedBaseline(
  root: string,
  typed: string,
  { cwd, updateBaseline }: RunOptions,
): Promise<BaselineFile> {
  const { readBaseline } = await import('../baseline/file.js')
  const file = path.resolve(cwd, typed)
  const baseline = await readBaseline(root, file)
  if (!baseline.entries && !updateBaseline) {
    const message = 'There is no such baseline; correct the path, or add --update-baseline.'
    throw new GptlintError([{ file: typed, message }])
  }
  const sample = baseline.entries?.slice(0, SAMPLE_SIZE) ?? []
  const countPresent = (folder: string): number =>
    sample.filter((entry) => existsSync(path.join(root, folder, entry.file))).length
  const folder = [cwd, path.dirname(file)]
    .map((start) => getRelativePath(root, findPackage(start)))
    .find((it) => !isOutside(it) && countPresent(it) > countPresent(''))
  return folder ? readBaseline(root, file, folder) : baseline
}

export async function filterByBaselines(
  report: LintReport,
  plan: Plan,
  files: Baselines,
  { cwd, updateBaseline = false }: Pick<RunOptions, 'cwd' | 'updateBaseline'>,
): Promise<LintReport> {
  const { root, env } = plan.workspace
  const { tree, changes } = plan.job
  const rulesByName = groupBy(report.rules, ({ name }) => name)
  const findRule: FindRule = (file, name) =>
    rulesByName.get(name)?.find((rule) => findLocalPath(rule, `${file}/`) !== undefined)
  const { applyBaseline } = await import('../baseline/baseline.js')
  return applyBaseline(report, {
    files,
    update: updateBaseline,
    isWhole: plan.isWhole,
    isFullyChecked: createCheckedTest(report, plan, findRule),
    describeRule(file, name) {
      // A package's project rule may report a file outside that package.
      const rule = findRule(file, name) ?? rulesByName.get(name)?.[0]
      return rule && { title: rule.title, usesModel: needsModel(rule) }
    },
    changes,
    renames: plan.renames,
    exists: (file) => existsSync(path.join(root, file)),
    async readText(file) {
      const result = await tree.read(file)
      return result.kind === 'text' ? result.source.text : undefined
    },
    async readVanished(paths) {
      const { readVanishedFiles } = await import('../git/history.js')
      return readVanishedFiles(paths, { root, cwd, env })
    },
  })
}

/** Tests whether the run would have reported every finding of a rule in a file. */
function createCheckedTest(
  report: LintReport,
  plan: Plan,
  findRule: FindRule,
): BaselineOptions['isFullyChecked'] {
  const { job, isWhole, wholeFolder, layout } = plan
  const gaps = [...report.unchecked, ...report.leftOut]
  const unfinished = new Set(gaps.flatMap((gap) => [gap.rule, `${gap.rule} ${gap.file}`]))
  const linted = new Set(report.files)
  const loaded = new Set(job.rules.map(({ name }) => name))

  return (file, name) => {
    // Such a file is linted by a run of its own, if at all.
    if (job.changes || layout.findBoundary(path.posix.dirname(`/${file}`).slice(1))) return false
    if (!loaded.has(name)) return isWhole && gaps.length === 0
    const rule = findRule(file, name)
    if (rule?.scope === 'file') return linted.has(file) && !unfinished.has(`${name} ${file}`)
    const isCovered = isWhole || (rule?.folder !== undefined && rule.folder === wholeFolder)
    return rule !== undefined && isCovered && !unfinished.has(name)
  }
}
