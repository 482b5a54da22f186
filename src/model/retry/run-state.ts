import { setMaxListeners } from 'node:events'
import { addUsage, INTERRUPTED, NO_USAGE, type Failure, type Usage } from '../model.js'

/** What a pool has used, and whether it has stopped. */
export class RunState {
  readonly #stop = new AbortController()
  #failure: Failure | undefined
  #usage = NO_USAGE

  constructor(private readonly outside: AbortSignal | undefined) {
    setMaxListeners(0, this.#stop.signal)
    if (outside?.aborted) this.interrupt()
    else outside?.addEventListener('abort', this.interrupt)
  }

  /** Aborts when the pool stops. */
  get signal(): AbortSignal {
    return this.#stop.signal
  }

  get failure(): Failure | undefined {
    return this.#failure
  }

  get usage(): Usage {
    return this.#usage
  }

  add(usage: Usage): void {
    this.#usage = addUsage(this.#usage, usage)
  }

  /** The first reason stands, so that one trouble gives one message. */
  stop(failure: Failure): Failure {
    this.#failure ??= failure
    this.#stop.abort()
    return this.#failure
  }

  readonly interrupt = (): void => {
    this.outside?.removeEventListener('abort', this.interrupt)
    this.stop(INTERRUPTED)
  }

  /** Ends what is under way. A pool that merely closes has no failure to tell. */
  close(): void {
    this.outside?.removeEventListener('abort', this.interrupt)
    this.#stop.abort()
  }

  /** Why nothing more may be sent. */
  get refusal(): Failure | undefined {
    return this.signal.aborted ? (this.#failure ?? INTERRUPTED) : undefined
  }
}
