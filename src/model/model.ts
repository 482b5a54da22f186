export interface Usage {
  requests: number
  /** Includes the cached ones. */
  inputTokens: number
  cachedTokens: number
  outputTokens: number
  /** Dollars, or `null` when a price is unknown. */
  cost: number | null
}

export const NO_USAGE: Usage = {
  requests: 0,
  inputTokens: 0,
  cachedTokens: 0,
  outputTokens: 0,
  cost: 0,
}

/** Adds `share` of `more` to `total`. */
export function addUsage(total: Usage, more: Usage, share = 1): Usage {
  return {
    requests: total.requests + more.requests,
    inputTokens: total.inputTokens + more.inputTokens * share,
    cachedTokens: total.cachedTokens + more.cachedTokens * share,
    outputTokens: total.outputTokens + more.outputTokens * share,
    cost: total.cost === null || more.cost === null ? null : total.cost + more.cost * share,
  }
}

export interface Message {
  role: 'system' | 'user' | 'assistant'
  content: string
}

/** The JSON that a request asks for. */
export interface AnswerShape<T> {
  /** The answer's top-level key, sent as `json_schema.name`. */
  name: string
  /** A strict JSON Schema. */
  schema: Record<string, unknown>
  /** Gives `undefined` for an invalid answer, which is then asked for again. */
  read(json: unknown): T | undefined
}

export type AnswerSchema = Pick<AnswerShape<unknown>, 'name' | 'schema'>

export interface ModelRequest {
  model: string
  /** A leading system message is the same in many requests, so that providers can cache it. */
  messages: readonly Message[]
}

/** Why a request has no answer. The message gives the cause and the remedy. */
export interface Failure {
  kind:
    | 'too-large' // the prompt or the answer does not fit; less work may
    | 'failed' // this request failed for good
    | 'endpoint' // no request can succeed: wrong key, no quota, unknown model, endpoint down
    | 'budget'
    | 'interrupted'
    | 'no-model'
    | 'offline'
    | 'dry-run'
  message: string
}

export const INTERRUPTED: Failure = {
  kind: 'interrupted',
  message: 'The run was interrupted. Run again to go on from the cached verdicts.',
}

/** `usage` counts every attempt. */
export type Outcome<T> = ({ kind: 'answered'; value: T } | Failure) & { usage: Usage }

/** One concurrency-limited pool in front of an endpoint. A fault is an outcome, never a rejection. */
export interface Model {
  ask<T>(request: ModelRequest, shape: AnswerShape<T>): Promise<Outcome<T>>
  /** Asks for free text. */
  chat(request: ModelRequest): Promise<Outcome<string>>
  /** Set once no further request will be sent. */
  stopped(): Failure | undefined
  usage(): Usage
  /** Releases sockets and timers. */
  close(): Promise<void>
}
