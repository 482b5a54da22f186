import { groupBy } from '../text/group.js'
import { bisect, type Span, spansOverlap } from '../text/lines.js'
import type { Document } from './document.js'
import type { Finding, Gap, RelatedPlace } from './finding.js'
import type { Edit } from './fix/edits.js'

/** A finding before levels and directives apply. */
export interface Violation {
  /** A path stands for a file or folder that has no text. */
  file: Document | string
  span?: Span | undefined
  message?: string | undefined
  reason?: string | undefined
  level?: Finding['level'] | undefined
  related?: RelatedPlace[] | undefined
  /** Of a rule's violations with the same cause, one is reported. */
  cause?: string | undefined
  /** What the rule's rewrite makes of this match. Absent when the rule has no rewrite. */
  edits?: readonly Edit[] | undefined
}

/** What one rule made of some code. With a `gap`, there may be more violations than these. */
export interface Judgement {
  violations: Violation[]
  gap: Gap | undefined
}

export const CLEAN: Judgement = { violations: [], gap: undefined }

export function joinJudgements(judgements: readonly Judgement[]): Judgement {
  return {
    violations: judgements.flatMap(({ violations }) => violations),
    gap: judgements.find(({ gap }) => gap)?.gap,
  }
}

export function getPath({ file }: Pick<Violation, 'file'>): string {
  return typeof file === 'string' ? file : file.path
}

/**
 * Of violations whose extents overlap, keeps the narrowest, which says best where the trouble is,
 * unless another `isPreferred`. Of those that have no place, keeps one for each message and reason.
 */
export function removeDuplicates<T extends Violation>(
  violations: readonly T[],
  getExtent: (violation: T) => Span | undefined = ({ span }) => span,
  isPreferred: (violation: T) => boolean = () => false,
): T[] {
  if (violations.length < 2) return [...violations]
  const measure = ({ span }: Violation): number => (span ? span.end - span.start : 0)
  const kept = new Set<T>()
  for (const inFile of groupBy(violations, getPath).values()) {
    const taken: Span[] = []
    const said = new Set<string>()
    inFile.sort(
      (a, b) => Number(isPreferred(b)) - Number(isPreferred(a)) || measure(a) - measure(b),
    )
    for (const violation of inFile) {
      const extent = getExtent(violation)
      if (extent) {
        const index = bisect(taken, ({ end }) => end > extent.start)
        const next = taken[index]
        if (next && spansOverlap(next, extent)) continue
        taken.splice(index, 0, extent)
      } else {
        const words = JSON.stringify([violation.message, violation.reason])
        if (said.has(words)) continue
        said.add(words)
      }
      kept.add(violation)
    }
  }
  return violations.filter((violation) => kept.has(violation))
}
