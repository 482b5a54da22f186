import { createJsonReader, TEXT_READER } from './answers/answer.js'
import type { Backend } from './backend.js'
import type { Model } from './model.js'
import type { EndpointOptions } from './options.js'
import type { PoolOptions } from './pool-options.js'
import { Call } from './retry/call.js'
import { Pool } from './retry/pool.js'
import type { RunState } from './retry/run-state.js'

export type ModelClient = Pick<Model, 'ask' | 'chat' | 'close'>

async function openBackend(endpoint: EndpointOptions, options: PoolOptions): Promise<Backend> {
  if (endpoint.command === undefined) {
    const { HttpBackend } = await import('./http/http-backend.js')
    return new HttpBackend(endpoint, options.env)
  }
  const { CommandBackend } = await import('./command/command-backend.js')
  return new CommandBackend(endpoint.command, endpoint.timeout, options)
}

/** Rejects for options that cannot be sent. */
export async function openClient(
  endpoint: EndpointOptions,
  options: PoolOptions,
  run: RunState,
): Promise<ModelClient> {
  const pool = new Pool(await openBackend(endpoint, options), endpoint, options, run)
  return {
    ask: (request, shape) => new Call(pool, request, createJsonReader(shape)).run(),
    chat: (request) => new Call(pool, request, TEXT_READER).run(),
    close: () => pool.close(),
  }
}
