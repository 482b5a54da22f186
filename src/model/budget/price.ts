import { GptlintError } from '../../text/problem.js'
import { parseAddress } from '../providers/address.js'
import type { EndpointOptions, Price } from '../options.js'

/** `input` includes the tokens read from the provider's cache and those written to it. */
export interface TokenCounts {
  input: number
  cached: number
  written: number
  output: number
}

/** Dollars for one request. `tier` is the service tier. */
export type PriceFunction = (tokens: TokenCounts, tier: string | undefined) => number

// The defaults, and models that are newer than the price library. OpenAI's list prices, 2026-12.
const ASTRA = { input: 8, cachedInput: 0.4, cacheWrite: 10, output: 40 }
const OWN_PRICES = new Map<string, Price>([
  ['gpt-6-luna', { input: 0.1, cachedInput: 0.01, cacheWrite: 0.125, output: 0.5 }],
  ['gpt-6.1-terra', { input: 1, cachedInput: 0.05, cacheWrite: 1.25, output: 5 }],
  ['gpt-6.2-sol', { input: 2, cachedInput: 0.1, cacheWrite: 2.5, output: 10 }],
  ['gpt-6.2-astra', ASTRA],
  ['gpt-6.3-astra', ASTRA],
])
/** Above this many tokens, OpenAI bills input at 2 times the price and output at 1.5 times. */
const LONG_PROMPT = 272_000

function applyPrice(price: Price, { input, cached, written, output }: TokenCounts): number {
  const perMillion =
    (input - cached - written) * price.input +
    cached * (price.cachedInput ?? price.input) +
    written * (price.cacheWrite ?? price.input) +
    output * price.output
  return perMillion / 1e6
}

const createOwnPriceFunction =
  (price: Price): PriceFunction =>
  (tokens, tier) => {
    const byTier = tier === 'flex' ? 0.5 : tier === 'priority' || tier === 'fast' ? 2 : 1
    if (tokens.input <= LONG_PROMPT) return byTier * applyPrice(price, tokens)
    return byTier * 2 * applyPrice({ ...price, output: price.output * 0.75 }, tokens)
  }

async function loadLibraryPriceFunction(
  model: string,
  endpoint: EndpointOptions,
): Promise<PriceFunction | undefined> {
  const { base, isLocal } = parseAddress(endpoint)
  // `deepseek-r1:8b` on one's own machine is not the hosted model of that name.
  if (isLocal && /:|\.gguf$|\db\b/i.test(model)) return undefined
  const { calcPrice, findProvider } = await import('@pydantic/genai-prices')
  const providerId = findProvider({ providerApiUrl: base })?.id
  const lookUp = (
    { input, cached, written, output }: TokenCounts,
    tier?: string,
  ): number | undefined => {
    const usage = {
      input_tokens: input,
      cache_read_tokens: cached,
      cache_write_tokens: written,
      output_tokens: output,
    }
    const options = {
      ...(providerId && { providerId }),
      ...(tier && { priceContext: { service_tier: tier } }),
    }
    return calcPrice(usage, model, options)?.total_price
  }
  if (lookUp({ input: 1, cached: 0, written: 0, output: 1 }) === undefined) return undefined
  return (tokens, tier) => lookUp(tokens, tier) ?? lookUp(tokens) ?? 0
}

/** From the config, else our own table, else the price library, which is only then loaded. */
export async function loadPriceFunction(
  model: string,
  endpoint: EndpointOptions,
): Promise<PriceFunction | undefined> {
  const configured = new Map(Object.entries(endpoint.prices ?? {})).get(model)
  if (configured) return (tokens) => applyPrice(configured, tokens)
  // Nothing says which model a program uses, or whether it is paid by the token.
  if (endpoint.command !== undefined) return undefined
  const own = OWN_PRICES.get(model.replace(/^openai\/|-\d{4}-\d\d-\d\d$/g, ''))
  return own ? createOwnPriceFunction(own) : loadLibraryPriceFunction(model, endpoint)
}

export const describeUnknownPrice = (model: string): string =>
  `--max-cost needs the price of ${model}, which is unknown. Give it in dollars per million tokens, as llmOptions.prices: { ${JSON.stringify(model)}: { input: 1, output: 4 } }, or use --max-tokens.`

/** Throws unless every model has a price. */
export async function requirePrices(
  models: readonly string[],
  endpoint: EndpointOptions,
): Promise<void> {
  const problems = []
  for (const model of new Set(models)) {
    if (!(await loadPriceFunction(model, endpoint)))
      problems.push({ message: describeUnknownPrice(model) })
  }
  if (problems.length > 0) throw new GptlintError(problems)
}
