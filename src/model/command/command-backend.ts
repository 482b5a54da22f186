import { statSync } from 'node:fs'
import path from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import * as z from 'zod'
import type { Environment } from '../../text/environment.js'
import { GptlintError } from '../../text/problem.js'
import { estimateTokens } from '../../text/tokens.js'
import { parseJson } from '../answers/extract.js'
import { chooseTimeout, NOTHING_REPORTED } from '../backend.js'
import type { Backend, BackendReply, BackendRequest, Fault } from '../backend.js'
import type { Message } from '../model.js'
import { MODEL_COMMAND_MARKER } from '../options.js'
import type { PoolOptions } from '../pool-options.js'
import { findMeaning, LONGEST_QUOTE } from '../providers/classify-error.js'
import { listCommandSecrets, scrubError } from '../redact.js'
import { parseCommand, type ModelCommand } from './command-line.js'
import { runProgram, type ProgramResult } from './run-program.js'

/** Git sets these for its hooks. They would lead an agent from its empty folder to the repository. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/
/** A program has no HTTP status, so its words are looked up as those of a refused request. */
const ASSUMED_STATUS = 400

/** What Claude Code and Gemini CLI print around an answer under `--output-format json`. */
const Envelope = z.union([
  z
    .object({
      type: z.literal('result'),
      is_error: z.literal(false).optional(),
      result: z.string().default(''),
      structured_output: z.looseObject({}).nullish(),
    })
    .transform((it) => (it.structured_output ? JSON.stringify(it.structured_output) : it.result)),
  z
    .object({ response: z.string(), stats: z.object({}), error: z.null().optional() })
    .transform(({ response }) => response),
])

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile()
  } catch {
    return false
  }
}

/** The program runs in another folder, so a relative path to one of the user's files is made absolute. */
function resolveWord(word: string, folders: readonly string[]): string {
  const [, flag = '', value = word] = /^(--?[\w-]+=)(.+)/.exec(word) ?? []
  if (!/[./\\]/.test(value)) return word
  const file = folders.map((folder) => path.resolve(folder, value)).find(isFile)
  return file === undefined ? word : flag + file
}

/** A program takes one text. Roles are named only where it holds earlier answers. */
function joinMessages(messages: readonly Message[]): string {
  const isDialogue = messages.some(({ role }) => role === 'assistant')
  const parts = messages.map(({ role, content }) =>
    isDialogue ? `[${role}]\n${content}` : content,
  )
  return parts.join('\n\n')
}

/** The prompt shows an empty answer as an example, so its echo must not be read as the answer. */
function removeEcho(output: string, prompt: string): string {
  const text = stripVTControlCharacters(output).replaceAll('\r\n', '\n')
  return text.replaceAll(prompt.replaceAll('\r\n', '\n').trim(), '')
}

/** Uses a program as the model: the prompt goes to its stdin, and its stdout is the answer. */
export class CommandBackend implements Backend {
  readonly provider = undefined
  /** An agent that is not signed in takes about a second to start and say so. */
  readonly refusalTime = 2000
  readonly secrets: readonly string[]
  readonly #name: string
  readonly #program: string
  readonly #args: string[]
  readonly #env: Environment
  readonly #timeout: number
  readonly #running = new Set<Promise<unknown>>()

  constructor(command: ModelCommand, timeout: number | undefined, options: PoolOptions) {
    const { env, folders = [] } = options
    if (env[MODEL_COMMAND_MARKER]) {
      throw new GptlintError(
        "This gptlint was started by another one's model command, and starts no further one. Turn the agent's hooks and tools off in that command.",
      )
    }
    const [program, ...args] = parseCommand(command)
    this.secrets = listCommandSecrets(args, env)
    this.#name = `The model command ${scrubError(program, this.secrets)}`
    this.#program = /[/\\]/.test(program) ? resolveWord(program, folders) : program
    this.#args = args.map((word) => resolveWord(word, folders))
    const inherited = Object.entries(env).filter(([name]) => !REPOSITORY_VARIABLES.test(name))
    this.#env = { ...Object.fromEntries(inherited), [MODEL_COMMAND_MARKER]: '1' }
    this.#timeout = chooseTimeout(timeout, false)
  }

  async send({ model, messages, signal, debug }: BackendRequest): Promise<BackendReply> {
    const prompt = joinMessages(messages)
    const args = this.#args.map((word) => word.replaceAll('{model}', () => model))
    debug(() => `Request: ${JSON.stringify([this.#program, ...args])}\n${prompt}`)
    const options = { input: `${prompt}\n`, env: this.#env, timeout: this.#timeout, signal }
    const running = runProgram([this.#program, ...args], options)
    this.#running.add(running)
    const ended = await running
    this.#running.delete(running)

    const stdout = removeEcho(ended.stdout, prompt)
    const stderr = removeEcho(ended.stderr, prompt)
    debug(() => `Reply from ${this.#program}: ${ended.kind}\n${stdout}\n[stderr]\n${stderr}`)
    if (ended.kind === 'exited' && ended.code === 0 && stdout.trim()) {
      return {
        result: {
          kind: 'completion',
          content: Envelope.safeParse(parseJson(stdout)).data ?? stdout,
          reasoning: '',
          refused: false,
          finish: 'stop',
        },
        // No cap can be passed to a program, so the budget is charged for all that it printed.
        reported: { ...NOTHING_REPORTED, output: estimateTokens(stdout) },
        mayBeBilled: true,
      }
    }
    const result = this.#classifyFailure({ ...ended, stdout, stderr })
    const mayBeBilled =
      ended.kind !== 'not-started' && (ended.kind !== 'exited' || ended.code === 0)
    return { result, reported: NOTHING_REPORTED, mayBeBilled }
  }

  /** Waits until the programs, which the pool's signal has killed, are gone with their folders. */
  async close(): Promise<void> {
    await Promise.all(this.#running)
  }

  describeInvalid(content: string): string {
    return `${this.#name} gave no valid answer (${this.#quoteLastWords([content])}). It must print the JSON that the prompt asks for; --debug-model shows all that it printed.`
  }

  /** Programs log as they go and give their reason last, some of them on stdout. */
  #quoteLastWords(outputs: readonly string[]): string {
    return outputs
      .map((text) => scrubError(text, this.secrets).replace(/\s+/g, ' ').trim())
      .map((text) => (text.length > LONGEST_QUOTE ? `…${text.slice(-LONGEST_QUOTE)}` : text))
      .filter(Boolean)
      .join(' ')
  }

  #classifyFailure(ended: ProgramResult): Fault {
    const words = this.#quoteLastWords([ended.stdout, ended.stderr])
    const quote = words && ` (${words})`
    switch (ended.kind) {
      case 'not-started':
        return {
          kind: 'lasting',
          message: `${this.#name} cannot be started (${ended.cause}). Check that it is installed, executable and on the PATH. No shell runs it, so aliases and variables do not work.`,
        }
      case 'oversized':
        return {
          kind: 'invalid',
          message: `${this.#name} printed more than 8 MB, and was stopped. Make it print only the answer.`,
        }
      case 'timeout':
      case 'aborted':
        return {
          kind: 'outage',
          message: `${this.#name} timed out${quote}. Check that it ends without asking anything, or raise --timeout.`,
        }
      case 'exited': {
        if (ended.code === 0) {
          const message = `${this.#name} printed no answer${quote}. It must read the prompt on stdin, and print the answer on stdout.`
          return { kind: 'invalid', message }
        }
        const how = ended.signal ? `was ended by ${ended.signal}` : `exited with code ${ended.code}`
        const message = `${this.#name} ${how}${quote}. Run it by hand to check its arguments and sign-in; --debug-model shows all that it printed.`
        return classifyExit(message, words.toLowerCase())
      }
    }
  }
}

/** Agents pass their provider's errors on, so the table of providers knows the usual ones. */
function classifyExit(message: string, clues: string): Fault {
  switch (findMeaning(clues, ASSUMED_STATUS).means) {
    case 'no-quota':
    case 'daily-limit':
    case 'bad-key':
      return { kind: 'lasting', message }
    case 'overflow':
    case 'prompt-overflow':
      return { kind: 'overflow', message, clues, window: undefined, countsCap: false }
    case 'rate-limit':
      return { kind: 'rate-limit', message }
    default:
      return { kind: 'outage', message }
  }
}
