import type { Declaration, FileLookup, Reference } from '../../declarations/declaration.js'
import { mergeSpans, type Span, spansCover } from '../../text/lines.js'
import type { Document } from '../document.js'
import { SourceCode } from '../source-code.js'
import type { Passage } from './passage.js'
import type { Target } from './targets.js'

// The names on the other lines of a target decide less, and get room for a few signatures.
const CONTEXT_BUDGET = 120
// A function of this length shows whether it can fail. A longer one would crowd out the others.
const MAX_BODY_LINES = 60

export interface GatheredEvidence {
  evidence: Passage[]
  /** Whether the signature of a function that a match calls found no room. */
  lacksCallee: boolean
}

/** Takes declarations in the order of their importance, each once, while tokens are left. */
class EvidenceBudget {
  readonly passages: Passage[] = []
  readonly #seen = new Set<string>()

  constructor(
    readonly target: Passage,
    public tokensLeft: number,
  ) {}

  /** Gives `false` when there is no room. */
  add({ file: module }: Declaration, spans: Span[]): boolean {
    const id = `${spans.at(-1)?.start} ${spans.at(-1)?.end} ${module.path}`
    if (this.#seen.has(id) || !(module instanceof SourceCode)) return true
    this.#seen.add(id)
    const file = module.document
    const isOwnFile = file.path === this.target.file.path
    if (isOwnFile && spans.every((span) => spansCover(this.target.spans, span))) return true
    const tokens = file.countTokens(spans)
    if (tokens > this.tokensLeft) return false
    this.tokensLeft -= tokens
    this.passages.push({ file, spans })
    return true
  }

  addSignatures(declarations: readonly Declaration[]): boolean {
    return declarations.map((it) => this.add(it, it.signature)).every(Boolean)
  }
}

/** The signatures of the names that a target uses, within a budget. Matched names come first. */
export async function gatherSignatures(
  lookup: FileLookup,
  file: Document,
  { places, core, spans }: Target,
  tokens: number,
): Promise<GatheredEvidence> {
  const budget = new EvidenceBudget({ file, spans }, tokens)
  const matched = mergeSpans(places.map(({ span }) => span))
  const references = await findReferences(lookup, matched)
  // What a match starts with is what it is about: the callee, or the subject of a switch.
  const firstLines = new Set(places.map(({ span }) => file.lines.lineAt(span.start)))
  const leading = references.filter(({ span }) => firstLines.has(file.lines.lineAt(span.start)))
  const calls = references.filter(({ isCall }) => isCall)
  const listOwn = (some: readonly Reference[]): Declaration[] =>
    some.flatMap(({ declarations }) => declarations.slice(0, 1))
  const listAll = (some: readonly Reference[]): Declaration[] =>
    some.flatMap(({ declarations }) => declarations)

  const hasCallees = budget.addSignatures(listOwn(leading.filter(({ isCall }) => isCall)))
  budget.addSignatures([...listOwn(leading), ...listAll(leading), ...listOwn(calls)])
  budget.addSignatures([...listOwn(references), ...listAll(references)])
  budget.tokensLeft = Math.min(budget.tokensLeft, CONTEXT_BUDGET)
  budget.addSignatures(listOwn(await findReferences(lookup, core)))
  return { evidence: budget.passages, lacksCallee: !hasCallees }
}

/** For a quote: the signatures of its names, and the bodies of the first-party functions that it calls. */
export async function gatherBodies(
  lookup: FileLookup,
  target: Passage,
  quote: Span,
  tokens: number,
): Promise<Passage[]> {
  const budget = new EvidenceBudget(target, tokens)
  const quoted = await lookup.findReferences(quote)
  // A quote may leave out the callee, and hold only its arguments.
  const references = quoted.some(({ isCall }) => isCall)
    ? quoted
    : await lookup.findReferences(target.file.widenToLines(quote))
  budget.addSignatures(references.flatMap(({ declarations }) => declarations))
  for (const { isCall, declarations } of references) {
    const [callee] = declarations
    if (!isCall || !callee?.body || !(callee.file instanceof SourceCode)) continue
    const { first, last } = callee.file.document.lines.rangeOf(callee.body)
    if (last - first < MAX_BODY_LINES) budget.add(callee, [callee.body])
  }
  return budget.passages
}

async function findReferences(lookup: FileLookup, spans: readonly Span[]): Promise<Reference[]> {
  const references: Reference[][] = []
  for (const span of spans) references.push(await lookup.findReferences(span))
  return references.flat()
}
