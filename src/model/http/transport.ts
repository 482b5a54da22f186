import OpenAI, { APIConnectionTimeoutError, APIError, type ClientOptions } from 'openai'
import * as undici from 'undici'
import { getErrorCode, GptlintError, getErrorMessage } from '../../text/problem.js'
import { chooseTimeout, LONGEST_TIMER, MAX_REPLY_BYTES } from '../backend.js'
import type { Address } from '../providers/address.js'
import type { EndpointOptions } from '../options.js'
import { encodeBasicCredentials } from '../redact.js'

const CONNECT_TIMEOUT = 10_000
/** Three stalls in a row must fit into the 30 s in which a broken endpoint ends a run. */
const STALL_TIMEOUT = 7000
const NEVER_SENT =
  /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)(?:UNREACH|DOWN)|EADDRNOTAVAIL|UND_ERR_CONNECT_TIMEOUT)$/

/** What came of one HTTP request. */
export type HttpResult =
  | { kind: 'reply'; status: number; headers: Headers; text: string }
  | { kind: 'unreachable' | 'tls' | 'proxy-refused'; code: string }
  | { kind: 'dropped' | 'timeout' | 'oversized' }

const TIMED_OUT = new Error('The attempt timed out.')

class OversizedBody extends Error {}

class IsolatedClient extends OpenAI {
  constructor(options: ClientOptions) {
    super(options)
    // The SDK has just added OPENAI_CUSTOM_HEADERS, which it would send to any host.
    this._options.defaultHeaders = options.defaultHeaders
  }
}

function buildHeaders(endpoint: EndpointOptions, address: Address): Headers {
  const basic = encodeBasicCredentials(address.url)
  const headers = new Headers()
  const set = (name: string, value: string, what: string): void => {
    try {
      headers.set(name, value)
    } catch {
      throw new GptlintError(`${what} holds a character that HTTP forbids. Copy it again.`)
    }
  }
  set('authorization', `Bearer ${endpoint.apiKey?.trim() || 'none'}`, 'The API key')
  if (basic) headers.set('authorization', `Basic ${basic}`)
  if (endpoint.apiOrganizationId) {
    set('openai-organization', endpoint.apiOrganizationId, 'The organization id')
  }
  for (const [name, value] of Object.entries(endpoint.headers ?? {})) {
    set(name, value, 'One of llmOptions.headers')
  }
  return headers
}

function createDispatcher(proxy: URL | undefined): undici.Dispatcher {
  // Our own deadline covers each attempt, in place of undici's 300 s.
  const patient = { headersTimeout: 0, bodyTimeout: 0, connectTimeout: CONNECT_TIMEOUT }
  if (!proxy) return new undici.Agent(patient)
  const basic = encodeBasicCredentials(proxy)
  return new undici.ProxyAgent({
    uri: proxy.origin,
    ...(basic && { token: `Basic ${basic}` }),
    proxyTunnel: false,
    factory: (origin, options) => new undici.Pool(origin, { ...options, ...patient }),
    clientFactory: (origin, options) =>
      new undici.Pool(origin, { ...options, headersTimeout: CONNECT_TIMEOUT }),
  })
}

/** Busy servers send white space while they work. Once the answer has begun, a pause is a stall. */
async function readBody(
  body: AsyncIterable<Uint8Array> | null,
  abort: () => void,
): Promise<string> {
  const chunks: Uint8Array[] = []
  let size = 0
  let stall: NodeJS.Timeout | undefined
  try {
    for await (const chunk of body ?? []) {
      size += chunk.length
      if (size > MAX_REPLY_BYTES) throw new OversizedBody()
      chunks.push(chunk)
      if (stall) stall.refresh()
      else if (chunk.some((byte) => byte > 32)) stall = setTimeout(abort, STALL_TIMEOUT)
    }
  } finally {
    clearTimeout(stall)
  }
  return new TextDecoder().decode(Buffer.concat(chunks))
}

function classifyNetworkError(error: unknown): HttpResult {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const code = getErrorCode(cause) ?? ''
    const refusal = /^Proxy .{0,30}\((\d+)\)/.exec(cause.message)?.[1]
    if (cause instanceof OversizedBody) return { kind: 'oversized' }
    if (refusal) return { kind: refusal < '500' ? 'proxy-refused' : 'unreachable', code: refusal }
    if (/CERT|SIGNATURE|ERR_SSL_WRONG_VERSION|ERR_SSL_PACKET/.test(code))
      return { kind: 'tls', code }
    if (NEVER_SENT.test(code)) return { kind: 'unreachable', code }
    if (getErrorMessage(cause) === 'bad port')
      return { kind: 'unreachable', code: 'a blocked port' }
  }
  return error instanceof APIConnectionTimeoutError
    ? { kind: 'unreachable', code: 'ETIMEDOUT' }
    : { kind: 'dropped' }
}

/** Sends single attempts through the `openai` client, whose retries and environment are turned off. */
export class Transport {
  readonly #options: ClientOptions
  readonly #dispatcher: undici.Dispatcher
  readonly #timeout: number

  constructor(endpoint: EndpointOptions, address: Address, proxy: URL | undefined) {
    this.#timeout = chooseTimeout(
      endpoint.timeout,
      address.isLocal || endpoint.serviceTier === 'flex',
    )
    this.#options = {
      baseURL: address.base,
      defaultQuery: Object.fromEntries(address.url.searchParams),
      defaultHeaders: buildHeaders(endpoint, address),
      apiKey: 'none',
      adminAPIKey: null,
      organization: null,
      project: null,
      webhookSecret: null,
      maxRetries: 0,
      timeout: LONGEST_TIMER,
      logLevel: 'off',
    }
    this.#dispatcher = createDispatcher(proxy)
  }

  async send(body: Record<string, unknown>, signal: AbortSignal): Promise<HttpResult> {
    const attempt = new AbortController()
    const abort = (): void => attempt.abort()
    const deadline = setTimeout(() => attempt.abort(TIMED_OUT), this.#timeout)
    signal.addEventListener('abort', abort)
    // The SDK reads a body without bound and discards most shapes of error, so the reply is kept here.
    let reply: HttpResult | undefined
    const fetch: ClientOptions['fetch'] = async (url, init) => {
      const response = await undici.fetch(url instanceof Request ? url.url : url, {
        method: 'POST',
        headers: [...new Headers(init?.headers)],
        body: typeof init?.body === 'string' ? init.body : null,
        signal: attempt.signal,
        dispatcher: this.#dispatcher,
        // A redirect would carry the source and custom headers to a host that nobody chose.
        redirect: 'manual',
      })
      const { status } = response
      const text = await readBody(response.body, abort)
      reply = { kind: 'reply', status, headers: new Headers([...response.headers]), text }
      return new Response(null, { status })
    }
    try {
      const client = new IsolatedClient({ ...this.#options, fetch })
      await client.post('/chat/completions', { body, signal: attempt.signal }).asResponse()
    } catch (error) {
      if (!(error instanceof APIError)) throw error
      if (attempt.signal.reason === TIMED_OUT) reply ??= { kind: 'timeout' }
      else if (!attempt.signal.aborted) reply ??= classifyNetworkError(error)
    } finally {
      clearTimeout(deadline)
      signal.removeEventListener('abort', abort)
    }
    return reply ?? { kind: 'dropped' }
  }

  close(): Promise<void> {
    return this.#dispatcher.destroy()
  }
}
