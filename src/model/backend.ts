import type { AnswerSchema, ModelRequest } from './model.js'
import type { Dialect } from './providers/dialect.js'
import type { Provider } from './providers/providers.js'

/** What carries one attempt to a model: an HTTP endpoint, or a program. It never retries. */
export interface Backend {
  /** The row of the provider table, when the address is a known one. */
  readonly provider: Provider | undefined
  /** How many milliseconds a refusal takes to arrive, at most. */
  readonly refusalTime: number
  /** The user's own credentials, which no output may show. */
  readonly secrets: readonly string[]
  send(request: BackendRequest): Promise<BackendReply>
  /** Words a completion that holds no answer, where the model's name would say too little. */
  describeInvalid?(content: string): string
  close(): Promise<void>
}

export interface BackendRequest extends ModelRequest {
  shape: AnswerSchema | undefined
  dialect: Dialect
  /** The most tokens that the answer may take. */
  cap: number
  /** Whether this model has replied in this run. */
  hasReplied: boolean
  signal: AbortSignal
  debug: (describe: () => string) => void
}

export interface BackendReply {
  result: Completion | Fault
  reported: ReportedUsage
  /** A refused request is not billed. One that was lost, or failed halfway, may have been. */
  mayBeBilled: boolean
}

export interface Completion {
  kind: 'completion'
  content: string
  reasoning: string
  refused: boolean
  finish: string
}

/** What a reply says that it used. Any part may be missing. */
export interface ReportedUsage {
  input: number | undefined
  output: number | undefined
  cached: number
  written: number
  cost: number | undefined
  tier: string | undefined
}

export const NOTHING_REPORTED: ReportedUsage = {
  input: undefined,
  output: undefined,
  cached: 0,
  written: 0,
  cost: undefined,
  tier: undefined,
}

/** What went wrong with one attempt, by what can be done about it. Each message has the remedy. */
export type Fault =
  | { kind: 'lasting'; message: string } // No request can succeed.
  | { kind: 'declined'; message: string } // This request cannot succeed.
  | { kind: 'rejected'; message: string; clues: string } // Another dialect may succeed.
  | OverflowFault
  | { kind: 'crowded'; message: string } // It may fit with fewer requests in flight.
  | CapFault
  | TransientFault
  | { kind: 'invalid'; message: string }
  | { kind: 'cut-off' }

/** A fault that waiting may cure. `retryAfter` is in milliseconds. */
export interface TransientFault {
  kind: 'rate-limit' | 'outage' | 'unreachable'
  message: string
  retryAfter?: number | undefined
}

/** The request is too large. A lower cap, or less work, may fit. */
export interface OverflowFault {
  kind: 'overflow'
  message: string
  clues: string
  /** The limit that the server named, in tokens. */
  window: number | undefined
  /** False where the server measures the prompt alone. */
  countsCap: boolean
}

/** The cap on output is above what the model allows. */
export interface CapFault {
  kind: 'cap-too-high'
  message: string
  clues: string
  /** The highest cap that the server named. */
  highest: number | undefined
}

/** No answer comes near this size, and a reply without end must not fill the memory. */
export const MAX_REPLY_BYTES = 8 * 2 ** 20
/** Node fires a timer at once when it is set for more milliseconds than this. */
export const LONGEST_TIMER = 2 ** 31 - 1

/** Milliseconds for one attempt: ten minutes, or an hour where the model is known to be slow. */
export function chooseTimeout(configured: number | undefined, isSlow: boolean): number {
  return Math.min(configured || (isSlow ? 60 : 10) * 60_000, LONGEST_TIMER)
}
