import { pluralize } from '../../text/words.js'
import type { PoolOptions } from '../pool-options.js'
import { LOWEST_CAP } from '../providers/output-cap.js'

export interface Amount {
  tokens: number
  cost: number
}

/** A request that wants to be sent. */
export interface SpendingRequest {
  model: string
  /** The most tokens that its prompt can take. */
  input: number
  cap: number
  /** The most that so many tokens can cost. */
  computeCost: (input: number, output: number) => number
}

export interface Reservation extends Amount {
  request: SpendingRequest
  /** At most the cap that was asked for. */
  cap: number
}

/** How far a model's bills have gone past what was foreseen. */
interface ObservedBilling {
  extraInput: number
  longestOutput: number
  costFactor: number
}

/** Keeps what is spent, plus the worst that the requests in flight can spend, within the limits. */
export class Budget {
  readonly #left: Amount
  readonly #held = new Set<Reservation>()
  readonly #billing = new Map<string, ObservedBilling>()
  #waiting: (() => void)[] = []
  #shortOf: keyof Amount = 'tokens'

  constructor(private readonly limits: Pick<PoolOptions, 'maxCost' | 'maxTokens'>) {
    this.#left = { tokens: limits.maxTokens ?? Infinity, cost: limits.maxCost ?? Infinity }
  }

  get message(): string {
    const { maxCost, maxTokens = 0 } = this.limits
    const limit =
      this.#shortOf === 'cost'
        ? `$${maxCost} (--max-cost)`
        : `${pluralize(maxTokens, 'token')} (--max-tokens)`
    return `The budget of ${limit} does not cover this. Raise it, or run again; finished work is cached.`
  }

  /** Waits for requests in flight to settle, then lowers the cap, and only then gives up. */
  async reserve(request: SpendingRequest): Promise<Reservation | undefined> {
    // A model's first bill shows what its server adds, so that request goes alone.
    const mustWait = (): boolean =>
      !this.#fits(request, request.cap) ||
      (!this.#billing.has(request.model) &&
        [...this.#held].some((held) => held.request.model === request.model))
    while (this.#held.size > 0 && mustWait()) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve))
    }
    if (!this.canAfford(request)) return undefined
    let cap = request.cap
    while (!this.#fits(request, cap))
      cap = Math.max(this.#findLowestCap(request), Math.floor(cap * 0.9))
    const reservation = { ...this.#computeWorstCase(request, cap), request, cap }
    this.#held.add(reservation)
    return reservation
  }

  canAfford(request: SpendingRequest): boolean {
    return this.#fits(request, this.#findLowestCap(request))
  }

  /** Learns from a bill, before it is settled. */
  observe({ request }: Reservation, bill: { input: number; output: number; cost: number }): void {
    const known = this.#billing.get(request.model)
    const foreseen = request.computeCost(bill.input, bill.output)
    this.#billing.set(request.model, {
      extraInput: Math.max(known?.extraInput ?? 0, bill.input - request.input),
      longestOutput: Math.max(known?.longestOutput ?? 0, bill.output),
      costFactor: Math.max(known?.costFactor ?? 1, foreseen > 0 ? bill.cost / foreseen : 1),
    })
  }

  settle(reservation: Reservation, spent: Amount): void {
    this.#held.delete(reservation)
    this.#left.tokens -= spent.tokens
    this.#left.cost -= spent.cost
    for (const wake of this.#waiting.splice(0)) wake()
  }

  /** A cap below the answers seen so far would only buy a cut-off one. */
  #findLowestCap({ model, cap }: SpendingRequest): number {
    return Math.min(cap, Math.max(LOWEST_CAP, this.#billing.get(model)?.longestOutput ?? 0))
  }

  #computeWorstCase(request: SpendingRequest, cap: number): Amount {
    const { extraInput = 0, costFactor = 1 } = this.#billing.get(request.model) ?? {}
    const input = request.input + extraInput
    return { tokens: input + cap, cost: request.computeCost(input, cap) * costFactor }
  }

  #fits(request: SpendingRequest, cap: number): boolean {
    const wanted = [...this.#held, this.#computeWorstCase(request, cap)]
    const short = (['cost', 'tokens'] as const).find(
      (unit) => wanted.reduce((sum, amount) => sum + amount[unit], 0) > this.#left[unit],
    )
    this.#shortOf = short ?? this.#shortOf
    return short === undefined
  }
}
