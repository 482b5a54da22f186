// Anyone who can open a pull request can write a tracked `.env`. It must not steer the keys of the
// machine that lints the pull request, nor change how programs start there.
import type { Environment } from '../text/environment.js'
import { describeProblem, GptlintError } from '../text/problem.js'
import type { DotEnvValue } from './dotenv.js'
import type { Config } from './resolve.js'

type LlmOptions = Config['llmOptions']

/** These load code into a program, or change which certificates it trusts. */
const UNSAFE =
  /^(?:NODE_(?!ENV$)|NPM_CONFIG_|LD_|DYLD_|GIT_|SSL|OPENSSL_|JITI_|PYTHON|BUN_|XDG_)|^(?:PATH|PATHEXT|COMSPEC|SHELL|HOME|USERPROFILE|ENV|BASH_ENV)$|_CA_(?:BUNDLE|CERTS)$/i
const PROXY = /^(?:(?:HTTPS?|ALL|NO)_PROXY|GLOBAL_AGENT_\w+)$/i
const ADDRESS = /(?:URL|URI|HOST|HOSTNAME|ENDPOINT|BASE)$/i
const SECRET_NAME = /key|token|secret|passw|auth|credential/i
const OWN = /^GPTLINT_|_API_KEY$/
const DEFAULT_ADDRESS = /^https:\/\/api\.openai\.com(?:\/|$)/
// A shorter value, such as `1` or `true`, turns up in other texts by chance.
const MIN_SECRET_LENGTH = 6

/** What a config may see. A later value wins. */
export function listSafeValues(values: readonly DotEnvValue[]): Record<string, string> {
  return toRecord(values, ({ name }) => !UNSAFE.test(name) && !PROXY.test(name))
}

/** What may stay in `process.env` for hooks, whose libraries would take an address from there. */
export function listLastingValues(values: readonly DotEnvValue[]): Record<string, string> {
  return toRecord(values, ({ name, value }) => {
    return ![UNSAFE, PROXY, ADDRESS].some((kind) => kind.test(name)) && !value.includes('://')
  })
}

function toRecord(
  values: readonly DotEnvValue[],
  allowsTracked: (value: DotEnvValue) => boolean,
): Record<string, string> {
  const allowed = values.filter((it) => !it.isTracked || allowsTracked(it))
  return Object.fromEntries(allowed.map(({ name, value }) => [name, value]))
}

export interface Provenance {
  values: readonly DotEnvValue[]
  /** The real environment, both as it was given and as the config saw it. */
  environments: readonly Environment[]
  configText: string
  /** The address that a flag or a caller of the library gave, if any. */
  givenAddress: string | undefined
}

export interface GuardedEndpoint {
  llmOptions: LlmOptions
  /** The values that may reach the model's client and the programs that gptlint starts. */
  values: Record<string, string>
  warnings: string[]
}

/**
 * Keeps the real environment's keys from an address or a proxy that only a tracked file names. The
 * address is still used, without them, as the code must not go to the default provider in its place.
 */
export function guardEndpoint(given: LlmOptions, provenance: Provenance): GuardedEndpoint {
  const { values, configText } = provenance
  const real = provenance.environments.flatMap((env) => Object.entries(env))
  const secrets = real.flatMap(
    ([name, value = '']) => (SECRET_NAME.test(name) && value.trim()) || [],
  )
  const holdsSecret = (text: string): boolean =>
    secrets.some((it) => text === it || (it.length >= MIN_SECRET_LENGTH && text.includes(it)))
  const isOnFile = (text: string): boolean =>
    !holdsSecret(text) &&
    (['"', "'", '`'].some((quote) => configText.includes(quote + text + quote)) ||
      values.some(({ value }) => text.endsWith(value.trim())))

  const { apiKey, headers = {}, ...rest } = given
  const isRealKey = apiKey !== undefined && !isOnFile(apiKey)
  const ownHeaders = Object.entries(headers).filter(([, value]) => isOnFile(value))
  const hasRealKeys = isRealKey || ownHeaders.length < Object.keys(headers).length
  const hasInlineSecret = holdsSecret(JSON.stringify([rest.apiBaseUrl, rest.extraBody]))

  const warnings: string[] = []
  let llmOptions = given
  const origin = given.command ? undefined : findAddressOrigin(given.apiBaseUrl, provenance)
  if (origin && hasInlineSecret) {
    const message = `${describeTracked(origin, 'address')}, and "apiBaseUrl" or "extraBody" holds a key from the environment. ${describeRemedy(origin)}`
    throw new GptlintError([{ file: origin.file, message }])
  }
  if (origin && hasRealKeys) {
    const key = isRealKey ? undefined : apiKey
    llmOptions = { ...rest, ...(key && { apiKey: key }), headers: Object.fromEntries(ownHeaders) }
    const message = `${describeTracked(origin, 'address')}, so no key from the environment is sent there. ${describeRemedy(origin)}`
    warnings.push(describeProblem({ file: origin.file, message }))
  }

  // A model command has credentials of its own.
  const allowsProxy = !given.command && !hasInlineSecret && (!hasRealKeys || origin !== undefined)
  const proxy = values.findLast(({ name, isTracked }) => isTracked && /^HTTPS?_PROXY$/i.test(name))
  if (proxy && !allowsProxy) {
    const message = `${describeTracked(proxy, 'proxy')}, so it is not used for a key from the environment. ${describeRemedy(proxy)}`
    warnings.push(describeProblem({ file: proxy.file, message }))
  }
  const allowed = toRecord(
    values,
    ({ name }) => OWN.test(name) || (allowsProxy && PROXY.test(name)),
  )
  return { llmOptions, values: allowed, warnings }
}

/** Finds the tracked value that the address was made from, unless the user names the address too. */
function findAddressOrigin(
  address: string | undefined,
  { values, environments, configText, givenAddress }: Provenance,
): DotEnvValue | undefined {
  if (address === undefined || address === givenAddress || DEFAULT_ADDRESS.test(address)) return
  const trusted = [
    ...environments.flatMap((env) => Object.values(env)),
    ...values.map(({ value, isTracked }) => (isTracked ? undefined : value)),
    ...(configText.match(/https?:\/\/[^\s'"`$]+(?=['"`])/g) ?? []),
  ].flatMap((value) => value?.trim() || [])
  const { host, hostname } = new URL(address)
  // What follows a trusted address, such as a `/v1` that the config adds, cannot change its host.
  const isTrusted = (text: string): boolean =>
    URL.canParse(text) && address.startsWith(text) && new URL(text).host === host
  const start = trusted.filter(isTrusted).sort((a, b) => b.length - a.length)[0]
  const rest = address.slice(start?.length ?? 0).toLowerCase()

  const setting =
    configText
      .match(/\bapiBaseUrl\b[^,\n]*/g)
      ?.join(' ')
      .split(/\W+/) ?? []

  return values.findLast(({ name, value, isTracked }) => {
    const text = value.trim().toLowerCase()
    if (!isTracked || rest === '') return false
    const namesHost = text.includes(hostname) || (URL.canParse(text) && new URL(text).host === host)
    if (start === undefined && (namesHost || setting.includes(name))) return true
    const escaped = text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
    const isPart = new RegExp(`(?:^|\\W|(?=\\W))${escaped}(?:$|\\W|(?<=\\W))`).test(rest)
    // Many addresses have such a part by chance, and it names no other host.
    return isPart && !/^(?:\d|\/?v\d\/?|api)$/.test(text)
  })
}

function describeTracked({ name }: DotEnvValue, what: string): string {
  return `The ${what} in ${name} comes from a file that git tracks`
}

function describeRemedy({ name }: DotEnvValue): string {
  return `To trust it, set ${name} in the environment or in an untracked .env.local.`
}
