import type { Fault } from '../backend.js'
import { LONGEST_RATE_LIMIT_WAIT } from '../retry/backoff.js'
import { PROVIDERS, type ErrorMeaning, type ErrorWording } from './providers.js'

/** An error from the endpoint, in whichever shape it came. */
export interface ServerError {
  kind: 'error'
  status: number
  /** The server's own sentence, if it gave one. */
  message: string
  /** The message with its code, type and parameter, in lower case, for matching. */
  clues: string
  /** Milliseconds. */
  retryAfter: number | undefined
}

/** What the message of a fault needs to know. */
export interface ErrorContext {
  /** The base URL. */
  base: string
  model: string
  hasKey: boolean
  /** Whether this model has replied in this run. */
  hasReplied: boolean
  hideSecrets: (text: string) => string
}

/** Gemini names its limit after some 330 characters of advice. */
export const LONGEST_QUOTE = 500
/** Timeout, conflict, too early, Groq's lack of flex capacity, and a request that was cancelled. */
const TRANSIENT_STATUSES = [408, 409, 425, 498, 499]

export const RUN_LATER = 'Run again later; finished work is cached.'
export const CHECK_URL =
  'Check the base URL (--api-base-url or OPENAI_BASE_URL), which usually ends in /v1.'

const WORDINGS = PROVIDERS.flatMap(({ errors = [] }) => errors)
const ABOUT_ALLOWANCE: ErrorMeaning[] = ['no-quota', 'daily-limit', 'rate-limit']
const ABOUT_SETUP: ErrorMeaning[] = ['bad-key', 'unknown-model', 'wrong-path']

/** A 429 speaks of tokens without being an overflow, and a 5xx may quote an upstream's key error. */
function fitsStatus(wording: ErrorWording, status: number): boolean {
  if (wording.status !== undefined) return wording.status === status
  if (status === 429) return ABOUT_ALLOWANCE.includes(wording.means)
  return status < 500 || !ABOUT_SETUP.includes(wording.means)
}

/** What the table of providers says of an error, and the limits that the error names. */
export function findMeaning(
  clues: string,
  status: number,
): { means: ErrorMeaning | undefined; window: number | undefined; cap: number | undefined } {
  const wording = WORDINGS.find((row) => fitsStatus(row, status) && row.pattern.test(clues))
  const { window, cap } = wording?.pattern.exec(clues)?.groups ?? {}
  return {
    means: wording?.means,
    window: Number(window) || undefined,
    cap: Number(cap) || undefined,
  }
}

export const createDeclinedFault = (model: string, quote = ''): Fault => ({
  kind: 'declined',
  message: `${model} declined to answer, or a content filter withheld the answer${quote && ` ${quote}`}. Try another model, or leave this code out.`,
})

export const createInvalidFault = (model: string): Fault => ({
  kind: 'invalid',
  message: `${model} gave no valid answer. See what it says with --debug-model, or use a stronger model.`,
})

/** Why no request to this endpoint can succeed, if that is what the error says. */
function describeLastingError(
  { status, clues, retryAfter }: ServerError,
  means: ErrorMeaning | undefined,
  { base, model, hasKey, hasReplied }: ErrorContext,
  quote: string,
): string | undefined {
  if (means === 'no-quota' || (status === 402 && retryAfter === undefined)) {
    return `The account at ${base} has no quota or credit left ${quote}. Check its billing and limits.`
  }
  const waitIsLong = (retryAfter ?? Infinity) > LONGEST_RATE_LIMIT_WAIT
  if (means === 'daily-limit' || (means === 'rolling-daily-limit' && waitIsLong)) {
    return `The account at ${base} has reached its daily limit ${quote}. ${RUN_LATER}`
  }
  if (status === 401 || means === 'bad-key') {
    const cause = hasKey ? 'rejected the API key' : 'needs an API key'
    return `${base} ${cause} ${quote}. Set OPENAI_API_KEY or --api-key to a key for this endpoint.`
  }
  if (means === 'unknown-model') {
    return `${base} does not serve the model ${model} ${quote}. Name one that it has with --model and --weak-model.`
  }
  if (status === 407) return `The proxy wants credentials (HTTP 407). Put them in its URL.`
  // Once the key has worked, a 403 is a firewall's refusal of one request.
  if (status === 403 && means !== 'filtered' && (!hasReplied || /key|permission/.test(clues))) {
    return `${base} denied access to ${model} ${quote}. Check the API key and what it may use.`
  }
  if (status >= 300 && status < 400) {
    return `${base} redirects elsewhere (HTTP ${status}). Set the base URL to the final address.`
  }
  const isMissing = status === 404 && !/parameter/.test(clues)
  if (isMissing || status === 405 || status === 410 || means === 'wrong-path') {
    return `${base} has no chat completions for the model ${model} ${quote}. ${CHECK_URL} Check --model and --weak-model too.`
  }
  return undefined
}

/** Decides what can be done about an error: by its wording where the table knows it, else by status. */
export function classifyServerError(error: ServerError, context: ErrorContext): Fault {
  const { status, clues, retryAfter } = error
  const { base, model } = context
  const words = context
    .hideSecrets(error.message)
    .replace(/\s+/g, ' ')
    .slice(0, LONGEST_QUOTE)
    .trim()
  const quote = `(HTTP ${status}${words && `: ${words}`})`
  const { means, window, cap } = findMeaning(clues, status)

  const lasting = describeLastingError(error, means, context, quote)
  if (lasting) return { kind: 'lasting', message: lasting }
  if (means === 'crowded') {
    const message = `The request and its answer do not fit the context window of ${model} ${quote}. Enlarge the window, or lower --rules-per-request.`
    return { kind: 'crowded', message }
  }
  if (means === 'overflow' || means === 'prompt-overflow' || status === 413) {
    const message = `The request is too large for the context window or token limit of ${model} ${quote}. Enlarge the window, use another model, or lower --rules-per-request.`
    return { kind: 'overflow', message, clues, window, countsCap: means !== 'prompt-overflow' }
  }
  if (status === 429 || status === 402 || means === 'rate-limit') {
    const message = `${base} kept refusing requests for ${model} with a rate limit ${quote}. Lower --concurrency, or run again later.`
    return { kind: 'rate-limit', message, retryAfter }
  }
  if (means === 'filtered') return createDeclinedFault(model, quote)
  if (means === 'invalid-answer') return createInvalidFault(model)
  if (means === 'cut-off') return { kind: 'cut-off' }
  if (means === 'cap-too-high') {
    const message = `${model} refused every cap on its output ${quote}. Set llmOptions.maxOutputTokens to one that it allows.`
    return { kind: 'cap-too-high', message, clues, highest: cap }
  }
  if (status < 300) {
    const message = `${base} sent an error or a page in place of a chat completion ${quote}. ${CHECK_URL} --debug-model shows the reply.`
    return { kind: 'outage', message, retryAfter }
  }
  if (means !== 'rejected' && (status >= 500 || TRANSIENT_STATUSES.includes(status))) {
    const message = `${base} kept failing with a server error ${quote}. ${RUN_LATER}`
    return { kind: 'outage', message, retryAfter }
  }
  const message = `${base} rejected the request for ${model} ${quote}. Check llmOptions; --debug-model shows the request.`
  return { kind: 'rejected', message, clues }
}
