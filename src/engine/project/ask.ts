import type { AnswerShape, Failure, ModelRequest } from '../../model/model.js'
import { digest } from '../../text/digest.js'
import type { LintRun } from '../run.js'
import type { Judgement } from '../violation.js'
import type { Unit } from './units.js'

/** `save` stores a new answer whose storing was deferred. */
export type UnitAnswer<T> = { kind: 'answered'; value: T; save?: () => void } | Failure

interface CacheOptions<T> {
  isDeferred?: boolean
  /** Where an earlier release stored the answer. */
  legacyKey?: string
  /** Whether a stored answer is still of use. */
  accepts?: (value: T) => boolean
}

/** Asks about a unit through the cache, where the key is all that the model is shown. */
export async function askThroughCache<T>(
  { engine, collector }: LintRun,
  unit: Unit,
  request: ModelRequest,
  shape: AnswerShape<T>,
  { isDeferred, legacyKey, accepts = () => true }: CacheOptions<T> = {},
): Promise<UnitAnswer<T>> {
  const { store, key: planKey } = engine.getPlan(unit.rule)
  const group = getGroup(unit)
  const key = digest('project', planKey, request.model, JSON.stringify(request.messages))
  const stored = store.get(group, key) ?? (legacyKey && store.get(group, legacyKey))
  const value = stored === undefined ? undefined : shape.read(stored)
  collector.counts.questions++
  if (value !== undefined && accepts(value)) {
    collector.counts.cachedQuestions++
    return { kind: 'answered', value }
  }
  const outcome = await engine.spend([unit.rule], (model) => model.ask(request, shape))
  if (outcome.kind !== 'answered') return outcome
  const save = (): void => store.set(group, { [key]: outcome.value })
  if (isDeferred) return { ...outcome, save }
  save()
  return outcome
}

/**
 * Halves the size of requests until the model takes them. The size that worked is kept, since the
 * cached verdicts hold for that size alone.
 */
export async function retryWithSmallerRequests<T extends Judgement>(
  { engine }: LintRun,
  unit: Unit,
  smallest: number,
  attempt: (limit: number) => Promise<T>,
): Promise<T> {
  const { store, key: planKey } = engine.getPlan(unit.rule)
  const { maxSourceTokens } = engine.parts.config.linterOptions
  const key = digest('size', planKey, String(maxSourceTokens))
  const stored = store.get(getGroup(unit), key)
  const first = typeof stored === 'number' ? stored : maxSourceTokens
  for (let limit = first; ; limit = Math.floor(limit / 2)) {
    const result = await attempt(limit)
    if (!result.gap && limit !== first) store.set(getGroup(unit), { [key]: limit })
    if (result.gap?.cause !== 'too-large' || limit / 2 < smallest) return result
  }
}

function getGroup({ rule, folder }: Unit): string {
  return `${rule.name} in ${folder}`
}
