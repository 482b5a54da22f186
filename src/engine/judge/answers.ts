import * as z from 'zod'
import type { AnswerShape } from '../../model/model.js'
import type { Rule } from '../../rules/rule.js'
import { maskSecrets } from '../../text/secrets.js'
import { LINE_SUFFIX } from './anchor.js'

// A reason is asked for as one sentence, and a runaway one must not flood a report.
const MAX_REASON_LENGTH = 1000

const Line = z.coerce.number().int().positive().optional().catch(undefined)
const Reason = z
  .string()
  .catch('')
  .transform((text) => maskSecrets(text).trim().slice(0, MAX_REASON_LENGTH))
const Claim = z.object({
  rule: z.string().catch(''),
  file: z.string().catch(''),
  line: Line,
  quote: z.string().nullish().catch(undefined),
  reason: Reason,
  related: z
    .array(z.object({ file: z.string(), line: Line }))
    .optional()
    .catch(undefined),
})
const Findings = z.object({
  findings: z.array(
    Claim.transform((claim) => {
      const line = claim.line ?? Line.parse(LINE_SUFFIX.exec(claim.file)?.[1])
      return line === undefined ? claim : { ...claim, line }
    }),
  ),
})
const Verdict = z.object({ id: z.coerce.number(), reason: Reason, violation: z.boolean() })
const Verdicts = z.object({ verdicts: z.array(z.unknown()) })

/** A finding as the model gave it, not yet found in the code. */
export type Claim = z.infer<typeof Claim>
type NumberedVerdict = z.infer<typeof Verdict>

export const STRING = { type: 'string' }
export const INTEGER = { type: 'integer' }

export function describeObject(properties: Record<string, object>): Record<string, unknown> {
  const required = Object.keys(properties)
  return { type: 'object', properties, required, additionalProperties: false }
}

export function describeList(items: object): Record<string, unknown> {
  return { type: 'array', items }
}

export function createFindingsShape(
  rules: readonly Rule[],
  further: Record<string, object> = {},
): AnswerShape<{ findings: Claim[] }> {
  const rule = { ...STRING, enum: rules.map(({ name }) => name).sort() }
  const claim = { rule, file: STRING, line: INTEGER, quote: STRING, reason: STRING, ...further }
  return {
    name: 'findings',
    schema: describeObject({ findings: describeList(describeObject(claim)) }),
    read: (json) => Findings.safeParse(json).data,
  }
}

/** Reads one verdict for each of `count` candidates, in their order. */
export function createVerdictsShape(count: number): AnswerShape<{ verdicts: NumberedVerdict[] }> {
  const verdict = { id: INTEGER, reason: STRING, violation: { type: 'boolean' } }
  return {
    name: 'verdicts',
    schema: describeObject({ verdicts: describeList(describeObject(verdict)) }),
    read(json) {
      const given = (Verdicts.safeParse(json).data?.verdicts ?? []).flatMap(
        (it) => Verdict.safeParse(it).data ?? [],
      )
      const verdicts = Array.from({ length: count }, (_, index) => {
        const [first, ...repeats] = given.filter(({ id }) => id === index + 1)
        return first && repeats.every((it) => it.violation === first.violation) ? [first] : []
      }).flat()
      return verdicts.length === count ? { verdicts } : undefined
    },
  }
}
