import type { Job } from '../engine/lint.js'
import type { Reach } from '../engine/project/units.js'
import { builtInRules } from '../rules/built-in.js'
import { isOutside, relativePath } from '../sources/paths.js'
import { type Selection, type SelectOptions, selectSources } from '../sources/select.js'
import type { Skipped } from '../sources/source.js'
import { GptlintError } from '../text/problem.js'
import type { RunOptions } from './options.js'
import type { Workspace } from './workspace.js'

/** What to lint: paths and globs, or a text in place of a file. */
export type Input = Pick<SelectOptions, 'args' | 'text'>

export interface Plan {
  job: Job
  skipped: Skipped[]
  /** Whether the run covers every file and rule of the project. */
  isWhole: boolean
}

export async function planRun(
  workspace: Workspace,
  input: Input,
  options: RunOptions,
): Promise<Plan> {
  const { rules } = workspace
  const { shard = { index: 1, count: 1 }, wholeFiles } = options
  if (
    ![shard.index, shard.count].every(Number.isInteger) ||
    shard.index < 1 ||
    shard.index > shard.count
  ) {
    throw new GptlintError(
      `There is no shard ${shard.index}/${shard.count}; count from 1, as in 1/4.`,
    )
  }
  const selection = await select(workspace, input, options)
  const share = <T>(items: readonly T[]): T[] =>
    items.filter((_, index) => index % shard.count === shard.index - 1)
  const hasAllRules = !options.rules?.length
  let names: string[] | undefined

  const job: Job = {
    tree: selection.tree,
    rules,
    paths: share(selection.paths),
    changes: wholeFiles ? undefined : selection.changes,
    projects: input.text
      ? undefined
      : { rules: share(rules.filter(({ scope }) => scope !== 'file')), reach: reachOf(selection) },
    knownRuleNames: hasAllRules
      ? () => (names ??= [...rules, ...builtInRules()].map(({ name }) => name))
      : undefined,
  }
  const hasAllFiles = !selection.named && !options.ignorePatterns?.length && shard.count === 1
  return { job, skipped: share(selection.skipped), isWhole: hasAllRules && hasAllFiles }
}

function select(
  { root, config, env }: Workspace,
  input: Input,
  options: RunOptions,
): Promise<Selection> {
  const { cwd, staged, since } = options
  if (staged && since !== undefined) {
    throw new GptlintError('--staged and --since choose different changes; give one of them.')
  }
  const cache = relativePath(root, config.linterOptions.cacheDir).replace(/[^\w/-]/g, '\\$&')
  return selectSources({
    ...input,
    root,
    cwd,
    env,
    files: config.files,
    ignores: [...config.ignores, ...(cache && !isOutside(cache) ? [`${cache}/{v1,local}/**`] : [])],
    ignoreFile: options.ignoreFile ?? '.gptlintignore',
    ignorePatterns: options.ignorePatterns ?? [],
    noIgnore: options.noIgnore ?? false,
    allowUnmatched: options.noErrorOnUnmatchedPattern ?? false,
    git: staged
      ? { kind: 'staged' }
      : since === undefined
        ? undefined
        : { kind: 'since', ref: since },
  })
}

function reachOf({ named, changes }: Selection): Reach {
  if (changes)
    return { kind: 'changed', paths: [...new Set([...(named ?? []), ...changes.keys()])] }
  return named ? { kind: 'named', paths: named } : { kind: 'all' }
}
