import type { Declaration, FileLookup, Reference } from '../../declarations/declaration.js'
import { mergeSpans, type Span, spansCover } from '../../text/lines.js'
import type { Document } from '../document.js'
import { SourceCode } from '../source-code.js'
import type { Passage } from './passage.js'
import type { Target } from './targets.js'

// Arguments, and the names on a target's other lines, decide less. They get room for a few signatures.
const MINOR_BUDGET = 100
const MINOR_SHARE = 0.15
// A library's types run to pages of generics, of which a model knows the gist already.
const MAX_LIBRARY_TYPE_TOKENS = 80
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
  const leadingCalls = leading.filter(({ isCall }) => isCall)
  const callLines = new Set(leadingCalls.map(({ span }) => file.lines.lineAt(span.start)))
  const isArgument = ({ span, isCall }: Reference): boolean =>
    !isCall && callLines.has(file.lines.lineAt(span.start))
  const subjects = leading.filter((reference) => !isArgument(reference))

  const hasCallees = budget.addSignatures(listOwn(leadingCalls))
  budget.addSignatures([...listOwn(subjects), ...listAll(subjects)])
  budget.addSignatures(listOwn(references.filter(({ isCall }) => isCall)))
  budget.tokensLeft = Math.min(
    budget.tokensLeft,
    Math.max(MINOR_BUDGET, file.countTokens(spans) * MINOR_SHARE),
  )
  budget.addSignatures([...listAll(leading), ...listOwn(references), ...listAll(references)])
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
  budget.addSignatures(listAll(references))
  for (const { isCall, declarations } of references) {
    const callee = declarations.find(({ body }) => body)
    if (!isCall || !callee?.body || !(callee.file instanceof SourceCode)) continue
    const { first, last } = callee.file.document.lines.rangeOf(callee.body)
    if (last - first < MAX_BODY_LINES) budget.add(callee, [callee.body])
  }
  return budget.passages
}

function listOwn(references: readonly Reference[]): Declaration[] {
  return references.flatMap(({ declarations }) => declarations[0] ?? [])
}

/** Each name's own declaration, and the types that explain it. */
function listAll(references: readonly Reference[]): Declaration[] {
  return references.flatMap(({ isCall, declarations }) =>
    declarations.filter(({ file, signature }, index) => {
      const isLibraryType = isCall && index > 0 && file.path.includes('node_modules/')
      if (!isLibraryType || !(file instanceof SourceCode)) return true
      return file.document.countTokens(signature) <= MAX_LIBRARY_TYPE_TOKENS
    }),
  )
}

async function findReferences(lookup: FileLookup, spans: readonly Span[]): Promise<Reference[]> {
  const references: Reference[][] = []
  for (const span of spans) references.push(await lookup.findReferences(span))
  return references.flat()
}
