import * as z from 'zod'
import { parseJson } from '../answers/extract.js'
import type { Completion, ReportedUsage } from '../backend.js'
import type { ServerError } from '../providers/classify-error.js'

/** Some errors echo the whole request. Their cause is at the start. */
const LONGEST_CLUE = 2000

const allowInvalid = <T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> =>
  schema.optional().catch(undefined)
const text = allowInvalid(z.string())
const count = allowInvalid(z.number().nonnegative())
const code = allowInvalid(z.union([z.string(), z.number()]))
const contentParts = z
  .array(z.object({ type: text, text }))
  .transform((all) => all.map((part) => (part.type === 'text' ? part.text : '')).join(''))

// Mistral and servers built on FastAPI list their validation errors. The echoed input is left out.
const validationErrors = z
  .array(z.object({ loc: allowInvalid(z.array(code)), msg: z.string(), type: text }))
  .transform((all) =>
    all.map(({ loc = [], msg, type }) => `${loc.join('.')}: ${msg} [${type ?? ''}]`).join('; '),
  )
const errorText = allowInvalid(
  z.union([
    z.string(),
    validationErrors,
    z.object({ detail: z.union([z.string(), validationErrors]) }).transform(({ detail }) => detail),
    z.looseObject({}).transform((value) => JSON.stringify(value)),
  ]),
)

// Gemini says in these which quota is spent, and how long to wait.
const googleDetails = z.array(
  z.object({ retryDelay: text, violations: allowInvalid(z.array(z.object({ quotaId: text }))) }),
)

const errorSchema = z.object({
  message: errorText,
  detail: errorText,
  details: allowInvalid(googleDetails),
  code,
  type: text,
  status: code,
  param: text,
  n_ctx: count,
  metadata: allowInvalid(z.object({ raw: text })),
})

const choiceSchema = z.object({
  finish_reason: text,
  error: z.unknown().optional(),
  message: allowInvalid(
    z.object({
      content: allowInvalid(z.union([z.string(), contentParts])),
      refusal: text,
      reasoning: text,
      reasoning_content: text,
    }),
  ),
})

const bodySchema = z.object({
  error: z.unknown().optional(),
  choices: allowInvalid(z.array(choiceSchema)),
  service_tier: text,
  usage: allowInvalid(
    z.object({
      prompt_tokens: count,
      completion_tokens: count,
      total_tokens: count,
      prompt_cache_hit_tokens: count,
      cache_read_input_tokens: count,
      prompt_tokens_details: allowInvalid(
        z.object({ cached_tokens: count, cache_write_tokens: count }),
      ),
      cost: count,
      is_byok: allowInvalid(z.boolean()),
      cost_details: allowInvalid(z.object({ upstream_inference_cost: count })),
    }),
  ),
})

function parseRetryAfter(headers: Headers, clues: string): number | undefined {
  const after = headers.get('retry-after') || 'none'
  const [, minutes = 0, amount, unit] =
    /(?:retry|try again) (?:in|after) (?:(\d+)m(?!s))?([\d.]+) ?(ms|s)/.exec(clues) ?? []
  return [
    Number(headers.get('retry-after-ms') || 'none'),
    Number(after) * 1000,
    after.endsWith('GMT') ? Math.max(0, Date.parse(after) - Date.now()) : NaN,
    Number(minutes) * 60_000 + Number(amount) * (unit === 'ms' ? 1 : 1000),
  ].find((wait) => wait >= 0)
}

function parseServerError(error: unknown, httpStatus: number, headers: Headers): ServerError {
  const fields = errorSchema.safeParse(typeof error === 'string' ? { message: error } : error).data
  const parts = new Set([fields?.message, fields?.metadata?.raw, fields?.detail])
  const message = [...parts].filter(Boolean).join(' ')
  const details = (fields?.details ?? []).flatMap(({ retryDelay, violations = [] }) => [
    retryDelay && `retry in ${retryDelay}`,
    ...violations.map(({ quotaId }) => quotaId && `quota_id: ${quotaId}`),
  ])
  const window = fields?.n_ctx && `n_ctx: ${fields.n_ctx}`
  const param = fields?.param && `'${fields.param}'`
  const labels = [fields?.code, fields?.type, fields?.status, param, window]
  const clues = [...labels, message.slice(0, LONGEST_CLUE), ...details].join(' ').toLowerCase()
  // Inside a 200, a numeric code stands for the status.
  const inner = Number(fields?.code)
  const status = httpStatus < 300 && inner >= 400 && inner < 600 ? inner : httpStatus
  return { kind: 'error', status, message, clues, retryAfter: parseRetryAfter(headers, clues) }
}

function readUsage(body: z.infer<typeof bodySchema> | undefined): ReportedUsage {
  const usage = body?.usage
  const details = usage?.prompt_tokens_details
  const cached =
    details?.cached_tokens ?? usage?.prompt_cache_hit_tokens ?? usage?.cache_read_input_tokens ?? 0
  const prompt = usage?.prompt_tokens ?? 0
  // Some servers count cached tokens apart, and Gemini counts thoughts in the total alone.
  const input = cached > prompt ? prompt + cached : prompt
  const rest = input > 0 ? (usage?.total_tokens ?? 0) - input : 0
  const upstream = usage?.is_byok ? (usage.cost_details?.upstream_inference_cost ?? 0) : 0
  return {
    input: input || undefined,
    output: Math.max(usage?.completion_tokens ?? 0, rest) || undefined,
    cached,
    written: details?.cache_write_tokens ?? 0,
    cost: usage?.cost === undefined ? undefined : usage.cost + upstream,
    tier: body?.service_tier,
  }
}

/** Reads an HTTP reply. Whatever is not a chat completion is an error, even inside a 200. */
export function readReply(reply: { status: number; headers: Headers; text: string }): {
  content: Completion | ServerError
  reported: ReportedUsage
} {
  const parsed = parseJson(reply.text)
  const json: unknown = Array.isArray(parsed) ? parsed[0] : parsed
  const body = bodySchema.safeParse(json).data
  const reported = readUsage(body)
  const choice = body?.choices?.[0]
  const error = body?.error || choice?.error
  if (reply.status >= 300 || error || !choice) {
    const plain = reply.status < 300 || reply.text.trimStart().startsWith('<') ? '' : reply.text
    return {
      content: parseServerError(error || (json ?? plain), reply.status, reply.headers),
      reported,
    }
  }
  const { message } = choice
  const content: Completion = {
    kind: 'completion',
    content: message?.content ?? '',
    reasoning: message?.reasoning_content ?? message?.reasoning ?? '',
    refused: Boolean(message?.refusal),
    finish: choice.finish_reason?.toLowerCase() ?? 'stop',
  }
  return { content, reported }
}
