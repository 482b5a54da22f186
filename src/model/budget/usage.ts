import { estimateTokens } from '../../text/tokens.js'
import type { ReportedUsage } from '../backend.js'
import { NO_USAGE, type Usage } from '../model.js'
import type { PriceFunction, TokenCounts } from './price.js'

export const FREE_ATTEMPT: Usage = { ...NO_USAGE, requests: 1 }

export interface Pricing {
  price: PriceFunction | undefined
  /** The service tier that was asked for. */
  tier: string | undefined
}

/** The usage of one attempt: what the server reported, and an estimate for what it did not. */
export function computeUsage(
  reported: ReportedUsage,
  { promptTokens, answer }: { promptTokens: number; answer: string },
  { price, tier }: Pricing,
): Usage {
  const input = reported.input ?? promptTokens
  const cached = Math.min(reported.cached, input)
  const tokens: TokenCounts = {
    input,
    cached,
    written: Math.min(reported.written, input - cached),
    output: reported.output ?? estimateTokens(answer),
  }
  return {
    requests: 1,
    inputTokens: input,
    cachedTokens: cached,
    outputTokens: tokens.output,
    cost: reported.cost ?? price?.(tokens, reported.tier ?? tier) ?? null,
  }
}

/** The dearest way to bill these tokens: as writes to the cache, and without the discount for flex. */
export function computeWorstCost({ price, tier }: Pricing, input: number, output: number): number {
  const costs = [0, input].map(
    (written) =>
      price?.({ input, cached: 0, written, output }, tier === 'flex' ? undefined : tier) ?? 0,
  )
  return Math.max(...costs)
}
