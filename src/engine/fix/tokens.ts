import { getFileLanguageName } from '../../languages/names.js'
import { getPlainTokens } from '../../languages/plain-languages.js'
import { MARKUP_COMMENT } from '../../languages/tokens.js'
import { matchLines } from '../../sources/line-diff.js'
import type { Span } from '../../text/lines.js'
import type { SourceCode } from '../source-code.js'

/** A word or sign. Comments and strings are cut up too, so that a diff can look into them. */
export interface Token extends Span {
  text: string
  kind: 'code' | 'string' | 'comment'
  /** Whether only white space stands before it, on a line that no string continues on. */
  startsLine: boolean
}

/** One run of differences between two lists of tokens. */
export interface TokenHunk {
  removed: Token[]
  added: Token[]
  /** The old tokens on either side. */
  neighbours: (Token | undefined)[]
}

export interface TokenDiff {
  hunks: TokenHunk[]
  /** The old token that each kept one continues. */
  origins: Map<Token, Token>
}

const WORD = String.raw`[\p{L}\p{N}_$]+`
const PIECE = String.raw`${WORD}|\.\.\.|=>|->|[=!<>]==?|\S`
const PIECES = new RegExp(PIECE, 'gu')
const STRING_PIECES = new RegExp(String.raw`${PIECE}|\s+`, 'gu')
const WORDS = new RegExp(WORD, 'gu')
const WHOLE_WORD = new RegExp(`^${WORD}$`, 'u')

/** Cuts up a text in the language of a source file, as if it stood at `offset` there. */
export function tokenize({ code, path }: SourceCode, text: string, offset: number): Token[] {
  const { comments, strings } = code?.language.tokens ?? getPlainTokens(getFileLanguageName(path))
  const allComments = code?.container ? [...comments, MARKUP_COMMENT] : comments
  const literals = new RegExp(`(${allComments.join('|') || '(?!)'})|${strings.join('|')}`, 'g')
  const tokens: Token[] = []
  let reached = 0
  let lastEnd = 0
  const cutUntil = (end: number, kind: Token['kind']): void => {
    const pattern = kind === 'string' ? STRING_PIECES : PIECES
    for (const { 0: piece, index } of text.slice(reached, end).matchAll(pattern)) {
      const start = reached + index
      const startsLine = tokens.length === 0 || text.slice(lastEnd, start).includes('\n')
      lastEnd = start + piece.length
      tokens.push({ start: offset + start, end: offset + lastEnd, text: piece, kind, startsLine })
    }
    reached = end
  }
  for (const { 0: literal, 1: comment, index } of text.matchAll(literals)) {
    cutUntil(index, 'code')
    cutUntil(index + literal.length, comment === undefined ? 'string' : 'comment')
  }
  cutUntil(text.length, 'code')
  return tokens
}

/** Where equal code repeats, a difference is taken to lie at `focus` and not in its twin. */
export async function diffTokens(
  before: readonly Token[],
  after: readonly Token[],
  focus: Span,
): Promise<TokenDiff> {
  const [olds, news] = [before.map(identifyToken), after.map(identifyToken)]
  const above = before.filter(({ end }) => end <= focus.start).length
  const below = before.filter(({ start }) => start >= focus.end).length
  let [head, tail] = [0, 0]
  while (head < above && olds[head] === news[head]) head++
  while (tail < below && head + tail < news.length && olds.at(-1 - tail) === news.at(-1 - tail))
    tail++
  const middle = await matchLines(
    olds.slice(head, olds.length - tail),
    news.slice(head, news.length - tail),
  )
  const indexes = news.map((_, index) => {
    if (index < head) return index
    const origin = middle[index - head]
    if (origin === undefined) return index + olds.length - news.length
    return origin === -1 ? -1 : head + origin
  })

  const origins = new Map<Token, Token>()
  const hunks: TokenHunk[] = []
  let [oldAt, newAt] = [0, 0]
  for (const [index, origin] of [...indexes, before.length].entries()) {
    if (origin === -1) continue
    if (origin > oldAt || index > newAt) {
      hunks.push({
        removed: before.slice(oldAt, origin),
        added: after.slice(newAt, index),
        neighbours: [before[oldAt - 1], before[origin]],
      })
    }
    const [old, kept] = [before[origin], after[index]]
    if (old && kept) origins.set(kept, old)
    ;[oldAt, newAt] = [origin + 1, index + 1]
  }
  return { hunks, origins }
}

/** The tokens that are left when each of `others` has cancelled one that reads the same. */
export function subtractTokens(tokens: readonly Token[], others: readonly Token[]): Token[] {
  const counts = new Map<string, number>()
  for (const id of others.map(identifyToken)) counts.set(id, (counts.get(id) ?? 0) + 1)
  return tokens.filter((token) => {
    const count = counts.get(identifyToken(token)) ?? 0
    counts.set(identifyToken(token), count - 1)
    return count <= 0
  })
}

export function identifyToken({ kind, text }: Token): string {
  return `${kind} ${text}`
}

export function isWord({ text }: Token): boolean {
  return WHOLE_WORD.test(text)
}

export function listWords(text: string): string[] {
  return text.match(WORDS) ?? []
}
