import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ProjectLinter } from '../linter/linter.js'
import type { RunOptions } from '../linter/options.js'
import { planRun } from '../linter/plan.js'
import { stampPaths } from '../linter/reload.js'
import type { Workspace } from '../linter/workspace.js'
import { describeFailure } from '../servers/server.js'
import { createGlobMatcher } from '../sources/globs.js'
import { BASELINE_FILE } from '../sources/ignores.js'
import type { Invocation } from './flags.js'
import { runLintMode } from './lint.js'
import { isInteractive, logMessage, writeStderr } from './terminal.js'

// A save shows within this time, in a project that is quick to scan.
const MIN_PAUSE_MILLISECONDS = 250
// A config that fails is run again at every scan, so those come less often.
const FAILED_PAUSE_MILLISECONDS = 1000
// Time for an editor to finish writing, and for a formatter that runs on save to do the same.
const SETTLE_MILLISECONDS = 100
// In a large project the pause grows, so that scanning takes a twentieth of a core.
const PAUSE_PER_SCAN = 20
// On a busy machine any scan may be slow, and a longer wait would look like a hang.
const MAX_PAUSE_MILLISECONDS = 5000
// Besides source files, rules read manifests, settings and documents. A log is none of these.
const READ_BY_RULES = /\.(?:jsonc?|ya?ml|toml|md)$/i
const CLEAR_SCREEN = '\x1b[2J\x1b[3J\x1b[H'
const UNCHECKED = 2

interface Scan {
  /** The project and those nested in it. Empty when a config, a rule or an argument is bad. */
  workspaces: Workspace[]
  /** Changes when a run might give another result. It is the message, where the scan failed. */
  stamp: string
}

/**
 * Lints after every change, and gives the exit code of the last run. It compares the files' times,
 * because file events need a watcher for each folder, and containers and network drives lose them.
 */
export async function runWatchMode(
  linter: ProjectLinter,
  invocation: Invocation,
  signal: AbortSignal,
): Promise<number> {
  let exitCode = UNCHECKED
  let previous: Scan | undefined
  const pause = (milliseconds: number): Promise<void> =>
    sleep(milliseconds, undefined, { signal }).catch(() => undefined)
  const scanAll = (): Promise<Scan> =>
    linter
      .load()
      .then((workspace) => scanProject(workspace, invocation, linter.options))
      .catch((error: unknown) => ({ workspaces: [], stamp: describeFailure(error) }))

  while (!signal.aborted) {
    if (previous) {
      const started = performance.now()
      const scan = await scanAll()
      if (isSameScan(scan, previous)) {
        const least =
          scan.workspaces.length > 0 ? MIN_PAUSE_MILLISECONDS : FAILED_PAUSE_MILLISECONDS
        await pause(
          Math.max(
            least,
            Math.min((performance.now() - started) * PAUSE_PER_SCAN, MAX_PAUSE_MILLISECONDS),
          ),
        )
        continue
      }
      await pause(SETTLE_MILLISECONDS)
    }
    previous = await scanAll()
    if (isInteractive(process.stdout) && isInteractive(process.stderr)) writeStderr(CLEAR_SCREEN)
    try {
      exitCode = await runLintMode(await linter.prepareRun(invocation), invocation, linter.options)
    } catch (error) {
      logMessage(describeFailure(error))
      exitCode = UNCHECKED
    }
    if (!signal.aborted) logMessage('\nWatching for changes. Press Ctrl-C to stop.')
  }
  return exitCode
}

async function scanProject(
  workspace: Workspace,
  invocation: Invocation,
  options: RunOptions,
): Promise<Scan> {
  const { root, config } = workspace
  const { cwd, baseline } = options
  const { job, nestedProjects } = await planRun(workspace, { args: invocation.args }, options)
  const isSource = createGlobMatcher(config.files)
  const others = (await job.tree.list()).filter(
    (file) => isSource(file) || READ_BY_RULES.test(file),
  )
  // A package's rules are read by each run, and are no part of the workspace.
  const ruleFiles = job.rules.flatMap(({ source }) => source ?? [])
  const names = [...job.paths, ...others, ...ruleFiles, BASELINE_FILE]
  const files = new Set(names.map((file) => path.resolve(root, file)))
  if (baseline) files.add(path.resolve(cwd, baseline))
  for (const { file } of invocation.outputs)
    if (file !== undefined) files.delete(path.resolve(cwd, file))

  const selection = JSON.stringify([job.paths, [...(job.changes ?? [])]])
  const scan = { workspaces: [workspace], stamp: selection + stampPaths([...files]) }
  for (const folder of nestedProjects) {
    const nested = await scanProject(await workspace.openNested(folder), invocation, options)
    scan.workspaces.push(...nested.workspaces)
    scan.stamp += nested.stamp
  }
  return scan
}

function isSameScan(a: Scan, b: Scan): boolean {
  return a.stamp === b.stamp && a.workspaces.every((workspace) => b.workspaces.includes(workspace))
}
