import { GptlintError } from '../text/problem.js'
import type { ModelClient } from './client.js'
import { NO_USAGE, type Failure, type Model, type Outcome } from './model.js'
import type { EndpointOptions } from './options.js'
import type { PoolOptions } from './pool-options.js'
import { RunState } from './retry/run-state.js'

/** The client is loaded by the first request, so that a cached run does not pay for it. */
export function connect(endpoint: EndpointOptions, options: PoolOptions): Model {
  const run = new RunState(options.signal)
  let loading: Promise<ModelClient | Failure> | undefined

  async function load(): Promise<ModelClient | Failure> {
    const { openClient } = await import('./client.js')
    try {
      return await openClient(endpoint, options, run)
    } catch (error) {
      if (!(error instanceof GptlintError)) throw error
      return run.stop({ kind: 'endpoint', message: error.message })
    }
  }

  async function send<T>(
    request: (client: ModelClient) => Promise<Outcome<T>>,
  ): Promise<Outcome<T>> {
    const loaded = run.refusal ?? (await (loading ??= load()))
    return 'kind' in loaded ? { ...loaded, usage: NO_USAGE } : request(loaded)
  }

  return {
    ask: (request, shape) => send((client) => client.ask(request, shape)),
    chat: (request) => send((client) => client.chat(request)),
    stopped: () => run.failure,
    usage: () => run.usage,
    async close() {
      run.close()
      const loaded = await loading
      if (loaded && 'close' in loaded) await loaded.close()
    },
  }
}
