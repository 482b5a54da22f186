import { type Span, spansOverlap } from '../../text/lines.js'
import type { Document } from '../document.js'
import { findExtent } from '../judge/extent.js'
import type { SourceCode } from '../source-code.js'
import { checkBlocks } from './blocks.js'
import { applyEditsWithin, type Edit } from './edits.js'
import { findUndeclaredName, isDeclared, isInTypeAnnotation } from './names.js'
import {
  diffTokens,
  type TokenHunk,
  identifyToken,
  isWord,
  subtractTokens,
  type Token,
  tokenize,
} from './tokens.js'

// Code cannot lose one of these and stay valid, unless it loses a word or an operator too.
const SEPARATOR = /^(?:[)\]},;:.=]|=>)$/
const OPENING_BRACKET = /^[([{]$/
const QUOTE_MARK = /^['"`]$/
const VARIABLE_KEYWORD = /^(?:const|let|var|val)$/
const ELLIPSIS = /^(?:\.\.\.|…)$/
// This much of the lost code is enough to find it.
const MAX_QUOTED_LENGTH = 40

/** A finding in the text that rules judge, and the lines around it that its fix may edit. */
export interface FixSite {
  source: SourceCode
  span: Span
  declaration: Span
  /** Whether the rule asks for comments, so that adding one can be the whole fix. */
  wantsComment?: boolean
}

/**
 * Compares the tokens of a declaration before and after a model's edits, so that repeated lines and
 * new indentation count for nothing. Gives the reason if the edits do more or less than a fix may.
 */
export async function checkScope(
  site: FixSite,
  edits: readonly Edit[],
): Promise<string | undefined> {
  const { source, span, declaration } = site
  const { document } = source
  // An edit at the very end can pull the next line into a comment.
  const region = { start: declaration.start, end: findEndOfNextLine(site) }
  const newText = applyEditsWithin(document.text, region, edits)
  const before = tokenize(source, document.text.slice(region.start, region.end), region.start)
  const after = tokenize(source, newText, region.start)

  const isAboutComment =
    site.wantsComment || before.some((it) => it.kind === 'comment' && spansOverlap(it, span))
  const read = (tokens: readonly Token[]): string =>
    tokens
      .flatMap((it) => (isAboutComment || it.kind !== 'comment' ? identifyToken(it) : []))
      .join('\n')
  const isInComment = before.every((it) => it.kind === 'comment' || !spansOverlap(it, span))
  if (read(before) === read(after) && !(isAboutComment && isInComment)) {
    return 'the edit changes only white space or comments'
  }

  const extent = findExtent({ file: document, places: [], isPattern: false }, span) ?? span
  const [oldTokens, newTokens] = [before.filter(hasMeaning), after.filter(hasMeaning)]
  const { hunks, origins } = await diffTokens(oldTokens, newTokens, extent)
  if (hasPlaceholder(hunks, after) || countCommentDebris(after) > countCommentDebris(before)) {
    return 'the edit puts a comment or an ellipsis in the place of code'
  }
  const lost = await findLostCode(source, listCovered(document, extent, before), after, hunks)
  if (lost) {
    const code = document.masked.slice(
      lost.start,
      Math.min(lost.end, lost.start + MAX_QUOTED_LENGTH),
    )
    return `the edit removes ${JSON.stringify(code)}, which is not part of the finding`
  }
  const removed = hunks.flatMap((hunk) => hunk.removed)
  const name = await findUndeclaredName(source, edits, { region, before, after, removed })
  if (name) return `the edit removes the declaration of ${name}, which other code may use`
  return checkBlocks(source, edits, { before, after, origins, newText, offset: region.start })
}

function findEndOfNextLine({ source: { document }, declaration: { end } }: FixSite): number {
  const { lines, text } = document
  return text[end] === '\n'
    ? Math.max(end + 1, lines.getEnd(lines.findLine(end) + 1))
    : Math.min(end + 1, text.length)
}

function hasMeaning(token: Token): boolean {
  if (token.kind === 'comment') return isWord(token) || ELLIPSIS.test(token.text)
  if (token.kind === 'string') return !QUOTE_MARK.test(token.text) && token.text.trim() !== ''
  return !SEPARATOR.test(token.text)
}

/** Even the finding's own code may not give way to a mere remark that it belongs there. */
function hasPlaceholder(hunks: readonly TokenHunk[], after: readonly Token[]): boolean {
  const isCodeWord = (token: Token): boolean => token.kind !== 'comment' && isWord(token)
  // An ellipsis that something follows on its line is a spread.
  const bareEllipses = new Set(
    after.filter(({ kind, text }, index) => {
      const next = after[index + 1]
      const endsItem =
        !next || next.startsLine || next.kind === 'comment' || SEPARATOR.test(next.text)
      return kind === 'code' && ELLIPSIS.test(text) && endsItem
    }),
  )
  const [removed, added] = [hunks.flatMap((it) => it.removed), hunks.flatMap((it) => it.added)]
  const [gone, fresh] = [
    new Set(subtractTokens(removed, added)),
    new Set(subtractTokens(added, removed)),
  ]
  return hunks.some(
    (hunk) =>
      hunk.removed.some((it) => gone.has(it) && isCodeWord(it)) &&
      hunk.added.some((it) => fresh.has(it) && (it.kind === 'comment' || bareEllipses.has(it))) &&
      !hunk.added.some(isCodeWord),
  )
}

/** Counts the comments that start with an ellipsis, and the line breaks in them that were escaped twice. */
function countCommentDebris(tokens: readonly Token[]): number {
  return tokens.filter((token, index) => {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]]
    if (token.kind !== 'comment') return false
    if (token.text === '\\') return next?.start === token.end && next.text.startsWith('n')
    return ELLIPSIS.test(token.text) && /^[/*#-]$/.test(previous?.text ?? '')
  }).length
}

/** The finding's tokens, the brackets and comments on its lines, and the filler of an empty block that it opens. */
function listCovered(file: Document, finding: Span, tokens: readonly Token[]): Set<Token> {
  const lines = file.widenToLines(finding)
  const onLines = tokens.filter((it) => spansOverlap(it, lines))
  const opensBlock = /^[{:]$/.test(onLines.findLast(({ kind }) => kind !== 'comment')?.text ?? '')
  const below = tokens.filter(({ start }) => start >= lines.end)
  const firstCode = below.findIndex(({ kind }) => kind !== 'comment')
  const isEmpty = opensBlock && /^(?:\}|pass)$/.test(below[firstCode]?.text ?? '')
  return new Set([
    ...onLines.filter(
      (it) => spansOverlap(it, finding) || it.kind === 'comment' || OPENING_BRACKET.test(it.text),
    ),
    ...(isEmpty ? below.slice(0, firstCode + 1) : []),
  ])
}

/**
 * The first code outside the finding that is not in the result. It may move. A name that the finding
 * used may be renamed with it, or go when nothing uses it. A type annotation or `const` may be replaced.
 */
async function findLostCode(
  source: SourceCode,
  covered: ReadonlySet<Token>,
  after: readonly Token[],
  hunks: readonly TokenHunk[],
): Promise<Span | undefined> {
  const outside = hunks.flatMap(({ removed }) => removed).filter((it) => !covered.has(it))
  const gone = new Set(
    subtractTokens(
      outside,
      hunks.flatMap(({ added }) => added),
    ),
  )
  if (gone.size === 0) return undefined

  const listNames = (tokens: readonly Token[]): string[] =>
    tokens.filter((it) => it.kind !== 'comment' && isWord(it)).map(({ text }) => text)
  const isCovered = (token: Token | undefined): boolean => token !== undefined && covered.has(token)
  const ownHunks = hunks.filter(
    (it) => it.removed.some(isCovered) || it.neighbours.every(isCovered),
  )
  const oldNames = new Set(listNames([...covered]))
  const newNames = new Set(listNames(ownHunks.flatMap(({ added }) => added)))
  const remaining = new Set(listNames(after))
  const tree = await source.parse()
  for (const { removed, added } of hunks) {
    const names = listNames(added)
    const isRenamed = names.some((name) => newNames.has(name))
    const mayGo = (token: Token): boolean => {
      const { text } = token
      if (isRenamed && (oldNames.has(text) || OPENING_BRACKET.test(text))) return true
      if (VARIABLE_KEYWORD.test(text)) return names.some((name) => VARIABLE_KEYWORD.test(name))
      if (!tree) return false
      if (oldNames.has(text) && !remaining.has(text) && isDeclared(tree, token)) return true
      return names.length > 0 && isInTypeAnnotation(tree, token)
    }
    const lost = removed.filter((it) => gone.has(it) && !mayGo(it))
    const [first, last] = [lost.find(isWord) ?? lost[0], lost.at(-1)]
    if (first && last) return { start: first.start, end: last.end }
  }
  return undefined
}
