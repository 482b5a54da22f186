import { Lines, spansOverlap } from '../../text/lines.js'
import type { SourceCode } from '../source-code.js'
import { createSpanMover, type Edit } from './edits.js'
import type { Token } from './tokens.js'

/** A region's tokens before and after some edits. The region starts at `offset`. */
export interface EditedRegion {
  before: readonly Token[]
  after: readonly Token[]
  origins: ReadonlyMap<Token, Token>
  newText: string
  offset: number
}

interface Statement {
  first: Token
  indent: number
  /** The statement whose block holds this one. */
  parent: Statement | undefined
}

/** In Python, wrong indentation is often valid. Gives the reason if it puts code in another block. */
export function checkBlocks(
  { code, document }: SourceCode,
  edits: readonly Edit[],
  { before, after, origins, newText, offset }: EditedRegion,
): string | undefined {
  if (code?.language.name !== 'python') return undefined
  const newLines = new Lines(newText)
  const olds = listStatements(before, (start) => document.lines.toPosition(start).column)
  const news = listStatements(after, (start) => newLines.toPosition(start - offset).column)

  // An edit writes nothing further left than the statements that it replaces.
  const move = createSpanMover(edits)
  const leavesBlock = edits.some(({ span }) => {
    const lines = document.widenToLines(span)
    const touched = olds.filter(({ first }, index) => {
      return first.start < lines.end && (olds[index + 1]?.first.start ?? Infinity) > span.start
    })
    const own = touched.filter(({ first }) => first.start >= lines.start)
    const least = Math.min(...(own.length > 0 ? own : touched).map(({ indent }) => indent))
    const written = move(span)
    return (
      touched.length > 0 &&
      news.some(({ first, indent }) => indent < least && spansOverlap(first, written))
    )
  })

  // A statement that stays is still in the same old block, though a new one may come between them.
  const oldByToken = new Map(olds.map((it) => [it.first, it]))
  const pairs = new Map(
    news.flatMap((it) => {
      const origin = origins.get(it.first)
      const old = origin && oldByToken.get(origin)
      return old ? [[it, old] as const] : []
    }),
  )
  const kept = new Set([...pairs].flat())
  const findKeptParent = ({ parent }: Statement): Statement | undefined =>
    !parent || kept.has(parent) ? parent : findKeptParent(parent)
  const changesBlock = [...pairs].some(([statement, old]) => {
    const parent = findKeptParent(statement)
    return (parent && pairs.get(parent)) !== findKeptParent(old)
  })
  return leavesBlock || changesBlock
    ? "the edit's indentation puts code in another block"
    : undefined
}

function listStatements(
  tokens: readonly Token[],
  getColumn: (offset: number) => number,
): Statement[] {
  const statements: Statement[] = []
  let depth = 0
  for (const [index, first] of tokens.entries()) {
    if (first.kind === 'comment') continue
    const previous = tokens[index - 1]
    const isContinued = previous?.kind === 'code' && previous.text === '\\'
    if (first.startsLine && depth === 0 && !isContinued) {
      const indent = getColumn(first.start)
      let parent = statements.at(-1)
      while (parent && parent.indent >= indent) parent = parent.parent
      statements.push({ first, indent, parent })
    }
    if (first.kind !== 'code') continue
    if ('([{'.includes(first.text)) depth++
    else if (')]}'.includes(first.text)) depth = Math.max(0, depth - 1)
  }
  return statements
}
