import { listNamedRules } from '../config/levels.js'
import type { Job } from '../engine/lint.js'
import type { Reach } from '../engine/job.js'
import type { GitMode } from '../git/select.js'
import { listBuiltInRules } from '../rules/built-in.js'
import type { Layout } from '../sources/layout.js'
import { mayBeSparse } from '../sources/repository.js'
import { findOnDisk, findText, type TextInput } from '../sources/select.js'
import type { Candidates, Selection } from '../sources/selection.js'
import type { Skipped } from '../sources/source.js'
import { GptlintError } from '../text/problem.js'
import { describeChangedRules } from './changed-rules.js'
import type { RunOptions } from './options.js'
import { createShardTest } from './shard.js'
import { FileSelector } from './source-filter.js'
import { toLayoutOptions, type Workspace } from './workspace.js'

/** What to lint: paths and globs, or a text in place of a file. */
export interface Input {
  /** Files, folders and globs, from `cwd`. `!glob` takes files out again. */
  args: readonly string[]
  text?: TextInput | undefined
}

export interface Plan {
  /** With the rules of the packages that the run touches, and the warnings of planning it. */
  workspace: Workspace
  layout: Layout
  job: Job
  skipped: Skipped[]
  /** Whether the run covers every file and rule of the project. */
  isWhole: boolean
  /** The folder of which the run covers every file, if there is one. The root is `''`. */
  wholeFolder?: string | undefined
  /** Under `--staged` and `--since`, the old path of each renamed file by its new path. */
  renames?: ReadonlyMap<string, string> | undefined
  /** The folders with a config of their own, whose files this job leaves out. */
  nestedProjects: string[]
}

export async function planRun(opened: Workspace, input: Input, options: RunOptions): Promise<Plan> {
  const isInShard = createShardTest(options.shard)
  const candidates = await findCandidates(opened, input, options)
  const workspace = await addPackages(opened, candidates)
  const { config, rules } = workspace
  const selector = new FileSelector(config, rules)
  const selection = await candidates.select(selector.isSelected)
  if (mayBeSparse(workspace.root)) {
    const { checkSparseCheckout } = await import('./sparse-checkout.js')
    await checkSparseCheckout(workspace, selection.paths, options)
  }
  const warnings = selection.diff
    ? await describeChangedRules(workspace, selection.diff.edited)
    : []
  const diff = options.wholeFiles ? undefined : selection.diff
  const hasAllRules = !options.rules?.length
  const projectRules = rules.filter(({ scope, name }) => scope !== 'file' && isInShard(name))
  let names: string[] | undefined

  const job = {
    tree: selection.tree,
    rules,
    paths: selection.paths.filter(isInShard),
    filter: selector.createFilter(selection, candidates.layout),
    changes: diff?.changes,
    comparison: diff && {
      ...diff.comparison,
      canLint: (path: string) => diff.comparison.canLint(path) && isInShard(path),
    },
    projects: input.text ? undefined : { rules: projectRules, reach: findReach(selection) },
    knownRuleNames: hasAllRules
      ? () => (names ??= [...rules, ...listBuiltInRules()].map(({ name }) => name))
      : undefined,
  }
  const isThinned = (options.shard?.count ?? 1) > 1 || Boolean(options.ignorePatterns?.length)
  const wholeFolder = isThinned ? undefined : selection.wholeFolder
  return {
    workspace: { ...workspace, warnings: [...workspace.warnings, ...warnings] },
    layout: candidates.layout,
    job,
    skipped: selection.skipped.filter(({ file }) => isInShard(file)),
    isWhole: hasAllRules && wholeFolder === '',
    wholeFolder,
    renames: selection.diff?.renames,
    nestedProjects: selection.nestedProjects,
  }
}

async function findCandidates(
  workspace: Workspace,
  { args, text }: Input,
  options: RunOptions,
): Promise<Candidates> {
  const { staged, since, wholeFiles } = options
  if (staged && since !== undefined) {
    throw new GptlintError('--staged and --since choose different changes; give one of them.')
  }
  const scope = {
    ...toLayoutOptions(workspace, options),
    args,
    allowUnmatched: options.noErrorOnUnmatchedPattern ?? false,
    onlySelected: options.onlySelected,
    isNested: workspace.isNested,
  }
  if (text) return findText(text, scope)
  if (!staged && since === undefined) return findOnDisk(scope)
  const { findChanged } = await import('../git/select.js')
  const mode: GitMode = since === undefined ? { kind: 'staged' } : { kind: 'since', ref: since }
  return findChanged(mode, { ...scope, env: workspace.env, wholeFiles })
}

/** A name that the config gives a level may be that of a rule in a package outside this run. */
async function addPackages(workspace: Workspace, candidates: Candidates): Promise<Workspace> {
  const added = { ...workspace, ...(await workspace.addPackages(candidates.ruleFolders)) }
  const isLoaded = (name: string): boolean => added.rules.some((rule) => rule.name === name)
  const isEnough = candidates.knowsAllPackages || listNamedRules(workspace.config).every(isLoaded)
  return isEnough ? added : { ...added, ...(await workspace.addPackages('all')) }
}

function findReach({ named, diff }: Selection): Reach {
  if (!named) return { kind: 'all' }
  return { kind: diff ? 'changed' : 'named', paths: named }
}
