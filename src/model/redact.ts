import { unescape } from 'node:querystring'
import type { Environment } from '../text/environment.js'
import { maskSecrets } from '../text/secrets.js'
import { compareText } from '../text/words.js'
import { parseAddress, parseHttpUrl } from './providers/address.js'
import { parseCommand, type ModelCommand } from './command/command-line.js'
import type { EndpointOptions } from './options.js'

const HIDDEN = '[hidden]'
const SECRET_FIELD = /key$|token$|secret|password|credential|authorization/i

function redactUrl(text: string): string {
  const url = parseHttpUrl(text)
  if (!url) return HIDDEN
  const credentials = url.username || url.password ? `${HIDDEN}@` : ''
  const query = [...url.searchParams].map(([name, value]) => (value ? `${name}=` : '') + HIDDEN)
  if (!credentials && query.length === 0) return maskSecrets(text)
  const place = maskSecrets(url.host + url.pathname)
  return `${url.protocol}//${credentials}${place}${query.length > 0 ? '?' : ''}${query.join('&')}`
}

/** Copies JSON in a fixed key order, passing each string and the name of its field through `map`. */
function mapStrings(
  value: unknown,
  map: (text: string, field: string) => string,
  field = '',
): unknown {
  if (typeof value === 'string') return map(value, field)
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, map, field))
  if (typeof value !== 'object' || value === null) return value
  const entries = Object.entries(value).sort(([a], [b]) => compareText(a, b))
  return Object.fromEntries(entries.map(([name, item]) => [name, mapStrings(item, map, name)]))
}

const redactBody = (body: unknown): unknown =>
  mapStrings(body, (text, field) => (SECRET_FIELD.test(field) ? HIDDEN : maskSecrets(text)))

/** The values in a model command's arguments and environment whose names mark them as secret. */
export function listCommandSecrets(args: readonly string[], env: Environment = {}): string[] {
  const named = args.map((word, index): [string, string | undefined] => {
    const [, name, value] = /^([\w-]+)[=:] ?(.+)/.exec(word) ?? []
    return name ? [name, value] : [word.startsWith('-') ? word : '', args[index + 1]]
  })
  // A short value, such as `true`, is a setting. Hiding it would garble every message.
  const values = [...named, ...Object.entries(env)].flatMap(([name, value = '']) =>
    SECRET_FIELD.test(name) && value.length >= 8 ? [value] : [],
  )
  return listSpellings(values)
}

function redactCommand(command: ModelCommand): string[] {
  const words = parseCommand(command)
  const secrets = listCommandSecrets(words)
  return words.map((word) => maskSecrets(scrub(word, secrets)))
}

/** Whether a request would carry a key in any of the places where providers take one. */
export function hasCredentials({ apiKey, headers = {} }: EndpointOptions, url: URL): boolean {
  const fields = [...Object.entries(headers), ...url.searchParams]
  const keys = fields.filter(([name]) => SECRET_FIELD.test(name)).map(([, value]) => value)
  // Where the variable is missing, the config that `--init` writes gives `unset`, and a header that
  // is built from it gives `Bearer undefined`.
  const isSet = (key = ''): boolean => !/^(?:bearer)? ?(?:unset|undefined)?$/i.test(key.trim())
  return [apiKey, url.username, url.password, ...keys].some(isSet)
}

/** The options as they may be printed. */
export function redactEndpoint<T extends EndpointOptions>(endpoint: T): T {
  const { command, apiKey, apiBaseUrl, apiOrganizationId, headers, extraBody } = endpoint
  return {
    ...endpoint,
    ...(command && { command: redactCommand(command) }),
    ...(apiKey && { apiKey: HIDDEN }),
    ...(apiOrganizationId && { apiOrganizationId: HIDDEN }),
    ...(apiBaseUrl && { apiBaseUrl: redactUrl(apiBaseUrl) }),
    ...(headers && { headers: mapStrings(headers, () => HIDDEN) }),
    ...(extraBody && { extraBody: redactBody(extraBody) }),
  }
}

/** What decides an answer, for cache keys. A new key, header, timeout or price leaves it as it is. */
export function identifyEndpoint(endpoint: EndpointOptions): string {
  if (endpoint.command !== undefined) {
    return JSON.stringify(['command', redactCommand(endpoint.command)])
  }
  return JSON.stringify([
    parseAddress(endpoint).base,
    endpoint.temperature,
    endpoint.reasoningEffort,
    endpoint.modelSupportsJsonResponseFormat !== false,
    redactBody(endpoint.extraBody ?? {}),
  ])
}

/** The `user:password` of a URL in base64, if it has one. */
export function encodeBasicCredentials({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined
  return Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')
}

/** Every value that must not be shown, in each spelling in which a server may echo it. */
export function listSecrets(endpoint: EndpointOptions, urls: readonly URL[]): string[] {
  const values = [endpoint.apiKey, endpoint.apiOrganizationId]
  for (const value of Object.values(endpoint.headers ?? {})) {
    values.push(value, value.replace(/^(?:Bearer|Basic|Token) /i, ''))
  }
  for (const url of urls) {
    values.push(unescape(url.username), unescape(url.password), encodeBasicCredentials(url))
    values.push(...url.searchParams.values())
  }
  mapStrings(endpoint.extraBody, (text, field) => {
    if (SECRET_FIELD.test(field)) values.push(text)
    return text
  })
  return listSpellings(values)
}

function listSpellings(values: readonly (string | undefined)[]): string[] {
  const spellings = values
    .map((value) => value?.trim() ?? '')
    .filter((value) => value.length >= 4)
    .flatMap((value) => {
      const escaped = JSON.stringify(value).slice(1, -1)
      const encoded = encodeURIComponent(Buffer.from(value).toString())
      return [value, escaped, escaped.replaceAll('/', '\\/'), encoded]
    })
  return [...new Set(spellings)].sort((a, b) => b.length - a.length)
}

export function scrub(text: string, secrets: readonly string[]): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
}

/** As `scrub`, for an error, which may also quote the two ends of a key around stars or dots. */
export function scrubError(text: string, secrets: readonly string[]): string {
  return maskSecrets(scrub(text, secrets)).replace(/[\w*.-]+/g, (word) =>
    /\*{3}|\w\.{3}\w/.test(word) ||
    secrets.some((secret) => word.length >= 12 && secret.includes(word))
      ? HIDDEN
      : word,
  )
}
