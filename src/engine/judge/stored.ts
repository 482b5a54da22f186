import type { Store } from '../../cache/store.js'
import { getField } from '../../text/fields.js'
import type { Span } from '../../text/lines.js'
import type { Document } from '../document.js'
import { toFileOffset, toPassageOffset } from '../questions/passage.js'
import type { Question } from '../questions/question.js'

/** A place that the screen suspects. */
export interface Candidate {
  file: Document
  span: Span
  reason: string
}

export interface Verdict {
  violation: boolean
  reason: string
}

/** Offsets count within the target, so that they hold when the code moves. */
interface StoredCandidate extends Span {
  reason: string
  /** Lets a run that sends nothing pass over the rules that suspect nothing. Older entries lack it. */
  rule?: string
}

/** What the cache holds for a question: its candidates, or the size of the parts that fit the model. */
export type StoredAnswer =
  { kind: 'candidates'; candidates: Candidate[] } | { kind: 'divided'; limit: number }

export function loadAnswer(store: Store, { target, key }: Question): StoredAnswer | undefined {
  const value = store.get(target.file.path, key)
  if (typeof value === 'number') return { kind: 'divided', limit: value }
  const candidates = decodeCandidates(value, target.file, target.spans)
  return candidates && { kind: 'candidates', candidates }
}

export function encodeCandidates(
  { target, rule }: Question,
  candidates: readonly Candidate[],
): StoredCandidate[] {
  return candidates.map(({ span, reason }) => ({
    start: toPassageOffset(target.spans, span.start),
    end: toPassageOffset(target.spans, span.end),
    reason,
    rule: rule.name,
  }))
}

// These two are checked by hand, so that a cached run need not load a validator.
export function decodeCandidates(
  value: unknown,
  file: Document,
  spans: readonly Span[],
): Candidate[] | undefined {
  if (!Array.isArray(value) || !value.every(isStoredCandidate)) return undefined
  return value.map(({ start, end, reason }) => {
    return {
      file,
      span: { start: toFileOffset(spans, start), end: toFileOffset(spans, end) },
      reason,
    }
  })
}

export function decodeVerdict(value: unknown): Verdict | undefined {
  const [violation, reason] = [getField(value, 'violation'), getField(value, 'reason')]
  const isVerdict = typeof violation === 'boolean' && typeof reason === 'string'
  return isVerdict ? { violation, reason } : undefined
}

export function isCleanAnswer(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0
}

function isStoredCandidate(value: unknown): value is StoredCandidate {
  return (
    Number.isInteger(getField(value, 'start')) &&
    Number.isInteger(getField(value, 'end')) &&
    typeof getField(value, 'reason') === 'string'
  )
}
