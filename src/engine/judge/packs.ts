import type { Rule } from '../../rules/rule.js'
import { groupBy } from '../../text/group.js'
import { mergeSpans, type Span, spansCover } from '../../text/lines.js'
import type { Engine } from '../engine.js'
import { type Passage, TOKENS_PER_FILE } from '../questions/passage.js'
import type { Question } from '../questions/question.js'
import { groupRules } from './groups.js'
import { countPrefixTokens } from './prompts.js'

// Packing waits for this many requests' worth of questions: enough to see which rules overlap.
const BATCH_IN_REQUESTS = 24

/** Questions that share a request. */
interface Pack {
  questions: Question[]
  targetTokens: number
  /** The tokens of each declaration, by its place, as each is printed once. */
  evidence: Map<string, number>
  evidenceTokens: number
}

/** Gathers questions into requests. The same questions in the same order give the same requests. */
export class Packer {
  #fresh: Question[] = []
  #heldBack: Question[] = []
  #tokensSinceBatch = 0

  constructor(
    readonly engine: Engine,
    readonly send: (questions: Question[]) => void,
  ) {}

  /** Takes all of one file's questions at once, so that its rules can share them. */
  add(questions: readonly Question[]): void {
    for (const question of questions) {
      this.#fresh.push(question)
      this.#tokensSinceBatch += question.target.file.countTokens(question.target.spans)
    }
    const { maxSourceTokens } = this.engine.parts.config.linterOptions
    if (this.#tokensSinceBatch >= BATCH_IN_REQUESTS * maxSourceTokens) this.#pack(false)
  }

  finish(): void {
    this.#pack(true)
  }

  #pack(isLast: boolean): void {
    const { rulesPerRequest, maxSourceTokens: limit } = this.engine.parts.config.linterOptions
    const waiting = [...this.#heldBack, ...this.#fresh]
    // What was held back is no fair sample of what a rule looks at.
    const sampled = new Set(isLast ? [] : this.#fresh.map(({ rule }) => rule))
    const sample = [...this.#heldBack.filter(({ rule }) => !sampled.has(rule)), ...this.#fresh]
    const groups = groupRules(sample, {
      rulesPerRequest,
      getModel: (rule) => this.engine.getPlan(rule).screenModel,
      estimateCost: (rules: readonly Rule[], tokens) =>
        tokens + countPrefixTokens(rules) * (isLast ? Math.ceil(tokens / limit) : tokens / limit),
    })

    const heldBack: Question[][] = []
    for (const rules of groups) {
      const group = waiting.filter(({ rule }) => rules.includes(rule))
      const packs = fillPacks(bundleByFile(group, limit), limit)
      packs.sort((a, b) => measure(b) - measure(a))
      // The emptiest pack waits for more.
      if (!isLast) heldBack.push(packs.pop()?.questions ?? [])
      for (const { questions } of packs) this.send(questions)
    }
    this.#heldBack = heldBack.flat()
    this.#fresh = []
    this.#tokensSinceBatch = 0
  }
}

/** Questions of one file travel together while they fit, since they overlap and explain each other. */
function bundleByFile(questions: readonly Question[], limit: number): Pack[] {
  return [...groupBy(questions, ({ target }) => target.file)].flatMap(([file, own]) => {
    const bundles: Pack[] = []
    let shown: Span[] = []
    for (const question of own.sort(comparePlaces)) {
      const { spans } = question.target
      const open = bundles.at(-1)
      const joined = mergeSpans([...shown, ...spans], 1)
      const added = file.countTokens(subtractSpans(spans, shown))
      const isUnshown = (passage: Passage): boolean =>
        passage.file !== file || !passage.spans.every((span) => spansCover(joined, span))
      const addition = createPack(question, added, question.evidence.filter(isUnshown))
      const growth = open && measureGrowth(open, addition)
      if (open && growth !== undefined && (growth === 0 || measure(open) + growth <= limit)) {
        absorb(open, addition)
        shown = joined
      } else {
        const tokens = file.countTokens(spans) + TOKENS_PER_FILE
        bundles.push(createPack(question, tokens, question.evidence))
        shown = spans
      }
    }
    return bundles
  })
}

function fillPacks(bundles: readonly Pack[], limit: number): Pack[] {
  const packs: Pack[] = []
  for (const bundle of bundles) {
    const pack = packs.find(
      (it) =>
        measure(it) + bundle.targetTokens <= limit &&
        measure(it) + measureGrowth(it, bundle) <= limit,
    )
    if (pack) absorb(pack, bundle)
    else packs.push(bundle)
  }
  return packs
}

function createPack(question: Question, targetTokens: number, passages: readonly Passage[]): Pack {
  const evidence = new Map<string, number>()
  let evidenceTokens = 0
  for (const { file, spans } of passages) {
    const tokens = file.countTokens(spans)
    evidence.set(`${spans.at(-1)?.start} ${file.path}`, tokens)
    evidenceTokens += tokens
  }
  return { questions: [question], targetTokens, evidence, evidenceTokens }
}

function measure({ targetTokens, evidenceTokens }: Pack): number {
  return targetTokens + evidenceTokens
}

function measureGrowth(pack: Pack, addition: Pack): number {
  let growth = addition.targetTokens
  for (const [place, tokens] of addition.evidence) if (!pack.evidence.has(place)) growth += tokens
  return growth
}

function absorb(pack: Pack, addition: Pack): void {
  pack.evidenceTokens += measureGrowth(pack, addition) - addition.targetTokens
  pack.targetTokens += addition.targetTokens
  for (const question of addition.questions) pack.questions.push(question)
  for (const [place, tokens] of addition.evidence) pack.evidence.set(place, tokens)
}

function subtractSpans(spans: readonly Span[], taken: readonly Span[]): Span[] {
  return spans.flatMap(({ start, end }) => {
    const rest: Span[] = []
    let from = start
    for (const other of taken) {
      if (other.end <= from || other.start >= end) continue
      if (other.start > from) rest.push({ start: from, end: other.start })
      from = other.end
    }
    return from < end ? [...rest, { start: from, end }] : rest
  })
}

function comparePlaces({ core: a }: Question, { core: b }: Question): number {
  return (a[0]?.start ?? 0) - (b[0]?.start ?? 0) || (b.at(-1)?.end ?? 0) - (a.at(-1)?.end ?? 0)
}
