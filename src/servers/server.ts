import type { Readable, Writable } from 'node:stream'
import type { ProjectLinter } from '../linter/linter.js'
import { GptlintError } from '../text/problem.js'
import { maskSecrets } from '../text/secrets.js'

/** Gives a linter for the project around a folder, with the command's flags. */
export type OpenLinter = (folder: string) => ProjectLinter

/** What the command hands to a server. */
export interface ServerHost {
  input: Readable
  /** The process's stdout, to which nothing else can write. */
  output: Writable
  cwd: string
  openLinter: OpenLinter
  /** Aborts when the process is asked to end. */
  signal: AbortSignal
}

/** Words a failure for the user. Anything but a `GptlintError` is a bug, and keeps its stack. */
export function describeFailure(error: unknown): string {
  if (error instanceof GptlintError) return maskSecrets(error.message)
  const details = error instanceof Error ? String(error.stack) : String(error)
  return `gptlint crashed.\n${maskSecrets(details)}`
}
