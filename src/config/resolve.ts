import path from 'node:path'
import { DEFAULT_FILES } from '../languages/languages.js'
import { DEFAULT_MODEL, DEFAULT_WEAK_MODEL, type EndpointOptions } from '../model/options.js'
import { DEFAULT_RULE_FILES } from '../rules/files.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import type { Environment } from '../text/environment.js'
import { GptlintError } from '../text/problem.js'
import type { LinterOptions } from './schema.js'

export { DEFAULT_FILES }

const DEFAULT_OPTIONS: LinterOptions = {
  noInlineConfig: false,
  earlyExit: false,
  concurrency: 24,
  debug: false,
  printConfig: false,
  debugModel: false,
  debugGrit: false,
  debugStats: true,
  disabled: false,
  noCache: false,
  noGrit: false,
  noEvidence: false,
  dryRun: false,
  cacheDir: 'node_modules/.cache/gptlint',
  offline: false,
  rulesPerRequest: 3,
  maxSourceTokens: 6000,
  reportUnusedDirectives: false,
}

export interface Config {
  files: string[]
  ignores: string[]
  ruleFiles: string[]
  ruleDefinitions: Rule[]
  rules: Record<string, LintRuleLevel>
  overrides: { include?: string[]; exclude?: string[]; rules: Record<string, LintRuleLevel> }[]
  llmOptions: EndpointOptions & { model: string; weakModel: string | null }
  /** `cacheDir` is absolute. */
  linterOptions: LinterOptions
}

/** One validated config object. No value in it is `undefined`. */
export type Layer = Partial<Omit<Config, 'llmOptions' | 'linterOptions'>> & {
  llmOptions?: Partial<Config['llmOptions']>
  linterOptions?: Partial<LinterOptions>
}

/** Merges the layers in order, over the environment and the defaults. */
export function resolveConfig(layers: readonly Layer[], root: string, env: Environment): Config {
  const collect = <Item>(pick: (layer: Layer) => Item[] | undefined): Item[] =>
    layers.flatMap((layer) => pick(layer) ?? [])
  const files = collect((layer) => layer.files)
  const options = layers.reduce<LinterOptions>(
    (merged, layer) => ({ ...merged, ...layer.linterOptions }),
    DEFAULT_OPTIONS,
  )
  // Negations alone take files away from the default.
  const hasFiles = files.some((glob) => !glob.startsWith('!'))
  return {
    files: [...new Set(hasFiles ? files : [...DEFAULT_FILES, ...files])],
    ignores: [...new Set(collect((layer) => layer.ignores))],
    ruleFiles: [...new Set([DEFAULT_RULE_FILES, ...collect((layer) => layer.ruleFiles)])],
    ruleDefinitions: [...new Set(collect((layer) => layer.ruleDefinitions))],
    rules: Object.fromEntries(collect((layer) => Object.entries(layer.rules ?? {}))),
    overrides: collect((layer) => layer.overrides),
    llmOptions: resolveLlmOptions(layers, env),
    linterOptions: { ...options, cacheDir: path.resolve(root, options.cacheDir) },
  }
}

/** Whether `files` is as good as unset. The presets carry the default globs, which says nothing. */
export function hasDefaultFiles({ files }: Config): boolean {
  return files.every((glob) => glob.startsWith('!') || DEFAULT_FILES.includes(glob))
}

const VARIABLES = {
  apiKey: 'OPENAI_API_KEY',
  apiBaseUrl: 'OPENAI_BASE_URL',
  apiOrganizationId: 'OPENAI_ORG_ID',
  model: 'GPTLINT_MODEL',
  weakModel: 'GPTLINT_WEAK_MODEL',
}

function resolveLlmOptions(layers: readonly Layer[], env: Environment): Config['llmOptions'] {
  let merged: NonNullable<Layer['llmOptions']> = {}
  for (const [option, variable] of Object.entries(VARIABLES)) {
    const value = env[variable]?.trim()
    if (value) merged = { ...merged, [option]: value }
  }
  for (const { llmOptions: next = {} } of layers) {
    // A command wins over an address, unless the address is given later.
    if (next.apiBaseUrl !== undefined) delete merged.command
    merged = {
      ...merged,
      ...next,
      ...(next.headers && { headers: mergeHeaders(merged.headers, next.headers) }),
      ...(next.extraBody && { extraBody: { ...merged.extraBody, ...next.extraBody } }),
      ...(next.prices && { prices: { ...merged.prices, ...next.prices } }),
    }
  }

  if (merged.apiBaseUrl !== undefined && !isWebAddress(merged.apiBaseUrl)) {
    const configured = layers.some((layer) => layer.llmOptions?.apiBaseUrl !== undefined)
    const origin = configured ? '--api-base-url or "llmOptions.apiBaseUrl"' : VARIABLES.apiBaseUrl
    // The value is left out, as it may hold a password or be a key in the wrong place.
    throw new GptlintError(
      `The base URL in ${origin} is not an http or https address; write it like http://localhost:11434/v1.`,
    )
  }
  const { model = DEFAULT_MODEL, command } = merged
  const { weakModel = merged.model ?? (command ? model : DEFAULT_WEAK_MODEL) } = merged
  return { ...merged, model, weakModel: weakModel === 'none' ? null : weakModel }
}

/** Header names are the same in any letter case. */
export function mergeHeaders(
  earlier: Record<string, string> = {},
  later: Record<string, string> = {},
): Record<string, string> {
  const entries = [...Object.entries(earlier), ...Object.entries(later)]
  return Object.fromEntries(
    new Map(entries.map((entry) => [entry[0].toLowerCase(), entry])).values(),
  )
}

function isWebAddress(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text)
}
