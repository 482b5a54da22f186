import path from 'node:path'
import { createInterface } from 'node:readline/promises'
import { findConventionPlaces } from '../author/convention-scope.js'
import { initProject, type Setup } from '../author/init.js'
import { findLanguageRecords, PARSED_LANGUAGES, rankLanguages } from '../author/languages.js'
import { type ProviderSetup, PROVIDER_SETUPS } from '../author/providers.js'
import { findRoot } from '../config/root.js'
import { addGrammarFolder, describeMissingGrammar } from '../languages/grammars.js'
import { getRelativePath } from '../sources/paths.js'
import { selectSources } from '../sources/select.js'
import { findNearestName } from '../text/nearest.js'
import { makePrintable } from '../text/printable.js'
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
  const paths = await listProjectFiles(root)
  const setup = await runWithPrompts((ask) => askForSetup(ask, flags, rankLanguages(paths)))
  const outcomes = await initProject(root, setup)

  const { keyVariable } = setup.provider
  const files = outcomes.map(({ file, isNew }) => {
    const name = getRelativePath(cwd, path.join(root, file))
    return isNew ? `Created ${name}` : `Kept ${name}, which was already there`
  })
  const connect = keyVariable
    ? `Set ${keyVariable} in the environment, or in a .env file that git ignores.`
    : `Start the server at ${setup.baseUrl}, with a context window of 16,000 tokens or more.`
  addGrammarFolder(root)
  const grammars = findLanguageRecords(setup.languages).flatMap(
    (it) => describeMissingGrammar(it) ?? [],
  )
  const conventions = findConventionPlaces(paths).map((place) =>
    quoteArgument(getRelativePath(cwd, path.join(root, place))),
  )
  const steps = [
    outcomes[0]?.isNew
      ? connect
      : 'The config was kept, so set the provider and the languages there.',
    ...grammars,
    'gptlint --dry-run                   shows what a run would cost',
    'gptlint                             lints the project',
    'gptlint --new-rule "one sentence"   drafts a rule of your own',
    ...(conventions.length > 0
      ? [
          'To turn the conventions that you wrote for coding agents into rules:',
          `gptlint --import-rules ${conventions.join(' ')}`,
        ]
      : []),
  ]
  writeStdout(
    makePrintable(`${files.join('\n')}\n\nNext:\n${steps.map((step) => `  ${step}\n`).join('')}`),
  )
}

async function listProjectFiles(root: string): Promise<readonly string[]> {
  const { tree } = await selectSources({
    root,
    cwd: root,
    args: [],
    files: ['**'],
    ignores: ['gptlint.config.*'],
    ignoreFile: '.gptlintignore',
    ignorePatterns: [],
    noIgnore: false,
    allowUnmatched: true,
  })
  return tree.list()
}

/** The command is meant to be pasted into a shell, where a file's name must stay a name. */
function quoteArgument(file: string): string {
  const name = file.replace(/^(?=-)/, './')
  return /^[\w./@-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`
}

async function askForSetup(ask: Prompter, flags: Flags, found: readonly string[]): Promise<Setup> {
  const provider = await ask({
    flag: '--provider',
    given: flags.provider,
    text: `Provider (${[...PROVIDER_SETUPS.keys()].join(', ')})`,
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
    text: `Patterns work in ${PARSED_LANGUAGES.join(', ')}. The model reads any other language too.\nLanguages to lint`,
    fallback: found.join(', ') || 'typescript, javascript',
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

function parseProvider(answer: string): ProviderSetup {
  const normalize = (name: string): string => name.toLowerCase().replace(/\W/g, '')
  const names = [...PROVIDER_SETUPS.keys()]
  const provider = PROVIDER_SETUPS.get(
    names.find((name) => normalize(name) === normalize(answer)) ?? '',
  )
  if (provider) return provider
  throw new GptlintError(
    `There is no provider "${answer}"; did you mean "${findNearestName(answer, names)}"? For any other endpoint, use openai with --api-base-url.`,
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
