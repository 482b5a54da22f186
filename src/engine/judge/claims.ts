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
// A model that miscounts lines is off by a few. Code further away is not what it meant.
export const MAX_LINE_SLIP = 10
// This many candidates fill one request to the verifier. A quote that fits more says too little.
const MAX_TWINS = 10

export const UNPLACED: Gap = {
  cause: 'unplaced',
  message:
    'The model twice reported a violation with a rule, a file or a quote that it was not shown. Run again, or use a stronger model; --debug-model shows its answers.',
}

/** A place in a question that reads as a claim's quote. */
interface Sighting {
  question: Question
  span: Span
  /** How many lines it lies from the one that the claim names. */
  distance: number
}

/** A claim about real code that was shown for another question's sake, and is not this rule's to judge there. */
export interface StrayClaim {
  rule: Rule
  path: string
  span: Span
}

export type Placement =
  | { kind: 'placed'; places: Sighting[] }
  | { kind: 'elsewhere'; stray: StrayClaim }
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

  constructor(
    readonly questions: readonly Question[],
    readonly hasVerifier: boolean,
  ) {
    const { targets, evidence } = mergeListings(questions)
    this.#rules = [...new Set(questions.map(({ rule }) => rule))]
    this.#targets = targets
    this.#evidence = evidence
  }

  /** Where several places read as a quote, the claims that name their lines exactly choose first. */
  place(claims: readonly Claim[]): Map<Claim, Placement> {
    const placements = new Map(claims.map((claim) => [claim, this.#locate(claim)]))
    const located = [...placements].flatMap(([claim, placement]) =>
      placement.kind === 'placed' ? [{ claim, places: placement.places }] : [],
    )
    const measureSlip = (places: readonly Sighting[]): number => places[0]?.distance ?? 0
    const claimedLines = new Map<string, number>()
    for (const { claim, places } of located.sort(
      (a, b) => measureSlip(a.places) - measureSlip(b.places),
    )) {
      const { line } = claim
      if (line === undefined) {
        // Nothing says which is meant. A verifier can tell, and so can one claim for each.
        const repeats = claims.filter(({ quote }) => quote === claim.quote).length
        if (places.length <= Math.max(repeats, this.hasVerifier ? MAX_TWINS : 1)) continue
        const doubted = [...new Set(places.map(({ question }) => question))]
        placements.set(claim, { kind: 'unplaced', doubted })
        continue
      }
      const isFree = (it: Sighting): boolean =>
        (claimedLines.get(identifySighting(it)) ?? line) === line
      const chosen = places.find((it) => it.distance <= MAX_LINE_SLIP && isFree(it)) ?? places[0]
      if (!chosen) continue
      claimedLines.set(identifySighting(chosen), line)
      placements.set(claim, { kind: 'placed', places: [chosen] })
    }
    return placements
  }

  #locate(claim: Claim): Placement {
    const rule = identifyRule(claim.rule, this.#rules)
    const named = filterByPath(claim.file, this.#targets, ({ file }) => file.path)
    const namesEvidence =
      filterByPath(claim.file, this.#evidence, ({ file }) => shortenPath(file.path)).length > 0
    // A path that names no file at all leaves it to the quote to say which one is meant.
    const searched = named.length > 0 || namesEvidence ? named : this.#targets
    const [hit, other] = this.#search(searched, claim)
    const nearest = hit?.spans[0]
    if (!rule || !hit || !nearest || other) {
      return { kind: 'unplaced', doubted: this.#listDoubted(claim, rule, named) }
    }

    const { finder, spans } = hit
    const { path } = finder.passage.file
    const own = this.questions.filter((it) => it.rule === rule && it.target.file.path === path)
    const onItsLine = spans.filter((span) => finder.measureDistance(span, claim.line) === 0)
    const places = onItsLine.length > 0 ? onItsLine : spans
    // Context that has a question of its own keeps that question's verdict.
    const unasked = places.filter((span) => !findOverlap(own[0]?.allCores ?? [], span))
    const list = (
      some: readonly Span[],
      fits: (question: Question, span: Span) => boolean,
    ): Placement | undefined => {
      const found = some.flatMap((span) => {
        const shown = findShown(
          own.filter((it) => fits(it, span)),
          span,
        )
        return shown ? { ...shown, distance: finder.measureDistance(span, claim.line) } : []
      })
      const whole = found.filter(({ span }) => !finder.splitsWord(span))
      return found[0] && { kind: 'placed', places: whole.length > 0 ? whole : found }
    }
    return (
      list(places, (it, span) => it.places.some((at) => spansOverlap(at.span, span))) ??
      list(places, (it, span) => findOverlap(it.core, span) !== undefined) ??
      list(unasked, () => true) ?? { kind: 'elsewhere', stray: { rule, path, span: nearest } }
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

/** The first question that shows a span, and as much of the span as it shows. */
function findShown(
  questions: readonly Question[],
  span: Span,
): Omit<Sighting, 'distance'> | undefined {
  for (const question of questions) {
    const touched = question.target.spans.filter((shown) => spansOverlap(shown, span))
    const [first, last] = [touched[0], touched.at(-1)]
    if (first && last)
      return { question, span: clipSpan(span, { start: first.start, end: last.end }) }
  }
  return undefined
}

function identifySighting({ question: { rule, target }, span }: Sighting): string {
  return `${rule.name} ${span.start} ${span.end} ${target.file.path}`
}
