import { Console } from 'node:console'
import { CommanderError } from 'commander'
import { readDotEnv } from '../config/dotenv.js'
import { openWorkspace } from '../linter/workspace.js'
import { codeOf, GptlintError } from '../text/problem.js'
import { maskSecrets } from '../text/secrets.js'
import { parseFlags } from './flags.js'
import { runLintMode } from './lint.js'
import { toRunOptions } from './options.js'
import { flush, writeStdout, logMessage } from './terminal.js'

const UNCHECKED = 2

export async function main(): Promise<never> {
  const signal = takeOverProcess()
  process.exitCode = await run(signal).catch(explain)
  await flush()
  // A config or a hook may have left a timer or a socket open.
  process.exit()
}

async function run(signal: AbortSignal): Promise<number> {
  const invocation = parseFlags(process.argv.slice(2), writeStdout)
  const { args, flags } = invocation
  const options = { ...toRunOptions(flags), signal, onDebug: logMessage }
  for (const [name, value] of Object.entries(await readDotEnv(options.cwd)))
    process.env[name] ||= value

  if (flags.init) {
    await (await import('./init.js')).runInitMode(flags, options.cwd)
    return 0
  }

  const drafts = flags.newRule !== undefined || flags.importRules !== undefined
  const workspace = await openWorkspace(options, !drafts && !flags.printConfig && !flags.listRules)
  const inspects = flags.listRules ?? workspace.config.linterOptions.printConfig
  if (!drafts && !inspects && !flags.testRules) return runLintMode(workspace, invocation, options)

  for (const warning of workspace.warnings) logMessage(`Warning: ${warning}`)
  if (drafts) return (await import('./write-rules.js')).runDraftMode(workspace, invocation, options)
  if (flags.testRules)
    return (await import('./test-rules.js')).runTestMode(workspace, invocation, options)
  const { listRules, printConfig } = await import('./inspect.js')
  if (flags.listRules) listRules(workspace)
  else await printConfig(workspace, args, options)
  return 0
}

/** Gives the signal of Ctrl-C. From here on, no way out of the process looks like a pass. */
function takeOverProcess(): AbortSignal {
  process.exitCode = UNCHECKED
  process.on('uncaughtException', (error) => process.exit(explain(error)))
  process.once('beforeExit', () =>
    logMessage('The run cannot end: a hook or the config waits for nothing.'),
  )
  // What a config or a hook logs must not end up inside a report.
  globalThis.console = new Console(process.stderr)
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') process.exit(UNCHECKED)
    })
  }

  const controller = new AbortController()
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.on(name, () => {
      // npm passes Ctrl-C on, so a second signal is no reason to drop the report.
      controller.abort()
      setTimeout(() => process.exit(UNCHECKED), 3000).unref()
    })
  }
  return controller.signal
}

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : UNCHECKED
  if (error instanceof GptlintError) logMessage(maskSecrets(error.message))
  else
    logMessage(
      `gptlint crashed.\n${maskSecrets(error instanceof Error ? String(error.stack) : String(error))}`,
    )
  return UNCHECKED
}
