import path from 'node:path'
import { Writable } from 'node:stream'
import { library } from '../library.js'
import { ProjectLinter } from '../linter/linter.js'
import type { RunOptions } from '../linter/options.js'
import { describeFailure, type OpenLinter } from '../servers/server.js'
import { logMessage } from './terminal.js'

/** Gives the exit code. */
export async function runServerMode(
  protocol: 'mcp' | 'lsp',
  options: RunOptions,
  signal: AbortSignal,
): Promise<number> {
  const output = claimStdout()
  // A rule's stray timer or promise must not take the server down.
  process.removeAllListeners('uncaughtException')
  process.on('uncaughtException', (error) => logMessage(describeFailure(error)))
  const openLinter = createLinterOpener(options, false)
  const host = { input: process.stdin, output, cwd: options.cwd, openLinter, signal }
  if (protocol === 'lsp') return (await import('../servers/lsp/server.js')).serveLsp(host)
  await (await import('../servers/mcp.js')).serveMcp(host)
  return 0
}

/** Gives the only stream that still reaches stdout. What a config or a rule writes goes to stderr. */
export function claimStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout)
  process.stdout.write = process.stderr.write.bind(process.stderr)
  return new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, () => done()) })
}

export function createLinterOpener(options: RunOptions, isSingleUse: boolean): OpenLinter {
  // A path in a flag starts where the command did, whichever project a linter is for.
  const resolve = (given: string | undefined): string | undefined =>
    given && path.resolve(options.cwd, given)
  const layers = [options.config ?? []].flat()
  const cacheDir = resolve(
    layers.findLast(({ linterOptions }) => linterOptions?.cacheDir)?.linterOptions?.cacheDir,
  )
  const shared = {
    ...options,
    configFile: resolve(options.configFile),
    baseline: resolve(options.baseline),
    // An agent or an editor is shown every finding, whatever the config prefers for a terminal.
    config: [...layers, { linterOptions: { cacheDir, earlyExit: false } }],
  }
  return (cwd) => new ProjectLinter({ ...shared, cwd }, { library, isSingleUse })
}
