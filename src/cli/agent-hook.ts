import { writeSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import type { RunOptions } from '../linter/options.js'
import { MODEL_COMMAND_MARKER } from '../model/options.js'
import { getAgent, type HookAnswer, TIMEOUT_SECONDS } from '../servers/hooks/agents.js'
import { answerHook, describeUncheckedHook } from '../servers/hooks/hook.js'
import { parseHookEvent } from '../servers/hooks/payload.js'
import { describeFailure } from '../servers/server.js'
import { claimStdout, createLinterOpener } from './serve.js'
import { logMessage } from './terminal.js'

// Long enough for the process to have started, and to print its answer.
const EXIT_MARGIN_SECONDS = 5

/**
 * Always answers in JSON and exits 0, even for a bad flag or a crash. To an agent, exit 2 is an
 * order to keep working, and exit 1 a broken hook.
 */
export async function runAgentHookMode(
  name: string,
  getOptions: () => RunOptions,
): Promise<number> {
  let agent = getAgent(name)
  const output = claimStdout()
  const encode = (answer: HookAnswer): string => {
    // Cursor and Copilot have no field for the user, but log what a hook writes here.
    if (answer.notice) logMessage(answer.notice)
    return `${JSON.stringify(agent.encodeAnswer(answer))}\n`
  }
  let hasAnswered = false
  process.on('exit', () => {
    process.exitCode = 0
    if (hasAnswered) return
    const cause = 'It ended before it had an answer; run gptlint --since HEAD to see why.'
    writeSync(process.stdout.fd, encode({ notice: describeUncheckedHook(cause) }))
  })

  const findAnswer = async (): Promise<HookAnswer> => {
    const input = process.stdin.isTTY ? Buffer.alloc(0) : await buffer(process.stdin)
    // This agent is itself the model of another run of gptlint, which must not start a third.
    if (process.env[MODEL_COMMAND_MARKER]) return {}
    const event = parseHookEvent(input)
    // A rule that ignores the run's signal must not use up the time that the agent allows.
    const seconds = TIMEOUT_SECONDS[event.kind === 'edit' ? 'edit' : 'stop'] - EXIT_MARGIN_SECONDS
    setTimeout(() => process.exit(), seconds * 1000).unref()
    const agentName = agent.name
    if (event.isFromCursor) agent = getAgent('cursor')
    const options = getOptions()
    const openLinter = createLinterOpener(options, true)
    const startFolder = options.env.CLAUDE_PROJECT_DIR
    return answerHook(event, { agentName, cwd: options.cwd, startFolder, openLinter })
  }
  const answer = await findAnswer().catch((error: unknown) => ({
    notice: describeUncheckedHook(describeFailure(error)),
  }))
  hasAnswered = true
  await new Promise((resolve) => output.write(encode(answer), resolve))
  return 0
}
