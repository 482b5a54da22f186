import { statSync } from 'node:fs'
import path from 'node:path'
import type { LinterConfig } from '../config/schema.js'
import type { Finding } from '../engine/finding.js'
import type { Usage } from '../model/model.js'
import type { Rule } from '../rules/rule.js'
import type { Environment } from '../text/environment.js'
import { GptlintError } from '../text/problem.js'

export interface Progress {
  filesDone: number
  files: number
  /** So far, before the baseline applies. */
  findings: number
  usage: Usage
}

/** Each option that has a flag of the same name does what the flag does. */
export interface LintOptions {
  /** Where paths start, and where the search for the config begins. Default: the process's own. */
  cwd?: string | undefined
  /** Default: the process's own. `.env` is read under it. */
  env?: Environment | undefined
  configFile?: string | undefined
  /** Merged after the config file, as flags are. */
  config?: LinterConfig | readonly LinterConfig[] | undefined
  /** Rule names, files, folders or globs, in place of all other rules. */
  rules?: readonly string[] | undefined

  ignoreFile?: string | undefined
  ignorePatterns?: readonly string[] | undefined
  noIgnore?: boolean | undefined
  noErrorOnUnmatchedPattern?: boolean | undefined
  /** A named file, or a text's path, counts only if a search of its folder would have found it. */
  onlySelected?: boolean | undefined
  staged?: boolean | undefined
  since?: string | undefined
  wholeFiles?: boolean | undefined
  /** `index` counts from 1. */
  shard?: { index: number; count: number } | undefined

  baseline?: string | undefined
  updateBaseline?: boolean | undefined
  pruneCache?: boolean | undefined
  /** `'dry-run'` works the fixes out and writes none. */
  fix?: boolean | 'dry-run' | undefined

  /** An abort does not reject: the report holds what was found, and the rest as unchecked. */
  signal?: AbortSignal | undefined
  onProgress?: ((progress: Progress) => void) | undefined
  /** Gets what the `debug`, `debugModel` and `debugGrit` options ask for. */
  onDebug?: ((text: string) => void) | undefined
}

/** The options that decide which config and rules are loaded. */
const LOAD_OPTIONS = ['cwd', 'env', 'configFile', 'config', 'rules'] as const

/** What one run of a linter may set, over the options that the linter was created with. */
export interface LintRunOptions extends Omit<LintOptions, (typeof LOAD_OPTIONS)[number]> {
  /** `true` uses only the rules that need no model, and cached verdicts. */
  offline?: boolean | undefined
}

/** With the defaults that come from the process filled in. */
export interface RunOptions extends LintOptions {
  cwd: string
  env: Environment
  /**
   * Narrows the run to some of the rules that are on, where an editor or an agent is waiting.
   * `mayRecall` tells whether the cache could hold a finding of the rule in the run's files.
   */
  shouldRun?: ((rule: Rule, mayRecall: boolean) => boolean) | undefined
  /** Narrows `fix` to some findings, as an editor's action on one of them does. */
  shouldFix?: ((finding: Finding) => boolean) | undefined
}

const KNOWN: Record<keyof LintOptions, true> = {
  cwd: true,
  env: true,
  configFile: true,
  config: true,
  rules: true,
  ignoreFile: true,
  ignorePatterns: true,
  noIgnore: true,
  noErrorOnUnmatchedPattern: true,
  onlySelected: true,
  staged: true,
  since: true,
  wholeFiles: true,
  shard: true,
  baseline: true,
  updateBaseline: true,
  pruneCache: true,
  fix: true,
  signal: true,
  onProgress: true,
  onDebug: true,
}

/** An unknown option is refused, since a misplaced `offline` would let code be sent. */
export function completeOptions(given: LintOptions, env: Environment): RunOptions {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(KNOWN, key))
  if (unknown !== undefined) {
    throw new GptlintError(
      `"${unknown}" is not an option. Settings go under "config", as in { config: { linterOptions: { offline: true } } }.`,
    )
  }
  const cwd = path.resolve(given.cwd ?? '.')
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    throw new GptlintError([{ file: cwd, message: 'There is no such folder; correct "cwd".' }])
  }
  return { ...given, cwd, env: given.env ?? env }
}

export function checkRunOptions(given: LintRunOptions): LintRunOptions {
  for (const key of Object.keys(given)) {
    if (LOAD_OPTIONS.some((name) => name === key)) {
      throw new GptlintError(`"${key}" holds for every run of a linter; give it to createLinter.`)
    }
    if (key !== 'offline' && !Object.hasOwn(KNOWN, key)) {
      throw new GptlintError(
        `"${key}" is not an option of a run. Settings go under "config" in createLinter.`,
      )
    }
  }
  return given
}
