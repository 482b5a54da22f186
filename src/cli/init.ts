import path from 'node:path'
import { createInterface } from 'node:readline/promises'
import { initProject, type Setup } from '../author/init.js'
import { languagesIn } from '../author/languages.js'
import { type Provider, PROVIDERS } from '../author/providers.js'
import { findRoot } from '../config/root.js'
import { relativePath } from '../sources/paths.js'
import { nearest } from '../text/nearest.js'
import { printable } from '../text/printable.js'
import { GptlintError } from '../text/problem.js'
import type { Flags } from './flags.js'
import { isInteractive, writeStdout, logMessage } from './terminal.js'

interface SetupPrompt<T> {
  flag: string
  given: string | undefined
  text: string
  fallback: string | undefined
  /** Throws a `GptlintError` for an answer that will not do. */
  read(answer: string): T
}

type Prompter = <T>(prompt: SetupPrompt<T>) => Promise<T>

export async function runInitMode(flags: Flags, cwd: string): Promise<void> {
  const root = findRoot(cwd)
  const setup = await runWithPrompts((ask) => askForSetup(ask, flags, root))
  const outcomes = await initProject(root, setup)

  const { keyVariable } = setup.provider
  const files = outcomes.map(({ file, isNew }) => {
    const name = relativePath(cwd, path.join(root, file))
    return isNew ? `Created ${name}` : `Kept ${name}, which was already there`
  })
  const connect = keyVariable
    ? `Set ${keyVariable} in the environment, or in a .env file that git ignores.`
    : `Start the server at ${setup.baseUrl}, with a context window of 16,000 tokens or more.`
  const steps = [
    outcomes[0]?.isNew
      ? connect
      : 'The config was kept, so set the provider and the languages there.',
    'gptlint --dry-run                   shows what a run would cost',
    'gptlint                             lints the project',
    'gptlint --new-rule "one sentence"   drafts a rule of your own',
  ]
  writeStdout(
    printable(`${files.join('\n')}\n\nNext:\n${steps.map((step) => `  ${step}\n`).join('')}`),
  )
}

async function askForSetup(ask: Prompter, flags: Flags, root: string): Promise<Setup> {
  const provider = await ask({
    flag: '--provider',
    given: flags.provider,
    text: `Provider (${[...PROVIDERS.keys()].join(', ')})`,
    fallback: 'openai',
    read: parseProvider,
  })
  const baseUrl =
    flags.apiBaseUrl !== undefined || provider.baseUrl?.includes('<')
      ? await ask({
          flag: '--api-base-url',
          given: flags.apiBaseUrl,
          text: `Base URL (like ${provider.baseUrl})`,
          fallback: undefined,
          read: parseAddress,
        })
      : provider.baseUrl
  const model =
    provider.models && provider.keyVariable
      ? (flags.model ?? provider.models.model)
      : await ask({
          flag: '--model',
          given: flags.model,
          text: 'Model',
          fallback: provider.models?.model,
          read: (answer) => answer,
        })
  const languages = await ask({
    flag: '--languages',
    given: flags.languages,
    text: 'Languages to lint',
    fallback: (await languagesIn(root)).join(', ') || 'typescript, javascript',
    read: parseLanguages,
  })
  const weakModel = flags.weakModel ?? (flags.model ? undefined : provider.models?.weakModel)
  return { provider, baseUrl, model, weakModel, languages }
}

/** A flag answers its prompt. Any other is asked on a terminal, and takes its default elsewhere. */
async function runWithPrompts<T>(work: (ask: Prompter) => Promise<T>): Promise<T> {
  const canAsk = isInteractive(process.stdin) && isInteractive(process.stderr)
  const terminal = canAsk ? createInterface(process.stdin, process.stderr) : undefined
  const cancelled = new Promise<undefined>((resolve) =>
    terminal?.once('close', () => resolve(undefined)),
  )
  terminal?.on('SIGINT', () => terminal.close())

  const ask: Prompter = async (prompt) => {
    const { flag, given, text, fallback } = prompt
    if (given?.trim()) return prompt.read(given.trim())
    if (!terminal && fallback) return prompt.read(fallback)
    if (!terminal) throw new GptlintError(`This provider has no default here; give ${flag}.`)
    for (;;) {
      const asked = terminal.question(`${text}${fallback ? ` [${fallback}]` : ''}: `)
      const typed = await Promise.race([asked.catch(() => undefined), cancelled])
      if (typed === undefined) throw new GptlintError('\nCancelled; nothing was written.')
      const answer = typed.trim() || fallback
      try {
        if (answer) return prompt.read(answer)
      } catch (error) {
        if (!(error instanceof GptlintError)) throw error
        logMessage(error.message)
      }
    }
  }
  return work(ask).finally(() => terminal?.close())
}

function parseProvider(answer: string): Provider {
  const plain = (name: string): string => name.toLowerCase().replace(/\W/g, '')
  const names = [...PROVIDERS.keys()]
  const provider = PROVIDERS.get(names.find((name) => plain(name) === plain(answer)) ?? '')
  if (provider) return provider
  throw new GptlintError(
    `There is no provider "${answer}"; did you mean "${nearest(answer, names)}"? For any other endpoint, use openai with --api-base-url.`,
  )
}

function parseAddress(answer: string): string {
  if (/^https?:\/\/[^\s@<>]+$/i.test(answer) && URL.canParse(answer)) return answer
  throw new GptlintError('Give an http or https address with no password in it.')
}

function parseLanguages(answer: string): string[] {
  const names = answer
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((name) => name.replace(/^\./, ''))
  if (names.length > 0 && names.every((name) => /^[\w#+]+$/.test(name))) return names
  throw new GptlintError(
    'Give languages or extensions with commas between them, such as ts,python.',
  )
}

export { runInitMode as initMode }
