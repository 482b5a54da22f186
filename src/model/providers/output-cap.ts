import type { CapFault, OverflowFault } from '../backend.js'

/** Reasoning counts against the cap, so it is far above the size of an answer. */
const USUAL_CAP = 8192
const HIGHEST_CAP = 32_768
/** A few findings with their reasons take about this many tokens. */
export const LOWEST_CAP = 256
/** Splitting a prompt of this size gains little, as instructions and rules are most of it. */
export const SMALL_PROMPT = 2500
/** The estimate of a prompt's tokens can be off by this factor, in either direction. */
const ESTIMATE_ERROR = 1.25
/** A smaller number in an error is more likely a status code than a limit. */
const LOWEST_NAMED_CAP = 512

/** What one model has shown about the size of its window and of its answers. */
export class OutputCap {
  #usual: number
  #highest: number
  #window = Infinity

  constructor(configured: number | undefined) {
    this.#usual = configured ?? USUAL_CAP
    this.#highest = configured ?? HIGHEST_CAP
  }

  /** On vLLM, OpenRouter and Groq, the cap counts toward the window. */
  choose(promptTokens: number, wanted = this.#usual): number {
    const room = Math.max(LOWEST_CAP, Math.floor(this.#window - promptTokens * ESTIMATE_ERROR))
    return Math.min(wanted, this.#highest, room)
  }

  /** Gives a lower cap that may cure an overflow, if there is one. */
  lowerAfterOverflow(
    { clues, countsCap, window = Infinity }: OverflowFault,
    promptTokens: number,
    sent: number,
  ): number | undefined {
    if (!countsCap) return undefined
    this.#window = Math.min(this.#window, window)
    // A cap that fills a limit per minute would allow one request a minute.
    const isPerMinute = /\btpm\b/.test(clues)
    if (isPerMinute) this.#usual = Math.min(this.#usual, USUAL_CAP / 4)
    if (promptTokens / ESTIMATE_ERROR > window) return undefined
    const fitting = this.choose(promptTokens)
    if (fitting < sent) return fitting
    const blamesCap = clues.match(/\d+/g)?.includes(String(sent)) || isPerMinute
    if (sent <= LOWEST_CAP || !(blamesCap || promptTokens <= SMALL_PROMPT)) return undefined
    return sent > 4 * LOWEST_CAP ? 4 * LOWEST_CAP : LOWEST_CAP
  }

  /** A lowered cap was accepted. With no window to reckon from, later requests start there. */
  recordAccepted(cap: number): void {
    if (this.#window === Infinity) this.#usual = Math.min(this.#usual, cap)
  }

  /** Learns the model's own limit on output. Gives false when no lower cap is left to try. */
  lowerAfterRefusal({ clues, highest }: CapFault, sent: number): boolean {
    const numbers = (clues.match(/\d+/g) ?? []).map(Number).filter((n) => n >= LOWEST_NAMED_CAP)
    const named = (highest === undefined ? numbers : [highest]).filter((n) => n < sent)
    const lower = named.length > 0 ? Math.max(...named) : Math.floor(sent / 2)
    if (lower < LOWEST_CAP) return false
    this.#highest = Math.min(this.#highest, lower)
    return true
  }
}
