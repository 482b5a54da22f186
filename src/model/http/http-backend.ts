import type { Environment } from '../../text/environment.js'
import { maskSecrets } from '../../text/secrets.js'
import { NOTHING_REPORTED } from '../backend.js'
import type { Backend, BackendReply, BackendRequest, Fault } from '../backend.js'
import type { EndpointOptions } from '../options.js'
import { isLoopback, parseAddress } from '../providers/address.js'
import { CHECK_URL, classifyServerError, RUN_LATER } from '../providers/classify-error.js'
import { buildBody } from '../providers/dialect.js'
import type { Provider } from '../providers/providers.js'
import { listSecrets, scrubError } from '../redact.js'
import { findProxy } from './proxy.js'
import { readReply } from './reply.js'
import { Transport, type HttpResult } from './transport.js'

/** Milliseconds for a round trip without a model's work: on this machine, and across the world. */
const REFUSAL_TIME = { loopback: 250, remote: 1000 }

/** Speaks OpenAI's chat completions to an endpoint. */
export class HttpBackend implements Backend {
  readonly provider: Provider | undefined
  readonly refusalTime: number
  readonly secrets: readonly string[]
  readonly #base: string
  readonly #hasKey: boolean
  readonly #proxy: URL | undefined
  readonly #transport: Transport

  constructor(endpoint: EndpointOptions, env: Environment) {
    const address = parseAddress(endpoint)
    this.provider = address.provider
    this.refusalTime = REFUSAL_TIME[isLoopback(address.url.hostname) ? 'loopback' : 'remote']
    this.#base = maskSecrets(address.base)
    this.#hasKey = Boolean(endpoint.apiKey)
    this.#proxy = findProxy(address.url, env)
    this.secrets = listSecrets(endpoint, [address.url, ...(this.#proxy ? [this.#proxy] : [])])
    this.#transport = new Transport(endpoint, address, this.#proxy)
  }

  async send(request: BackendRequest): Promise<BackendReply> {
    const { model, messages, hasReplied, debug } = request
    const body = buildBody(request.dialect, request, request.shape, request.cap)
    debug(() => {
      const texts = messages.map(({ role, content }) => `[${role}]\n${content}`)
      return [`Request: ${JSON.stringify({ ...body, messages: undefined })}`, ...texts].join('\n')
    })
    const response = await this.#transport.send(body, request.signal)
    if (response.kind !== 'reply') {
      debug(() => `No reply from ${model}: ${response.kind}`)
      const result = this.#describeNetworkFault(response)
      return { result, reported: NOTHING_REPORTED, mayBeBilled: !('code' in response) }
    }

    const { content, reported } = readReply(response)
    const hideSecrets = (text: string): string => scrubError(text, this.secrets)
    debug(() => {
      const text = content.kind === 'completion' ? response.text : hideSecrets(response.text)
      return `Reply from ${model}: HTTP ${response.status}\n${text}`
    })
    if (content.kind === 'completion') return { result: content, reported, mayBeBilled: true }
    const context = { base: this.#base, model, hasKey: this.#hasKey, hasReplied, hideSecrets }
    const result = classifyServerError(content, context)
    const failedHalfway = response.status < 300 && ['outage', 'declined'].includes(result.kind)
    const mayBeBilled = failedHalfway || ['invalid', 'cut-off'].includes(result.kind)
    return { result, reported, mayBeBilled }
  }

  close(): Promise<void> {
    return this.#transport.close()
  }

  #describeNetworkFault(result: Exclude<HttpResult, { kind: 'reply' }>): Fault {
    const place = this.#proxy ? `${this.#base} through the proxy ${this.#proxy.host}` : this.#base
    switch (result.kind) {
      case 'unreachable':
        return {
          kind: 'unreachable',
          message: `Cannot reach ${place} (${result.code}). Check that the server is running, the base URL and the network.`,
        }
      case 'tls':
        return {
          kind: 'lasting',
          message: `No secure connection to ${place} (${result.code}). Check http against https in the base URL, or name your authority's certificate in NODE_EXTRA_CA_CERTS.`,
        }
      case 'proxy-refused':
        return {
          kind: 'lasting',
          message: `The proxy refused to connect to ${this.#base} (HTTP ${result.code}). Check the proxy's URL and credentials, or add the host to NO_PROXY.`,
        }
      case 'dropped':
        return { kind: 'outage', message: `The connection to ${place} kept breaking. ${RUN_LATER}` }
      case 'timeout':
        return {
          kind: 'outage',
          message: `Requests to ${place} timed out. Raise --timeout, or lower --concurrency.`,
        }
      case 'oversized':
        return { kind: 'invalid', message: `${place} sent a reply of more than 8 MB. ${CHECK_URL}` }
    }
  }
}
