/** llama.cpp works on 4 requests at once by default and queues the rest, so more would not help. */
const HIGHEST_LOWERED_CEILING = 2

/** A first-come, first-served limit on concurrency, which a rate limit lowers and success restores. */
export class Limiter {
  readonly #waiting = new Set<() => void>()
  #limit: number
  #taken = 0
  #round = 0
  #pausedUntil = 0
  #pause: NodeJS.Timeout | undefined
  #abandoned = false

  constructor(private ceiling: number) {
    this.#limit = ceiling
  }

  /** Rises with each slowing down. Requests that were sent together share a round. */
  get round(): number {
    return this.#round
  }

  /** Whether the work that is running is alone, and will stay so. */
  get isSerial(): boolean {
    return this.ceiling === 1 && this.#taken === 1
  }

  async hold<T>(work: () => Promise<T>): Promise<T> {
    await new Promise<void>((resolve) => {
      this.#waiting.add(resolve)
      this.#admit()
    })
    try {
      return await work()
    } finally {
      this.#taken--
      this.#admit()
    }
  }

  /** Holds everyone back for a time, and halves the limit once a round. */
  slowDown(round: number, pause: number): void {
    if (round === this.#round) {
      this.#round++
      this.#limit = Math.max(1, Math.min(this.#limit, this.#taken) / 2)
    }
    const until = performance.now() + pause
    if (this.#abandoned || until <= this.#pausedUntil) return
    this.#pausedUntil = until
    clearTimeout(this.#pause)
    this.#pause = setTimeout(() => {
      this.#pause = undefined
      this.#admit()
    }, pause)
  }

  /** Lowers the limit once a round, for good: trying a higher one would again fail all in flight. */
  lowerCeiling(round: number): void {
    if (round !== this.#round) return
    this.#round++
    const half = Math.floor(Math.min(this.ceiling, this.#taken) / 2)
    this.ceiling = Math.max(1, Math.min(half, HIGHEST_LOWERED_CEILING))
    this.#limit = Math.min(this.#limit, this.ceiling)
  }

  speedUp(): void {
    this.#limit = Math.min(this.ceiling, this.#limit + 1 / 3)
  }

  /** Lets everyone through, so that each can see that the run has stopped. */
  abandon(): void {
    this.#abandoned = true
    clearTimeout(this.#pause)
    this.#admit()
  }

  #admit(): void {
    for (const start of this.#waiting) {
      if (!this.#abandoned && (this.#pause || this.#taken + 1 > this.#limit)) return
      this.#waiting.delete(start)
      this.#taken++
      start()
    }
  }
}
