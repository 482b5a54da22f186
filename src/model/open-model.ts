import { connect } from './connect.js'
import type { Model } from './model.js'
import type { EndpointOptions } from './options.js'
import type { PoolOptions } from './pool-options.js'
import { parseAddress } from './providers/address.js'
import { hasCredentials } from './redact.js'
import { createAbsentModel, createEstimatingModel } from './stand-ins.js'

interface ModelOptions extends PoolOptions {
  offline: boolean
  dryRun: boolean
  /** Every model that the run may ask. Under `maxCost`, each needs a price. */
  modelNames: readonly string[]
}

/** Why no request may set out. A hosted provider would read the code before it asks for a key. */
function describeMissingSetup(endpoint: EndpointOptions): string | undefined {
  if (endpoint.command !== undefined) return undefined
  if (!endpoint.apiKey && !endpoint.apiBaseUrl) {
    return 'No model is set up. Set OPENAI_API_KEY, or OPENAI_BASE_URL and --model for a local or other OpenAI-compatible server, or --model-command for a program.'
  }
  const { provider, url } = parseAddress(endpoint)
  if (!provider || hasCredentials(endpoint, url)) return undefined
  return `${provider.name} (${url.host}) needs an API key, so nothing was sent. Set OPENAI_API_KEY, or the variable that llmOptions.apiKey reads in your config.`
}

/** Chooses what answers the requests of one run. The caller closes it when the run ends. */
export async function openModel(endpoint: EndpointOptions, options: ModelOptions): Promise<Model> {
  if (options.offline) {
    const message = 'This needs a model, and --offline sends no request. Run without --offline.'
    return createAbsentModel({ kind: 'offline', message })
  }
  if (options.dryRun) return createEstimatingModel(endpoint)
  const message = describeMissingSetup(endpoint)
  if (message) return createAbsentModel({ kind: 'no-model', message })
  if (options.maxCost !== undefined) {
    const { requirePrices } = await import('./budget/price.js')
    await requirePrices(options.modelNames, endpoint)
  }
  return connect(endpoint, options)
}
