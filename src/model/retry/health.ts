import type { TransientFault } from '../backend.js'

// Times are in milliseconds. Most follow from one promise: a broken endpoint ends a run within 30 s.

/** With the longest wait between two attempts, 10 s, this stays under those 30 s. */
const OUTAGE_PATIENCE = 18_000
/** Providers count their limits by the minute, so this lets two such minutes pass. */
const RATE_LIMIT_PATIENCE = 130_000
/** An address that has never answered is likely a wrong one. A server that is starting gets this long. */
const WRONG_ADDRESS_PATIENCE = 4000
/** A failed attempt counts toward a streak for no longer than a connection may take to open. */
const LONGEST_COUNTED_ATTEMPT = 10_000
/** An attempt in flight is being worked on once it is twice as old as the slowest fault, and this. */
const WORKING_MARGIN = 500
/** A model that fails at half of its requests fails the first ten once in a thousand runs. */
const HOPELESS_REQUESTS = 10
/**
 * How many different requests must fail before the endpoint is blamed, and not their content. These
 * are judgements: an endpoint that has replied earns more doubt.
 */
const WIDESPREAD_REQUESTS = { beforeAnyReply: 3, afterReply: 8 }
/**
 * Once a request is out of retries, any one of these shows a lasting fault: three requests' default
 * retries, enough halvings to bring a concurrency of 32 down to 1, or longer than a restart takes.
 */
const CONCLUSIVE = { faults: 30, rateLimitRounds: 5, duration: 5000 }

/** The faults since a model last replied. */
interface FaultStreak {
  since: number
  requests: Set<object>
  faults: number
  slowest: number
  rateLimitRounds: Set<number>
}

/** Tells a model that is down from one that is slow, unlucky, or failing on a few requests. */
export class Health {
  readonly #inFlight = new Map<object, number>()
  #streak: FaultStreak | undefined
  #replies = 0
  #answers = 0
  #failures = 0

  /** Completions so far, valid or not. */
  get replies(): number {
    return this.#replies
  }

  get rateLimitRounds(): number {
    return this.#streak?.rateLimitRounds.size ?? 0
  }

  /** Whether so many requests have failed for good, with none answered, that the rest will too. */
  get isHopeless(): boolean {
    return this.#answers === 0 && this.#failures >= HOPELESS_REQUESTS
  }

  async watch<T>(request: object, attempt: Promise<T>): Promise<T> {
    this.#inFlight.set(request, performance.now())
    return attempt.finally(() => this.#inFlight.delete(request))
  }

  recordReply(): void {
    this.#replies++
    this.#streak = undefined
  }

  recordAnswer(): void {
    this.#answers++
  }

  recordFailure(): void {
    this.#failures++
  }

  recordFault(request: object, took: number, rateLimitRound: number | undefined): void {
    const streak = (this.#streak ??= {
      since: performance.now() - Math.min(took, LONGEST_COUNTED_ATTEMPT),
      requests: new Set(),
      faults: 0,
      slowest: 0,
      rateLimitRounds: new Set(),
    })
    streak.requests.add(request)
    streak.faults++
    streak.slowest = Math.max(streak.slowest, took)
    if (rateLimitRound !== undefined) streak.rateLimitRounds.add(rateLimitRound)
  }

  /**
   * `overdue`: the faults have lasted too long. `down`: they also strike too many requests to be
   * caused by their content. `isExhausted` says that the retries have run out.
   */
  assess(
    kind: TransientFault['kind'],
    nextWait: number,
    isExhausted: boolean,
  ): 'wait' | 'overdue' | 'down' {
    const streak = this.#streak
    if (!streak) return 'wait'
    const now = performance.now()
    const isWorking = [...this.#inFlight.values()].some(
      (sent) => now - sent > streak.slowest * 2 + WORKING_MARGIN,
    )
    if (isWorking) return 'wait'

    const isOverdue = now + nextWait - streak.since > this.#choosePatience(kind)
    const isWidespread =
      kind === 'unreachable' ||
      streak.requests.size >= WIDESPREAD_REQUESTS[this.#replies ? 'afterReply' : 'beforeAnyReply']
    const isConclusive =
      streak.faults >= CONCLUSIVE.faults ||
      streak.rateLimitRounds.size > CONCLUSIVE.rateLimitRounds ||
      now - streak.since > CONCLUSIVE.duration
    if (isWidespread && (isOverdue || (isExhausted && isConclusive))) return 'down'
    return isOverdue ? 'overdue' : 'wait'
  }

  #choosePatience(kind: TransientFault['kind']): number {
    if (kind === 'rate-limit') return RATE_LIMIT_PATIENCE
    return kind === 'unreachable' && this.#replies === 0 ? WRONG_ADDRESS_PATIENCE : OUTAGE_PATIENCE
  }
}
