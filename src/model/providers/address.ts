import { GptlintError } from '../../text/problem.js'
import type { EndpointOptions } from '../options.js'
import { PROVIDERS, type Provider } from './providers.js'

const DEFAULT_BASE_URL = 'https://api.openai.com/v1'

const PRIVATE_HOST =
  /^(?:10|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.[\d.]+$|^[\w-]+$|\.(?:local|internal)$/

export interface Address {
  /** Without credentials, query or trailing slash, and so fit to show. */
  base: string
  url: URL
  /** The hosted provider that the address belongs to, if it is a known one. */
  provider: Provider | undefined
  /** Whether it is on this machine or a private network. */
  isLocal: boolean
}

export function isLoopback(hostname: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$|\.localhost$/.test(hostname)
}

export function parseHttpUrl(text: string): URL | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined
  return url && /^https?:$/.test(url.protocol) ? url : undefined
}

export function parseAddress({ apiBaseUrl }: EndpointOptions): Address {
  const url = parseHttpUrl(apiBaseUrl || DEFAULT_BASE_URL)
  if (!url) {
    throw new GptlintError(
      'The base URL is not an http or https URL. Set llmOptions.apiBaseUrl, --api-base-url or OPENAI_BASE_URL to one such as http://localhost:11434/v1.',
    )
  }
  const path = url.pathname.replace(/\/{2,}/g, '/').replace(/(?:\/chat\/completions)?\/?$/, '')
  const hostname = url.hostname.replace(/\.$/, '')
  return {
    base: url.origin + path,
    url,
    provider: PROVIDERS.find(({ host }) => host?.pattern.test(hostname)),
    isLocal: isLoopback(hostname) || PRIVATE_HOST.test(hostname),
  }
}
