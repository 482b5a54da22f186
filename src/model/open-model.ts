import { absentModel, connect, estimatingModel } from './connect.js'
import type { Model } from './model.js'
import type { EndpointOptions, PoolOptions } from './options.js'

export interface ModelOptions extends PoolOptions {
  offline: boolean
  dryRun: boolean
  /** Every model that the run may ask. Under `maxCost`, each needs a price. */
  modelNames: readonly string[]
}

/** Chooses what answers the requests of one run. The caller closes it when the run ends. */
export async function openModel(endpoint: EndpointOptions, options: ModelOptions): Promise<Model> {
  if (options.offline) return absentModel('offline')
  if (options.dryRun) return estimatingModel(endpoint)
  if (!endpoint.apiKey && !endpoint.apiBaseUrl) return absentModel('no-model')
  if (options.maxCost !== undefined) {
    const { requirePrices } = await import('./price.js')
    await requirePrices(options.modelNames, endpoint)
  }
  return connect(endpoint, options)
}
