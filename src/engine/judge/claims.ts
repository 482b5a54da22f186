import { distance } from 'fastest-levenshtein'
import type { Rule } from '../../rules/rule.js'
import { findOverlap, type Span, spansOverlap } from '../../text/lines.js'
import type { Gap } from '../finding.js'
import { clipSpan, mergeListings, type Passage } from '../questions/passage.js'
import type { Question } from '../questions/question.js'
import { shortenPath } from '../questions/render.js'
import { filterByPath, QuoteFinder } from './anchor.js'
import type { Claim } from './answers.js'

// A name with more wrong letters than this share of its length may be meant as another rule.
const MAX_MISSPELT_SHARE = 0.25

export const UNPLACED: Gap = {
  cause: 'unplaced',
  message:
    'The model twice reported a violation with a rule, a file or a quote that it was not shown. Run again, or use a stronger model; --debug-model shows its answers.',
}

export type Placement =
  | { kind: 'placed'; question: Question; span: Span }
  /** Real code that was shown for another question's sake, and is not this rule's to judge here. */
  | { kind: 'elsewhere' }
  /** `doubted` are the questions that the claim could be about. */
  | { kind: 'unplaced'; doubted: readonly Question[] }

/** The one rule that a claim can mean, also if its name is missing, decorated or misspelt. */
export function identifyRule(name: string, rules: readonly Rule[]): Rule | undefined {
  const simplify = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '')
  const wanted = simplify(name.slice(0, 1000))
  const words = name.toLowerCase().split(/[^\w@/-]+/)
  const isMisspelt = (text: string): boolean =>
    distance(wanted, simplify(text)) <= simplify(text).length * MAX_MISSPELT_SHARE
  const tests: ((rule: Rule) => boolean)[] = [
    (rule) => rule.name === name,
    (rule) => wanted === '' || [rule.name, rule.title].map(simplify).includes(wanted),
    (rule) => words.includes(rule.name) || rule.name.endsWith(`/${name}`),
    (rule) => isMisspelt(rule.name) || isMisspelt(rule.title),
  ]
  const [only, other] = tests.map((test) => rules.filter(test)).find(([first]) => first) ?? []
  return other ? undefined : only
}

/** Finds the claims of one answer in the questions that were asked. */
export class ClaimPlacer {
  readonly #rules: Rule[]
  readonly #targets: Passage[]
  readonly #evidence: Passage[]
  readonly #finders = new Map<Passage, QuoteFinder>()

  constructor(readonly questions: readonly Question[]) {
    const { targets, evidence } = mergeListings(questions)
    this.#rules = [...new Set(questions.map(({ rule }) => rule))]
    this.#targets = targets
    this.#evidence = evidence
  }

  place(claim: Claim): Placement {
    const rule = identifyRule(claim.rule, this.#rules)
    const named = filterByPath(claim.file, this.#targets, ({ file }) => file.path)
    const namesEvidence =
      filterByPath(claim.file, this.#evidence, ({ file }) => shortenPath(file.path)).length > 0
    // A path that names no file at all leaves it to the quote to say which one is meant.
    const searched = named.length > 0 || namesEvidence ? named : this.#targets
    const [hit, other] = this.#search(searched, claim)
    if (!rule || !hit || other) {
      return { kind: 'unplaced', doubted: this.#listDoubted(claim, rule, named) }
    }

    const { finder, spans } = hit
    const { path } = finder.passage.file
    const own = this.questions.filter((it) => it.rule === rule && it.target.file.path === path)
    const onItsLine = spans.filter((span) => finder.distance(span, claim.line) === 0)
    const places = onItsLine.length > 0 ? onItsLine : spans
    // Context that has a question of its own keeps that question's verdict.
    const unasked = places.filter((span) => !findOverlap(own[0]?.allCores ?? [], span))
    return (
      findPlacement(own, places, (it, span) => it.places.some((at) => spansOverlap(at.span, span))) ??
      findPlacement(own, places, (it, span) => findOverlap(it.core, span) !== undefined) ??
      findPlacement(own, unasked, () => true) ?? { kind: 'elsewhere' }
    )
  }

  #search(passages: readonly Passage[], claim: Claim): { finder: QuoteFinder; spans: Span[] }[] {
    return passages.flatMap((passage) => {
      const finder = this.#finders.get(passage) ?? new QuoteFinder(passage)
      this.#finders.set(passage, finder)
      const spans = finder.find(claim.quote ?? '', claim.line)
      return spans.length > 0 ? [{ finder, spans }] : []
    })
  }

  /** A claim's file is doubted together with any other that holds its quote. */
  #listDoubted(claim: Claim, rule: Rule | undefined, named: readonly Passage[]): Question[] {
    const ofRule = this.questions.filter((question) => !rule || question.rule === rule)
    const quoted = this.#search(this.#targets, claim).map(({ finder }) => finder.passage)
    const paths = new Set([...named, ...quoted].map(({ file }) => file.path))
    const inFiles = ofRule.filter(({ target }) => paths.has(target.file.path))
    return named.length > 0 && inFiles.length > 0 ? inFiles : ofRule
  }
}

/** The first of the spans that a fitting question shows, cut to what it shows. */
function findPlacement(
  questions: readonly Question[],
  spans: readonly Span[],
  fits: (question: Question, span: Span) => boolean,
): Placement | undefined {
  for (const span of spans) {
    for (const question of questions.filter((it) => fits(it, span))) {
      const touched = question.target.spans.filter((shown) => spansOverlap(shown, span))
      const [first, last] = [touched[0], touched.at(-1)]
      if (!first || !last) continue
      return { kind: 'placed', question, span: clipSpan(span, { start: first.start, end: last.end }) }
    }
  }
  return undefined
}
