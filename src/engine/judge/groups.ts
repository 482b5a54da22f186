import type { Rule } from '../../rules/rule.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import { compareText } from '../../text/words.js'
import type { Document } from '../document.js'
import type { Question } from '../questions/question.js'

export interface GroupingOptions {
  rulesPerRequest: number
  getModel(rule: Rule): string
  /** The tokens that it takes to put this much source before these rules. */
  estimateCost(rules: readonly Rule[], sourceTokens: number): number
}

/** What some rules look at, with all files laid end to end and measured in tokens. */
interface Coverage {
  rules: Rule[]
  spans: Span[]
  size: number
}

/** The rules that should share requests: those that it is cheapest to join for these questions. */
export function groupRules(questions: readonly Question[], options: GroupingOptions): Rule[][] {
  const waiting = measureCoverage(questions).sort(
    (a, b) => b.size - a.size || compareText(a.rules[0]?.name ?? '', b.rules[0]?.name ?? ''),
  )
  const groups: Rule[][] = []
  for (let group = waiting.shift(); group; group = waiting.shift()) {
    while (group.rules.length < options.rulesPerRequest) {
      const partner = findBestPartner(group, waiting, options)
      if (!partner) break
      waiting.splice(waiting.indexOf(partner), 1)
      group = createCoverage([...group.rules, ...partner.rules], [...group.spans, ...partner.spans])
    }
    groups.push(group.rules)
  }
  return groups
}

function findBestPartner(
  group: Coverage,
  others: readonly Coverage[],
  options: GroupingOptions,
): Coverage | undefined {
  let best: Coverage | undefined
  let bestSaving = 0
  for (const other of others) {
    const rules = [...group.rules, ...other.rules]
    if (new Set(rules.map((rule) => options.getModel(rule))).size > 1) continue
    const apart =
      options.estimateCost(group.rules, group.size) + options.estimateCost(other.rules, other.size)
    const joined = options.estimateCost(
      rules,
      group.size + other.size - measureOverlap(group.spans, other.spans),
    )
    // A tie goes to the first, so that groups stay the same and providers can cache their prefix.
    if (apart - joined > bestSaving + 1) [best, bestSaving] = [other, apart - joined]
  }
  return best
}

function measureCoverage(questions: readonly Question[]): Coverage[] {
  const places = new Map<Document, { origin: number; scale: number }>()
  const byRule = new Map<Rule, Span[]>()
  let length = 0
  for (const { rule, target } of questions) {
    const { file } = target
    let place = places.get(file)
    if (!place) {
      const tokens = file.countTokens([file.whole])
      places.set(file, (place = { origin: length, scale: tokens / file.text.length }))
      length += tokens + 1
    }
    const spans = byRule.get(rule) ?? []
    byRule.set(rule, spans)
    const { origin, scale } = place
    for (const { start, end } of target.spans) {
      spans.push({ start: origin + start * scale, end: origin + end * scale })
    }
  }
  return [...byRule].map(([rule, spans]) => createCoverage([rule], spans))
}

function createCoverage(rules: Rule[], unmerged: readonly Span[]): Coverage {
  const spans = mergeSpans(unmerged)
  return { rules, spans, size: spans.reduce((sum, { start, end }) => sum + end - start, 0) }
}

function measureOverlap(left: readonly Span[], right: readonly Span[]): number {
  let size = 0
  for (let i = 0, j = 0; ;) {
    const [a, b] = [left[i], right[j]]
    if (!a || !b) return size
    size += Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start))
    if (a.end < b.end) i++
    else j++
  }
}
