import type { Code } from '../languages/code.js'
import { findHeads, findSyntaxErrors } from '../syntax/outline.js'
import type { SyntaxTree } from '../syntax/tree.js'
import { digest } from '../text/digest.js'
import type { Span } from '../text/lines.js'
import { maskSecrets } from '../text/secrets.js'
import type { Edit } from './fix/edits.js'
import { decodeSpans, encodeSpans, type SourceCode } from './source-code.js'

export interface PatternMatch {
  span: Span
  /** The heads of the functions and classes around it, for a rule that a model judges. */
  heads: Span[]
  /** What the pattern's rewrite makes of it. */
  edits: Edit[]
}

export interface PatternResult {
  matches: PatternMatch[]
  /** The offset of the first syntax error, which may hide further matches. */
  syntaxError: number | undefined
  hasRewrite: boolean
}

const OTHER_LANGUAGE = '-'
const patternKeys = new Map<string, string>()

/**
 * Matches a pattern, or recalls how it matched this text. Gives `undefined` when the pattern has
 * nothing for the file's language, and rejects when it fails on the file.
 */
export async function findPatternMatches(
  source: SourceCode,
  code: Code,
  gritql: string,
  needsHeads: boolean,
): Promise<PatternResult | undefined> {
  const key = patternKeys.get(gritql) ?? digest(gritql)
  patternKeys.set(gritql, key)
  const fact = await source.remember(needsHeads ? key : `${key}-`, () =>
    computeFact(source, code, gritql, needsHeads),
  )
  if (fact === OTHER_LANGUAGE) return undefined
  const [head = '', ...rows] = fact.split('\n')
  const [error, rewrite] = head.split(' ')
  const syntaxError = error ? Number(error) : undefined
  return { matches: rows.map(decodeMatch), syntaxError, hasRewrite: rewrite === 'rewrite' }
}

/** The first row holds the syntax error and whether there is a rewrite, and each further row a match. */
async function computeFact(
  source: SourceCode,
  code: Code,
  gritql: string,
  needsHeads: boolean,
): Promise<string> {
  const { findMatches, hasRewrite } = await import('../gritql/find-matches.js')
  const used: { tree?: SyntaxTree } = {}
  const getTree = async (): Promise<SyntaxTree> => (used.tree = await source.getTree())
  const matches = await findMatches(gritql, code, getTree, source.path)
  if (!matches) return OTHER_LANGUAGE
  const { tree } = used
  // The text lacks what the pattern looks for, however it parses.
  if (!tree) return ''
  const error = await source.remember('syntax error', async () =>
    String((await findSyntaxErrors(tree))[0]?.start ?? ''),
  )
  const rows = matches.map(({ span, edits }) =>
    encodeMatch({ span, edits, heads: needsHeads ? findHeads(tree, span) : [] }),
  )
  const rewrites = !needsHeads && rows.length > 0 && hasRewrite(gritql)
  return [rewrites ? `${error} rewrite` : error, ...rows].join('\n')
}

function encodeMatch({ span, heads, edits }: PatternMatch): string {
  const place = encodeSpans([span, ...heads])
  // The memo must hold no credential, and a fix may not touch one anyway.
  if (edits.length === 0 || edits.some(({ text }) => maskSecrets(text) !== text)) return place
  const texts = edits.map(({ text }) => JSON.stringify(text))
  return [place, encodeSpans(edits.map((edit) => edit.span)), ...texts].join('\t')
}

function decodeMatch(row: string): PatternMatch {
  const [place = '', editSpans = '', ...texts] = row.split('\t')
  const [span = { start: 0, end: 0 }, ...heads] = decodeSpans(place)
  const edits = decodeSpans(editSpans).map((editSpan, index) => {
    return { span: editSpan, text: String(JSON.parse(texts[index] ?? '""')) }
  })
  return { span, heads, edits }
}
