import { loadPriceFunction, type PriceFunction } from './budget/price.js'
import { estimatePrompt } from './budget/prompt-size.js'
import { addUsage, NO_USAGE } from './model.js'
import type { AnswerShape, Failure, Model, ModelRequest, Outcome, Usage } from './model.js'
import type { EndpointOptions } from './options.js'

/** A guess for a dry run: a short answer, and a little reasoning. */
const TYPICAL_OUTPUT = 300

/** Stands in where no request may be sent. */
export function createAbsentModel(failure: Failure): Model {
  const refuse = (): Promise<Outcome<never>> => Promise.resolve({ ...failure, usage: NO_USAGE })
  return {
    ask: refuse,
    chat: refuse,
    stopped: () => failure,
    usage: () => NO_USAGE,
    close: () => Promise.resolve(),
  }
}

/** For a dry run: sends nothing, and gives what each request would use. */
export function createEstimatingModel(endpoint: EndpointOptions): Model {
  const prices = new Map<string, Promise<PriceFunction | undefined>>()
  let total = NO_USAGE

  async function estimate(
    { model, messages }: ModelRequest,
    shape?: AnswerShape<unknown>,
  ): Promise<Outcome<never>> {
    if (!prices.has(model)) prices.set(model, loadPriceFunction(model, endpoint))
    const price = await prices.get(model)
    const input = estimatePrompt(messages, shape)
    const output = Math.min(TYPICAL_OUTPUT, endpoint.maxOutputTokens ?? Infinity)
    const usage: Usage = {
      requests: 1,
      inputTokens: input,
      cachedTokens: 0,
      outputTokens: output,
      cost: price?.({ input, cached: 0, written: 0, output }, endpoint.serviceTier) ?? null,
    }
    total = addUsage(total, usage)
    return { kind: 'dry-run', message: 'A dry run sends no request.', usage }
  }

  return {
    ask: estimate,
    chat: estimate,
    stopped: () => undefined,
    usage: () => total,
    close: () => Promise.resolve(),
  }
}
