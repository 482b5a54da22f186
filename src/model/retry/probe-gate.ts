/** Milliseconds between two looks at the probe, and the longest that the others wait for it. */
const TICK = 50
const LONGEST_PATIENCE = 5000

/**
 * Sends one request ahead as a probe, so that a wrong key or a rejected parameter costs one request
 * and not one for each in the pool. Rejections come quickly, so the rest need not await its answer.
 */
export class ProbeGate {
  readonly #waiting = new Map<object, () => void>()
  #isOpen = false
  #probe: object | undefined
  #timer: NodeJS.Timeout | undefined

  /** `patience` is how many milliseconds a rejection may take. */
  constructor(private patience: number) {}

  async enter(request: object): Promise<void> {
    if (this.#isOpen) return
    this.#probe ??= request
    if (this.#probe !== request) await new Promise<void>((go) => this.#waiting.set(request, go))
  }

  recordSent(request: object): void {
    if (this.#probe !== request) return
    // Counted in ticks, so that time in which this process was too busy to listen does not count.
    let left = this.patience
    clearInterval(this.#timer)
    this.#timer = setInterval(() => {
      if ((left -= TICK) <= 0) this.open()
    }, TICK)
  }

  /** The request will try another dialect, and everyone else waits for the result. */
  recordRejection(request: object, took: number): void {
    if (this.#probe !== undefined && this.#probe !== request) return
    clearInterval(this.#timer)
    this.patience = Math.max(this.patience, Math.min(took * 3, LONGEST_PATIENCE))
    this.#isOpen = false
    this.#probe = request
  }

  /** The request has learnt nothing, and the next in line takes over. */
  leave(request: object): void {
    if (this.#probe !== request) return
    clearInterval(this.#timer)
    const [next] = this.#waiting
    this.#probe = next?.[0]
    if (!next) return
    this.#waiting.delete(next[0])
    next[1]()
  }

  open(): void {
    clearInterval(this.#timer)
    this.#isOpen = true
    this.#probe = undefined
    for (const go of this.#waiting.values()) go()
    this.#waiting.clear()
  }
}
