import { setMaxListeners } from 'node:events'
import { maskSecrets } from '../../text/secrets.js'
import type { Backend } from '../backend.js'
import { Budget } from '../budget/budget.js'
import { loadPriceFunction, type PriceFunction } from '../budget/price.js'
import type { EndpointOptions } from '../options.js'
import type { PoolOptions } from '../pool-options.js'
import { createDialect, findConfiguredCap, type Dialect } from '../providers/dialect.js'
import { OutputCap } from '../providers/output-cap.js'
import { TruncationDetector } from '../providers/truncation.js'
import { scrub } from '../redact.js'
import { Health } from './health.js'
import { Limiter } from './limiter.js'
import { ProbeGate } from './probe-gate.js'
import type { RunState } from './run-state.js'

/** Requests that may wait out a retry while others are sent in their place. */
const SPARE_SLOTS = 8
/** Answers in flight are paid for, and get this many milliseconds to arrive after a failure. */
const GRACE = 1500

/** All that the run has learnt about one model. */
export interface ModelState {
  dialect: Dialect
  readonly gate: ProbeGate
  readonly health: Health
  readonly cap: OutputCap
  /** Missing for providers that are known to refuse a prompt which is too long. */
  readonly truncation: TruncationDetector | undefined
  readonly loadPrice: () => Promise<PriceFunction | undefined>
  /** The first message of each kind of failure, by its text without numbers and ids. */
  readonly failureMessages: Map<string, string>
}

/** What the requests of a run share. */
export class Pool {
  readonly budget: Budget | undefined
  /** Limits requests, each from its first attempt to its last. */
  readonly requests: Limiter
  /** Limits the attempts in flight. */
  readonly attempts: Limiter
  readonly #models = new Map<string, ModelState>()
  readonly #inFlight = new AbortController()

  constructor(
    readonly backend: Backend,
    readonly endpoint: EndpointOptions,
    readonly options: PoolOptions,
    readonly run: RunState,
  ) {
    this.budget =
      (options.maxCost ?? options.maxTokens) === undefined ? undefined : new Budget(options)
    this.requests = new Limiter(options.concurrency + SPARE_SLOTS)
    this.attempts = new Limiter(options.concurrency)
    setMaxListeners(0, this.#inFlight.signal)
    run.signal.addEventListener('abort', () => this.#windDown())
  }

  /** Aborts when the attempts in flight must end. */
  get signal(): AbortSignal {
    return this.#inFlight.signal
  }

  getModelState(model: string): ModelState {
    const known = this.#models.get(model)
    if (known) return known
    const { provider, refusalTime } = this.backend
    let price: Promise<PriceFunction | undefined> | undefined
    const state: ModelState = {
      dialect: this.options.memory?.get(model) ?? createDialect(this.endpoint, provider, model),
      gate: new ProbeGate(refusalTime),
      health: new Health(),
      cap: new OutputCap(findConfiguredCap(this.endpoint)),
      truncation: provider?.refusesLongPrompts ? undefined : new TruncationDetector(),
      loadPrice: () => (price ??= loadPriceFunction(model, this.endpoint)),
      failureMessages: new Map(),
    }
    this.#models.set(model, state)
    return state
  }

  readonly debug = (describe: () => string): void => {
    this.options.debug?.(maskSecrets(scrub(describe(), this.backend.secrets)))
  }

  close(): Promise<void> {
    this.#inFlight.abort()
    return this.backend.close()
  }

  #windDown(): void {
    this.requests.abandon()
    this.attempts.abandon()
    for (const { gate } of this.#models.values()) gate.open()
    if (this.run.failure?.kind !== 'endpoint') this.#inFlight.abort()
    else setTimeout(() => this.#inFlight.abort(), GRACE).unref()
  }
}
