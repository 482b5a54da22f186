import type { Environment } from '../text/environment.js'
import type { EndpointMemory } from './memory.js'

/** The limits and surroundings of one run. */
export interface PoolOptions {
  concurrency: number
  maxCost?: number | undefined
  maxTokens?: number | undefined
  /** Names the proxy, and is the environment of a model command. */
  env: Environment
  /** Where the relative paths of a model command are looked for, in order. */
  folders?: readonly string[] | undefined
  memory?: EndpointMemory | undefined
  signal?: AbortSignal | undefined
  /** Gets each request and answer, without keys or header values. */
  debug?: ((text: string) => void) | undefined
}
