import { statSync } from 'node:fs'
import path from 'node:path'
import type { LinterConfig } from '../config/schema.js'
import type { Usage } from '../model/model.js'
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

/** With the defaults that come from the process filled in. */
export type RunOptions = LintOptions & { cwd: string; env: Environment }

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
