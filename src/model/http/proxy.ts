import { BlockList, isIPv4 } from 'node:net'
import type { Environment } from '../../text/environment.js'
import { GptlintError } from '../../text/problem.js'
import { isLoopback, parseHttpUrl } from '../providers/address.js'

function isExempt(entry: string, { hostname, port, protocol }: URL): boolean {
  if (entry === '*' || `[${entry}]` === hostname) return true
  const [, network = '', bits] = /^([\d.]+)\/(\d\d?)$/.exec(entry) ?? []
  if (isIPv4(network) && Number(bits) <= 32) {
    const subnet = new BlockList()
    subnet.addSubnet(network, Number(bits))
    return isIPv4(hostname) && subnet.check(hostname)
  }
  const domain = entry.replace(/^\*?\./, '')
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`
  return [hostname, withPort].some((host) => host === domain || host.endsWith(`.${domain}`))
}

/** The proxy that the environment names for a URL. */
export function findProxy(target: URL, env: Environment): URL | undefined {
  const read = (name: string): string => (env[name.toLowerCase()] || env[name] || '').trim()
  const variable = target.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY'
  const value = read(variable)
  const exemptions =
    read('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  if (!value || exemptions.some((entry) => isExempt(entry, target))) return undefined

  const proxy = parseHttpUrl(value.includes('://') ? value : `http://${value}`)
  // A proxy on another machine cannot reach this one's loopback, and must not see what goes there.
  if (isLoopback(target.hostname) && !(proxy && isLoopback(proxy.hostname))) return undefined
  if (proxy) return proxy
  throw new GptlintError(
    `${variable} is not an http or https URL. Correct it, or add ${target.hostname} to NO_PROXY.`,
  )
}
