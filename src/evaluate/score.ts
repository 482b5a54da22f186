import type { Gap } from '../engine/finding.js'
import { addUsage, NO_USAGE, type Usage } from '../model/model.js'
import type { Case, Label } from './cases.js'
import type { Step, Trial } from './try-case.js'

export interface Miss {
  case: string
  label: Label
  cause: Step
  reason?: string
  /** In how many of the repeats. */
  times: number
}

/** The counts cover every repeat. A share is `null` when no case bears on it. */
export interface RuleScore {
  rule: string
  cases: number
  caught: number
  missed: number
  falseAlarms: number
  rightlyPassed: number
  precision: number | null
  recall: number | null
  /** The cases that got both verdicts among their repeats. */
  flipped: string[]
  misses: Miss[]
  unchecked: ({ case: string } & Gap)[]
  usage: Usage
}

export function computeScore(
  rule: string,
  results: readonly (readonly [Case, Trial[]])[],
): RuleScore {
  const count = (label: Label, kind: Trial['kind']): number =>
    results.flatMap(([it, trials]) => trials.filter((t) => it.label === label && t.kind === kind))
      .length
  const share = (part: number, rest: number): number | null =>
    part + rest ? part / (part + rest) : null
  const [caught, missed] = [count('bad', 'flagged'), count('bad', 'passed')]
  const falseAlarms = count('good', 'flagged')
  const hasBoth = (trials: Trial[]): boolean =>
    ['flagged', 'passed'].every((kind) => trials.some((it) => it.kind === kind))

  return {
    rule,
    cases: results.length,
    caught,
    missed,
    falseAlarms,
    rightlyPassed: count('good', 'passed'),
    precision: share(caught, falseAlarms),
    recall: share(caught, missed),
    flipped: results.filter(([, trials]) => hasBoth(trials)).map(([{ name }]) => name),
    misses: results.flatMap(([test, trials]) => findMiss(test, trials)),
    unchecked: results.flatMap(([{ name }, trials]) => {
      const gap = trials.find((it) => it.kind === 'unchecked')
      return gap ? [{ case: name, cause: gap.cause, message: gap.message }] : []
    }),
    usage: results
      .flatMap(([, trials]) => trials)
      .reduce((total, { usage }) => addUsage(total, usage), NO_USAGE),
  }
}

export function isBelow({ precision, recall }: RuleScore, threshold: number): boolean {
  return (precision ?? 1) < threshold || (recall ?? 1) < threshold
}

function findMiss({ name, label }: Case, trials: readonly Trial[]): Miss[] {
  const judged = trials.filter((it) => it.kind !== 'unchecked')
  const wrong = judged.filter(({ kind }) => kind === (label === 'bad' ? 'passed' : 'flagged'))
  const [first] = wrong
  if (!first) return []
  const reason = first.kind === 'flagged' ? first.reason : undefined
  return [{ case: name, label, cause: first.step, ...(reason && { reason }), times: wrong.length }]
}
