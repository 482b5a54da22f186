import type { BackendReply } from '../backend.js'
import type { Budget, Reservation } from '../budget/budget.js'
import { describeUnknownPrice } from '../budget/price.js'
import { estimatePrompt, overestimatePrompt, overestimateTokens } from '../budget/prompt-size.js'
import { computeUsage, computeWorstCost, FREE_ATTEMPT, type Pricing } from '../budget/usage.js'
import type { AnswerSchema, Failure, ModelRequest, Usage } from '../model.js'
import type { Dialect } from '../providers/dialect.js'
import { SMALL_PROMPT } from '../providers/output-cap.js'
import type { Pool } from './pool.js'

interface AttemptRequest extends ModelRequest {
  shape: AnswerSchema | undefined
  /** Stands for the request through all its attempts. */
  id: object
  /** An output cap in place of the usual one. */
  cap: number | undefined
}

export interface Attempt extends BackendReply {
  kind: 'sent'
  usage: Usage
  dialect: Dialect
  cap: number
  /** Set when the budget lowered the cap: what to report if the answer then does not fit. */
  shortOfBudget: Failure | undefined
  /** Milliseconds. */
  took: number
  /** The limiter's round when the attempt was sent. */
  round: number
  /** Whether the limiter allowed no other attempt beside it. */
  wasAlone: boolean
}

async function loadPricing(pool: Pool, model: string): Promise<Pricing> {
  return { price: await pool.getModelState(model).loadPrice(), tier: pool.endpoint.serviceTier }
}

async function reserveBudget(
  pool: Pool,
  budget: Budget,
  { model, messages, shape }: AttemptRequest,
  cap: number,
): Promise<Reservation | Failure> {
  const pricing = pool.options.maxCost === undefined ? undefined : await loadPricing(pool, model)
  if (pricing && !pricing.price)
    return pool.run.stop({ kind: 'budget', message: describeUnknownPrice(model) })
  if (pool.getModelState(model).dialect.capFields.length === 0) {
    const message = `${model} accepts no cap on its output, so no budget can be kept. Leave out --max-cost and --max-tokens.`
    return pool.run.stop({ kind: 'budget', message })
  }
  const computeCost = (input: number, output: number): number =>
    pricing ? computeWorstCost(pricing, input, output) : 0
  const request = { model, input: overestimatePrompt(messages, shape), cap, computeCost }
  const reservation = await budget.reserve(request)
  if (reservation) return reservation
  const partFits =
    estimatePrompt(messages, shape) > SMALL_PROMPT &&
    budget.canAfford({ ...request, input: SMALL_PROMPT * 2 })
  return { kind: partFits ? 'too-large' : 'budget', message: budget.message }
}

function settleBudget(
  budget: Budget,
  reservation: Reservation,
  { reported, usage }: Attempt,
  answer: string | undefined,
): void {
  if (usage === FREE_ATTEMPT) return budget.settle(reservation, { tokens: 0, cost: 0 })
  // What the server did not count is charged at a high estimate, and a lost answer at the whole cap.
  const input = reported.input ?? reservation.request.input
  const output =
    reported.output ??
    Math.min(reservation.cap, answer === undefined ? Infinity : overestimateTokens(answer))
  const isCounted = reported.input !== undefined && reported.output !== undefined
  const cost =
    reported.cost ??
    (isCounted ? (usage.cost ?? 0) : reservation.request.computeCost(input, output))
  if (answer !== undefined) budget.observe(reservation, { input, output, cost })
  budget.settle(reservation, { tokens: input + output, cost })
}

/** Sends a request once, within the budget, and accounts for it. A failure means that nothing was sent. */
export async function sendAttempt(pool: Pool, request: AttemptRequest): Promise<Attempt | Failure> {
  const { model, messages, shape, id } = request
  const { budget, run, signal, debug } = pool
  const state = pool.getModelState(model)
  if (run.refusal) return run.refusal
  const promptTokens = estimatePrompt(messages, shape)
  const wanted = state.cap.choose(promptTokens, request.cap)
  const reservation = budget && (await reserveBudget(pool, budget, request, wanted))
  if (reservation && 'kind' in reservation) return reservation

  let sent: Attempt | undefined
  let answer: string | undefined
  try {
    if (pool.run.refusal) return pool.run.refusal
    const cap = reservation?.cap ?? wanted
    const shortOfBudget: Failure | undefined =
      budget && cap < wanted ? { kind: 'budget', message: budget.message } : undefined
    const { dialect, health } = state
    const { round, isSerial: wasAlone } = pool.attempts
    const hasReplied = health.replies > 0
    state.gate.recordSent(id)
    const start = performance.now()
    const [reply, pricing] = await Promise.all([
      health.watch(
        id,
        pool.backend.send({ model, messages, shape, dialect, cap, hasReplied, signal, debug }),
      ),
      loadPricing(pool, model),
    ])
    const took = performance.now() - start

    if (reply.result.kind === 'completion') answer = reply.result.reasoning + reply.result.content
    const usage = reply.mayBeBilled
      ? computeUsage(reply.reported, { promptTokens, answer: answer ?? '' }, pricing)
      : FREE_ATTEMPT
    run.add(usage)
    sent = { kind: 'sent', ...reply, usage, dialect, cap, shortOfBudget, took, round, wasAlone }
    return sent
  } finally {
    if (budget && reservation) {
      if (sent) settleBudget(budget, reservation, sent, answer)
      else budget.settle(reservation, { tokens: 0, cost: 0 })
    }
  }
}
