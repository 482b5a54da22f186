import { Console } from 'node:console'
import { CommanderError } from 'commander'
import { library } from '../library.js'
import { ProjectLinter } from '../linter/linter.js'
import type { RunOptions } from '../linter/options.js'
import { addAllPackageRules } from '../linter/workspace.js'
import { describeFailure } from '../servers/server.js'
import { getErrorCode } from '../text/problem.js'
import { type Flags, type Invocation, parseFlags } from './flags.js'
import { runLintMode } from './lint.js'
import { toRunOptions } from './options.js'
import { flush, writeStdout, logMessage } from './terminal.js'

const UNCHECKED = 2

export async function main(): Promise<never> {
  const signal = takeOverProcess()
  process.exitCode = await runCommand(process.argv.slice(2), signal).catch(reportFailure)
  await flush()
  // A config or a hook may have left a timer or a socket open.
  process.exit()
}

async function runCommand(argv: readonly string[], signal: AbortSignal): Promise<number> {
  const readOptions = (flags: Flags): RunOptions => ({
    ...toRunOptions(flags),
    env: { ...process.env },
    signal,
    onDebug: logMessage,
  })
  const agent = findHookAgent(argv)
  if (agent !== undefined) {
    const { runAgentHookMode } = await import('./agent-hook.js')
    return runAgentHookMode(agent, () => readOptions(parseFlags(argv, logMessage).flags))
  }

  const invocation = parseFlags(argv, writeStdout)
  const { flags } = invocation
  const options = readOptions(flags)
  if (flags.mcp || flags.lsp) {
    return (await import('./serve.js')).runServerMode(flags.mcp ? 'mcp' : 'lsp', options, signal)
  }
  if (flags.watch) {
    const linter = new ProjectLinter(options, { library })
    return (await import('./watch.js')).runWatchMode(linter, invocation, signal)
  }
  if (!flags.init) return runOnce(invocation, options)
  if (flags.agent === undefined) await (await import('./init.js')).runInitMode(flags, options.cwd)
  else await (await import('./init-agent.js')).runInitAgentMode(flags.agent, options.cwd)
  return 0
}

/** Runs the modes that load the project once, and end. */
async function runOnce(invocation: Invocation, options: RunOptions): Promise<number> {
  const { args, flags } = invocation
  const drafts = flags.newRule !== undefined || flags.importRules !== undefined
  const listsRules = flags.listRules ?? flags.explain !== undefined
  const mayWrite = !drafts && !listsRules && !flags.printConfig
  const linter = new ProjectLinter(options, { library, mayWrite, isSingleUse: true })
  const workspace = await linter.load()
  // A rule's hooks look for these in the process, which serves this one project alone.
  Object.assign(process.env, workspace.dotEnv)
  const inspects = listsRules || workspace.config.linterOptions.printConfig
  if (!drafts && !inspects && !flags.testRules) return runLintMode(workspace, invocation, options)

  const whole = drafts ? workspace : await addAllPackageRules(workspace)
  for (const warning of whole.warnings) logMessage(`Warning: ${warning}`)
  if (drafts) return (await import('./write-rules.js')).runDraftMode(whole, invocation, options)
  if (flags.testRules)
    return (await import('./test-rules.js')).runTestMode(whole, invocation, options)
  const { explainRule, listRules, printConfig } = await import('./inspect.js')
  if (flags.explain !== undefined) explainRule(whole, flags.explain)
  else if (flags.listRules) listRules(whole)
  else await printConfig(whole, args, options)
  return 0
}

/** A hook must answer in its agent's protocol even when another flag is wrong, so this comes first. */
function findHookAgent(argv: readonly string[]): string | undefined {
  const flags = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv
  if (flags.includes('--help') || flags.includes('-h')) return undefined
  const words = flags.flatMap((flag) => flag.split(/(?<=^--agent(?:-h|H)ook)=/))
  const at = words.findIndex((word) => word === '--agent-hook' || word === '--agentHook')
  return at === -1 ? undefined : words[at + 1]
}

/** Gives the signal of Ctrl-C. From here on, no way out of the process looks like a pass. */
function takeOverProcess(): AbortSignal {
  process.exitCode = UNCHECKED
  process.on('uncaughtException', (error) => process.exit(reportFailure(error)))
  process.once('beforeExit', () =>
    logMessage('The run cannot end: a hook or the config waits for nothing.'),
  )
  // What a config or a hook logs must not end up inside a report.
  globalThis.console = new Console(process.stderr)
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (getErrorCode(error) !== 'EPIPE') process.exit(UNCHECKED)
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

function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : UNCHECKED
  logMessage(describeFailure(error))
  return UNCHECKED
}
