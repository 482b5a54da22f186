import type { ReportedUsage } from '../backend.js'
import { overestimatePrompt } from '../budget/prompt-size.js'
import type { Message } from '../model.js'

// Ollama cuts a prompt that is too long, and answers as usual. The only sign is the count of prompt
// tokens: the whole window in older versions (github.com/ollama/ollama/issues/10368), and half of
// it and two more in newer ones (issues/17427).

/** Ollama keeps this many tokens more than half of its window. */
const KEPT_ABOVE_HALF = 2
/** Windows are set in multiples of 512, or by hand in round thousands. */
const BINARY_STEP = 512
const DECIMAL_STEP = 1000
/** Counts in Ollama's issues lie up to 3 tokens off a window's size. This leaves room for more. */
const WINDOW_TOLERANCE = 8
/** Half of a window of 1,024 is the least that a cut leaves. A lower count is no real count. */
const SMALLEST_CUT = 500
/** Half of Ollama's smallest default window, 2,048. A lower count is never worth a second request. */
const SMALLEST_DOUBTFUL_COUNT = 1024 - WINDOW_TOLERANCE
/** Below this, a count near a round thousand is more likely chance than a window set by hand. */
export const SMALLEST_ROUND_WINDOW = 1500
/** The padding takes some 18 tokens, so a count that moves by no more than this was cut. */
const SAME_COUNT_TOLERANCE = 2
/** The usual rule of thumb for English and code. */
const CHARACTERS_PER_TOKEN = 4

// The shares below compare the server's count with our low estimate. A whole prompt gives about 1 or
// more, and a halved one about 0.5. They are judgements, and not measured on real servers: the
// more a count looks like a window, the smaller the shortfall that is needed.
const CUT_SHARE = { windowSized: 0.7, roundThousand: 0.58, anyCount: 0.45 }
const DOUBTFUL_SHARE = { windowSized: 0.95, anyCount: 0.65 }
/** A shortfall alone is trusted from about half of a window of 2,000. */
const SMALLEST_CUT_BY_SHARE = 900

const PADDING = '\n\n(This is the end of the input. Answer in the way that was described above.)'

/** An estimate that errs low: indentation and ruled lines take next to no tokens. */
function underestimatePrompt(messages: readonly Message[]): number {
  const lengths = messages.map(
    ({ content }) => content.replace(/([\s=_*#/-])[\s=_*#/-]+/g, '$1').length,
  )
  return lengths.reduce((sum, length) => sum + length, 0) / CHARACTERS_PER_TOKEN
}

const isNearMultiple = (count: number, step: number): boolean =>
  Math.abs(count - Math.round(count / step) * step) <= WINDOW_TOLERANCE

/** Whether a count is about the size of a window, or of half of one. */
export const isWindowSized = (count: number): boolean =>
  isNearMultiple(count, BINARY_STEP) ||
  (count > SMALLEST_ROUND_WINDOW && isNearMultiple(count, DECIMAL_STEP))

/** The windows in which a cut would leave exactly this count. */
const listMatchingWindows = (count: number): number[] =>
  [count, (count - KEPT_ABOVE_HALF) * 2].filter(
    (window) => window % BINARY_STEP === 0 || window % DECIMAL_STEP === 0,
  )

/** The same prompt, a little longer. A server that cuts it counts the same number of tokens again. */
export function padPrompt(messages: readonly Message[]): Message[] {
  return messages.map((message, index) =>
    index === messages.length - 1 ? { ...message, content: message.content + PADDING } : message,
  )
}

/** Tells from a model's token counts whether its server silently cut a prompt. */
export class TruncationDetector {
  #cutCount: number | undefined
  #largestWhole = 0

  /** `earlier` is the count of a doubtful attempt, of which this one is the padded repeat. */
  judge(
    messages: readonly Message[],
    { input, cached }: ReportedUsage,
    earlier: number | undefined,
  ): 'whole' | 'cut' | 'doubtful' {
    if (input === undefined || input < SMALLEST_CUT) return 'whole'
    if (input === this.#cutCount) return 'cut'
    if (earlier !== undefined) {
      if (Math.abs(input - earlier) > SAME_COUNT_TOLERANCE) {
        this.#largestWhole = Math.max(this.#largestWhole, input)
        return 'whole'
      }
      this.#cutCount = input
      return 'cut'
    }
    // Cached tokens may be counted apart, so they get the benefit of the doubt.
    const share = (input + cached) / underestimatePrompt(messages)
    const windowSized = isWindowSized(input)
    const isCut =
      (windowSized && share < CUT_SHARE.windowSized) ||
      (isNearMultiple(input, DECIMAL_STEP) && share < CUT_SHARE.roundThousand) ||
      (input >= SMALLEST_CUT_BY_SHARE && share < CUT_SHARE.anyCount)
    if (isCut) return 'cut'
    if (input < SMALLEST_DOUBTFUL_COUNT || input < this.#largestWhole) return 'whole'
    // Code can take more tokens than estimated, so Ollama's exact counts are suspect at any share.
    const isExact = listMatchingWindows(input).some(
      (window) => window < overestimatePrompt(messages, undefined),
    )
    const isShort = share < DOUBTFUL_SHARE[windowSized ? 'windowSized' : 'anyCount']
    return isShort || isExact ? 'doubtful' : 'whole'
  }
}
