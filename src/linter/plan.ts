import type { Job } from '../engine/lint.js'
import type { Reach } from '../engine/project/units.js'
import { builtInRules } from '../rules/built-in.js'
import { isOutside, relativePath } from '../sources/paths.js'
import { findOnDisk, findText, type TextInput } from '../sources/select.js'
import type { Candidates, Selection } from '../sources/selection.js'
import type { Skipped } from '../sources/source.js'
import { GptlintError } from '../text/problem.js'
import type { RunOptions } from './options.js'
import { createShardTest } from './shard.js'
import { FileSelector } from './source-filter.js'
import type { Workspace } from './workspace.js'

/** What to lint: paths and globs, or a text in place of a file. */
export interface Input {
  /** Files, folders and globs, from `cwd`. `!glob` takes files out again. */
  args: readonly string[]
  text?: TextInput | undefined
}

export interface Plan {
  /** With the rules of the packages that the run touches, and the warnings of planning it. */
  workspace: Workspace
  job: Job
  skipped: Skipped[]
  /** Whether the run covers every file and rule of the project. */
  isWhole: boolean
}

export async function planRun(opened: Workspace, input: Input, options: RunOptions): Promise<Plan> {
  const isInShard = createShardTest(options.shard)
  const candidates = await findCandidates(opened, input, options)
  const workspace = opened
  const { config, rules } = workspace
  const selector = new FileSelector(config, rules)
  const selection = await candidates.select(selector.isSelected)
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
      ? () => (names ??= [...rules, ...builtInRules()].map(({ name }) => name))
      : undefined,
  }
  const isSharded = (options.shard?.count ?? 1) > 1
  const hasAllFiles = !selection.named && !options.ignorePatterns?.length && !isSharded
  return {
    workspace,
    job,
    skipped: selection.skipped.filter(({ file }) => isInShard(file)),
    isWhole: hasAllRules && hasAllFiles,
  }
}

async function findCandidates(
  { root, config, env }: Workspace,
  { args, text }: Input,
  options: RunOptions,
): Promise<Candidates> {
  const { cwd, staged, since, wholeFiles } = options
  if (staged && since !== undefined) {
    throw new GptlintError('--staged and --since choose different changes; give one of them.')
  }
  const cache = relativePath(root, config.linterOptions.cacheDir).replace(/[^\w/-]/g, '\\$&')
  const scope = {
    root,
    cwd,
    args,
    ignores: [...config.ignores, ...(cache && !isOutside(cache) ? [`${cache}/{v1,local}/**`] : [])],
    ignoreFile: options.ignoreFile,
    ignorePatterns: options.ignorePatterns ?? [],
    noIgnore: options.noIgnore ?? false,
    allowUnmatched: options.noErrorOnUnmatchedPattern ?? false,
    onlySelected: options.onlySelected,
  }
  if (text) return findText(text, scope)
  if (!staged && since === undefined) return findOnDisk(scope)
  const { findChanged } = await import('../git/select.js')
  const changeOptions = { ...scope, env, wholeFiles }
  return findChanged(
    since === undefined ? { kind: 'staged' } : { kind: 'since', ref: since },
    changeOptions,
  )
}

function findReach({ named, diff }: Selection): Reach {
  if (!named) return { kind: 'all' }
  return { kind: diff ? 'changed' : 'named', paths: named }
}
