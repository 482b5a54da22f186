import type { Declaration, FileLookup, Reference } from '../../declarations/declaration.js'
import { mergeSpans, type Span, spansCover } from '../../text/lines.js'
import type { Document } from '../document.js'
import { SourceCode } from '../source-code.js'
import type { Passage } from './passage.js'
import { findEnclosingLines, type RuleSelection, type Target } from './targets.js'

// The first-party types of values and callees get room for two of the longest that are shown.
const TYPES_BUDGET = 450
// Variables, and the names on a target's other lines, decide less. They get room for a few signatures.
const MINOR_BUDGET = 100
const MINOR_SHARE = 0.15
// A library's types run to pages of generics, of which a model knows the gist already.
const MAX_LIBRARY_TYPE_TOKENS = 80
// A function of this length shows whether it can fail. A longer one would crowd out the others.
const MAX_BODY_LINES = 60
const SWITCH = /\bswitch[ (]|^[ \t]*match .*:$/gm
const SWITCH_ARM = /^(?:case|default)\b/

export interface GatheredEvidence {
  evidence: Passage[]
  /** Whether the signature of a function that the target calls found no room. */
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
  add(file: Document, spans: Span[]): boolean {
    const id = `${spans.at(-1)?.start} ${spans.at(-1)?.end} ${file.path}`
    if (this.#seen.has(id)) return true
    this.#seen.add(id)
    const isOwnFile = file.path === this.target.file.path
    if (isOwnFile && spans.every((span) => spansCover(this.target.spans, span))) return true
    const tokens = file.countTokens(spans)
    if (tokens > this.tokensLeft) return false
    this.tokensLeft -= tokens
    this.passages.push({ file, spans })
    return true
  }

  addSignatures(declarations: readonly Declaration[]): boolean {
    return declarations
      .map(
        ({ file, signature }) =>
          !(file instanceof SourceCode) || this.add(file.document, signature),
      )
      .every(Boolean)
  }

  addSignaturesUpTo(tokens: number, declarations: readonly Declaration[]): void {
    const reserve = Math.max(0, this.tokensLeft - tokens)
    this.tokensLeft -= reserve
    this.addSignatures(declarations)
    this.tokensLeft += reserve
  }
}

/** The signatures of the names that a target uses, within a budget. Matched names come first. */
export async function gatherSignatures(
  lookup: FileLookup,
  selection: RuleSelection,
  target: Target,
  tokens: number,
): Promise<GatheredEvidence> {
  const { file } = selection
  const { places, core, spans } = target
  const budget = new EvidenceBudget({ file, spans }, tokens)
  const references = await findReferences(lookup, mergeSpans(places.map(({ span }) => span)))
  const calls = references.filter(({ isCall }) => isCall)
  // What a match starts with is what it is about: a callee, or else the values on that line.
  const firstLines = new Set(places.map(({ span }) => file.lines.findLine(span.start)))
  const leading = references.filter(({ span }) => firstLines.has(file.lines.findLine(span.start)))
  const leadingCalls = leading.filter(({ isCall }) => isCall)
  const callLines = new Set(leadingCalls.map(({ span }) => file.lines.findLine(span.start)))
  const topics = leading.filter(
    ({ span, isCall }) => isCall || !callLines.has(file.lines.findLine(span.start)),
  )
  const switchLines = findSwitchLines(selection, target)
  const subjects = [...(await findReferences(lookup, switchLines)), ...references].filter(
    ({ isSubject }) => isSubject,
  )

  const hasLeadingCallees = budget.addSignatures(listOwn(leadingCalls))
  budget.addSignatures([...listOwn(topics), ...listAll(topics)])
  for (const line of switchLines) budget.add(file, [line])
  budget.addSignatures(listAll(subjects))
  const hasCallees = budget.addSignatures(listOwn(calls).filter((it) => !isFromLibrary(it)))
  budget.addSignatures(listOwn(calls))
  const share = file.countTokens(spans) * MINOR_SHARE
  const explanations = references.flatMap(({ declarations }) => declarations.slice(1))
  budget.addSignaturesUpTo(
    Math.max(TYPES_BUDGET, share),
    explanations.filter((it) => !isFromLibrary(it)),
  )
  budget.addSignaturesUpTo(Math.max(MINOR_BUDGET, share), [
    ...listAll(leading),
    ...listOwn(references),
    ...listAll(references),
    ...listOwn(await findReferences(lookup, core)),
  ])
  return { evidence: budget.passages, lacksCallee: !hasLeadingCallees || !hasCallees }
}

/** For the matches that are arms of a switch, the first line of each such switch. */
function findSwitchLines({ file, declarations }: RuleSelection, { places }: Target): Span[] {
  const arms = places.filter(({ span }) => SWITCH_ARM.test(file.text.slice(span.start, span.end)))
  const last = arms.at(-1)?.span
  if (!last) return []
  const { start } = findEnclosingLines(file, last, declarations)
  const switches = [...file.text.slice(start, last.start).matchAll(SWITCH)].map(
    ({ index }) => start + index,
  )
  const measureIndent = (offset: number): number =>
    file.lines.line(file.lines.findLine(offset)).search(/\S/)
  // A switch that is nested in an earlier arm stands further in than the arms around it.
  const owners = arms.flatMap(
    ({ span }) =>
      switches.findLast(
        (at) => at < span.start && measureIndent(at) <= measureIndent(span.start),
      ) ?? [],
  )
  return [...new Set(owners)].map((at) => file.widenToLines({ start: at, end: at }))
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
    const { first, last } = callee.file.document.lines.toRange(callee.body)
    if (last - first < MAX_BODY_LINES) budget.add(callee.file.document, [callee.body])
  }
  return budget.passages
}

function isFromLibrary({ file }: Pick<Declaration, 'file'>): boolean {
  return file.path.includes('node_modules/')
}

function listOwn(references: readonly Reference[]): Declaration[] {
  return references.flatMap(({ declarations }) => declarations[0] ?? [])
}

/** Each name's own declaration, and the types that explain it. */
function listAll(references: readonly Reference[]): Declaration[] {
  return references.flatMap(({ isCall, declarations }) =>
    declarations.filter(({ file, signature }, index) => {
      const isLibraryType = isCall && index > 0 && isFromLibrary({ file })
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
