import { setTimeout as sleep } from 'node:timers/promises'
import { maskSecrets } from '../../text/secrets.js'
import { readAnswer, type AnswerReader } from '../answers/answer.js'
import type { Completion, Fault, OverflowFault, TransientFault } from '../backend.js'
import { estimatePrompt } from '../budget/prompt-size.js'
import { addUsage, NO_USAGE } from '../model.js'
import type { Failure, Message, ModelRequest, Outcome } from '../model.js'
import { adaptDialect, simplifyFormat, type Dialect } from '../providers/dialect.js'
import { isWindowSized, padPrompt, SMALLEST_ROUND_WINDOW } from '../providers/truncation.js'
import { sendAttempt, type Attempt } from './attempt.js'
import { computeInvalidAnswerWait, computeOutageWait, computeRateLimitWait } from './backoff.js'
import type { ModelState, Pool } from './pool.js'

const DEFAULT_RETRIES = 10
/** Invalid and cut-off answers are paid for, so they get fewer tries. */
const MOST_INVALID = 7
const MOST_CUT_OFF = 4
/** A request gets this many retries even when its model's faults have lasted too long. */
const FEWEST_RETRIES = 3
/** One step takes the usual cap to the highest. */
const CAP_GROWTH = 4
/** Servers stop a few tokens short of the cap, so an answer of this share of it has reached it. */
const FULL_CAP_SHARE = 0.9

type NextStep<T> = { kind: 'answered'; value: T } | Failure | { kind: 'retry'; wait: number }
const RETRY_NOW = { kind: 'retry', wait: 0 } as const

/** One request, through all its attempts. */
export class Call<T> {
  readonly #state: ModelState
  readonly #model: string
  readonly #maxRetries: number
  #messages: readonly Message[]
  #usage = NO_USAGE
  #retries = 0
  #invalid = 0
  #cutOff = 0
  #cap: number | undefined
  #overflowed = false
  #repliesSeen: number
  /** The token count of an attempt whose prompt may have been cut. */
  #doubtfulCount: number | undefined
  /** The dialect to return to, if guessing at the cause of a rejection leads nowhere. */
  #beforeGuess: Dialect | undefined

  constructor(
    private readonly pool: Pool,
    { model, messages }: ModelRequest,
    private readonly reader: AnswerReader<T>,
  ) {
    this.#model = model
    this.#messages = messages
    this.#state = pool.getModelState(model)
    this.#maxRetries = pool.endpoint.maxRetries ?? DEFAULT_RETRIES
    this.#repliesSeen = this.#state.health.replies
  }

  run(): Promise<Outcome<T>> {
    const { requests, attempts, run } = this.pool
    return requests.hold(async () => {
      if (run.refusal) return { ...run.refusal, usage: NO_USAGE }
      this.#messages = this.#messages.map(({ role, content }) => ({
        role,
        content: maskSecrets(content),
      }))
      try {
        for (;;) {
          if (!run.signal.aborted) await this.#state.gate.enter(this)
          const step = await attempts.hold(() => this.#try())
          if (step.kind !== 'retry') return { ...step, usage: this.#usage }
          if (step.wait > 0) await sleep(step.wait, null, { signal: run.signal }).catch(() => null)
        }
      } finally {
        this.#state.gate.leave(this)
      }
    })
  }

  async #try(): Promise<NextStep<T>> {
    const sent = await sendAttempt(this.pool, {
      id: this,
      model: this.#model,
      messages: this.#doubtfulCount === undefined ? this.#messages : padPrompt(this.#messages),
      shape: this.reader.shape,
      cap: this.#cap,
    })
    if (sent.kind !== 'sent') return sent
    this.#usage = addUsage(this.#usage, sent.usage)
    const { result } = sent
    if (result.kind === 'completion') return this.#handleCompletion(result, sent)
    return this.pool.run.refusal ?? this.#handleFault(this.#reuseMessage(result), sent)
  }

  /** Errors that differ only in their numbers and ids are one problem, and get the first one's words. */
  #reuseMessage(fault: Fault): Fault {
    if (fault.kind === 'cut-off') return fault
    const { failureMessages } = this.#state
    const key = fault.message.replace(/[\w.-]+/g, (word) => (/\d/.test(word) ? '' : word))
    const message = failureMessages.get(key) ?? fault.message
    failureMessages.set(key, message)
    return { ...fault, message }
  }

  #handleCompletion(completion: Completion, sent: Attempt): NextStep<T> {
    const { gate, health, truncation, cap } = this.#state
    health.recordReply()
    if (sent.dialect === this.#state.dialect) gate.open()
    if (this.#overflowed && !sent.shortOfBudget) cap.recordAccepted(sent.cap)
    this.pool.attempts.speedUp()

    const prompt = truncation?.judge(this.#messages, sent.reported, this.#doubtfulCount)
    if (prompt === 'cut') {
      const message = `The server silently cut the prompt short, to fit the context window of ${this.#model}. Enlarge the window (for Ollama, OLLAMA_CONTEXT_LENGTH or num_ctx), or lower --rules-per-request.`
      return { kind: 'too-large', message }
    }
    if (prompt === 'doubtful') {
      this.#doubtfulCount = sent.reported.input
      return RETRY_NOW
    }

    const request = { model: this.#model, messages: this.#messages }
    const { backend } = this.pool
    const answer = readAnswer(completion, this.reader, request, backend.secrets)
    if (answer.kind === 'invalid') {
      const message = backend.describeInvalid?.(completion.content) ?? answer.message
      return this.#handleFault({ ...answer, message }, sent)
    }
    if (answer.kind !== 'answered') return this.#handleFault(answer, sent)
    health.recordAnswer()
    this.pool.options.memory?.set(this.#model, sent.dialect)
    return answer
  }

  #handleFault(fault: Fault, sent: Attempt): NextStep<T> {
    switch (fault.kind) {
      case 'lasting':
        return this.pool.run.stop({ kind: 'endpoint', message: fault.message })
      case 'declined':
        return { kind: 'failed', message: fault.message }
      case 'rejected':
        return this.#handleRejection(fault, sent)
      case 'overflow':
        return this.#handleOverflow(fault, sent)
      case 'crowded':
        if (sent.wasAlone) return { kind: 'too-large', message: fault.message }
        this.pool.attempts.lowerCeiling(sent.round)
        return RETRY_NOW
      case 'cap-too-high':
        this.#state.gate.recordRejection(this, sent.took)
        return this.#state.cap.lowerAfterRefusal(fault, sent.cap)
          ? RETRY_NOW
          : this.#fail(fault.message)
      case 'cut-off':
        return this.#handleCutOff(sent)
      case 'invalid':
        if (++this.#invalid >= MOST_INVALID || ++this.#retries > this.#maxRetries)
          return this.#fail(fault.message)
        return { kind: 'retry', wait: computeInvalidAnswerWait(this.#invalid) }
      case 'rate-limit':
      case 'outage':
      case 'unreachable':
        return this.#handleTransientFault(fault, sent)
    }
  }

  #handleRejection(
    { clues, message }: { clues: string; message: string },
    sent: Attempt,
  ): NextStep<T> {
    const state = this.#state
    // Another request has already changed the dialect for this reason.
    if (sent.dialect !== state.dialect) return RETRY_NOW
    let next = adaptDialect(sent.dialect, clues)
    if (!next && this.reader.shape && state.health.replies === 0) {
      // The format is the likeliest cause of a rejection that names none.
      this.#beforeGuess ??= sent.dialect
      next = simplifyFormat(sent.dialect)
    }
    if (!next) {
      if (this.#beforeGuess && state.health.replies === 0) state.dialect = this.#beforeGuess
      return this.#fail(message)
    }
    state.dialect = next
    state.gate.recordRejection(this, sent.took)
    return RETRY_NOW
  }

  #handleOverflow(fault: OverflowFault, sent: Attempt): NextStep<T> {
    const promptTokens = estimatePrompt(this.#messages, this.reader.shape)
    // After a cut-off answer, a lower cap is known to be too low.
    this.#cap =
      this.#cutOff > 0
        ? undefined
        : this.#state.cap.lowerAfterOverflow(fault, promptTokens, sent.cap)
    this.#overflowed = true
    return this.#cap === undefined ? { kind: 'too-large', message: fault.message } : RETRY_NOW
  }

  #handleCutOff({ cap, reported, shortOfBudget }: Attempt): NextStep<T> {
    if (shortOfBudget) return shortOfBudget
    const { input = 0, output = 0 } = reported
    const promptTokens = estimatePrompt(this.#messages, this.reader.shape)
    const higher = this.#state.cap.choose(promptTokens, cap * CAP_GROWTH)
    const filledWindow = input + output > SMALLEST_ROUND_WINDOW && isWindowSized(input + output)
    const isIncurable = output >= cap * FULL_CAP_SHARE ? higher <= cap : filledWindow
    if (isIncurable || ++this.#cutOff >= MOST_CUT_OFF || ++this.#retries > this.#maxRetries) {
      const message = `The answer of ${this.#model} was cut off. Raise llmOptions.maxOutputTokens or the context window, or lower --reasoning-effort.`
      return { kind: 'too-large', message }
    }
    this.#cap = higher
    return RETRY_NOW
  }

  #handleTransientFault(
    { kind, message, retryAfter }: TransientFault,
    { took, round }: Attempt,
  ): NextStep<T> {
    const { health, gate } = this.#state
    const isRateLimit = kind === 'rate-limit'
    health.recordFault(this, took, isRateLimit ? round : undefined)
    // While other requests get through, a rate limit only sets the pace, and uses up no retry.
    if (!isRateLimit || health.replies === this.#repliesSeen) this.#retries++
    this.#repliesSeen = health.replies
    const wait = isRateLimit
      ? computeRateLimitWait(health.rateLimitRounds, retryAfter, health.replies > 0)
      : computeOutageWait(this.#retries, retryAfter)

    const isExhausted = this.#retries > this.#maxRetries
    const status = health.assess(
      kind,
      wait,
      isExhausted || health.rateLimitRounds > this.#maxRetries,
    )
    if (status === 'down') return this.pool.run.stop({ kind: 'endpoint', message })
    if (isExhausted || (status === 'overdue' && this.#retries >= FEWEST_RETRIES))
      return { kind: 'failed', message }
    if (isRateLimit) this.pool.attempts.slowDown(round, wait)
    gate.leave(this)
    return isRateLimit ? RETRY_NOW : { kind: 'retry', wait }
  }

  #fail(message: string): Failure {
    const { health } = this.#state
    health.recordFailure()
    return health.isHopeless
      ? this.pool.run.stop({ kind: 'endpoint', message })
      : { kind: 'failed', message }
  }
}
