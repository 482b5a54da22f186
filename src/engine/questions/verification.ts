import type { Rule } from '../../rules/rule.js'
import { digest } from '../../text/digest.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import { gatherBodies } from './evidence.js'
import { type Listing, toPassageOffset, trimSpans } from './passage.js'
import { digestListing, EVIDENCE_SHARE, type Question, type QuestionSource } from './question.js'
import { findEnclosingLines, type RuleSelection } from './targets.js'
import { narrowAround } from './windows.js'

// In a file that has no syntax tree, this many lines on each side stand in for the declaration.
const LINES_WITHOUT_DECLARATIONS = 30

/** The verifier's question: the screen's, with the whole declaration and the bodies of callees. */
export interface Verification extends Listing {
  rule: Rule
  /** The candidate's quote. */
  span: Span
  /** What the screen was shown, which is the least that the verifier may see. */
  screened: Listing
  key: string
}

export async function buildVerification(
  { rule, plan, selection, lookup, limit }: QuestionSource,
  question: Listing,
  span: Span,
): Promise<Verification> {
  const { file } = selection
  const declaration = narrowAround(file, span, findSurroundings(selection, span), limit)
  const spans = mergeSpans([...question.target.spans, ...trimSpans(file, [declaration])], 1)
  const target = { file, spans }
  const bodies = lookup ? await gatherBodies(lookup, target, span, limit * EVIDENCE_SHARE) : []
  const listing = { target, evidence: [...question.evidence, ...bodies] }
  const place = [span.start, span.end].map((offset) => toPassageOffset(spans, offset))
  const key = digest('verify', digestListing(plan, listing), place.join())
  return { ...listing, rule, span, screened: question, key }
}

/** The declaration around a span, or the lines near it where there are no declarations. */
export function findSurroundings(
  { file, declarations }: Pick<RuleSelection, 'file' | 'declarations'>,
  span: Span,
): Span {
  return declarations.length > 0
    ? findEnclosingLines(file, span, declarations)
    : file.widenToLines(span, LINES_WITHOUT_DECLARATIONS)
}

/** The whole declarations that a question's verifications may read. */
export function findVerifiedLines(selection: RuleSelection, { core }: Question): Span {
  const bounds = { start: core[0]?.start ?? 0, end: core.at(-1)?.end ?? 0 }
  return findSurroundings(selection, bounds)
}
