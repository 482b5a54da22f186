import { parse, type ParserPlugin } from '@babel/parser'
import type { File } from '@babel/types'
import type { Range } from '../facts.js'
import { isDeclarationFile } from './paths.js'

/** A file that is being typed has an error or two. Each repair takes up to four more parses. */
const MAX_REPAIRS = 3

const CONFLICT_MARKER = /^([<=>|])\1{6}.*/gm
/** A line on which a statement of the top level starts, if the file is indented as usual. */
const TOP_LEVEL_LINE = /^[\p{L}_$@]/gmu

/** Code that does not parse is blanked, so that the rest of its file still gives evidence. */
export function parseScript(text: string, path: string): File | undefined {
  const typescript: ParserPlugin = ['typescript', { dts: isDeclarationFile(path) }]
  const dialects: ParserPlugin[][] = /\.[cm]?ts$/.test(path)
    ? [[typescript]]
    : [[typescript, 'jsx'], [typescript], ['flow', 'jsx']]
  let furthest: { plugins: ParserPlugin[]; offset: number } | undefined
  for (const plugins of dialects) {
    const result = tryParse(text, plugins)
    if (typeof result !== 'number') return result
    if (!furthest || result > furthest.offset) furthest = { plugins, offset: result }
  }
  const unmarked = text.replace(CONFLICT_MARKER, (line) => ' '.repeat(line.length))
  if (unmarked !== text) return parseScript(unmarked, path)
  return furthest && repair(text, furthest.plugins, furthest.offset, MAX_REPAIRS)
}

/** Gives the offset of the error if the text does not parse. */
function tryParse(text: string, plugins: ParserPlugin[]): File | number {
  try {
    return parse(text, {
      sourceType: 'module',
      plugins: [
        ...plugins,
        'decorators-legacy',
        'decoratorAutoAccessors',
        'deprecatedImportAssert',
      ],
      errorRecovery: true,
      attachComment: false,
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      createImportExpressions: true,
    })
  } catch (error) {
    if (error instanceof SyntaxError && 'pos' in error && typeof error.pos === 'number')
      return error.pos
    throw error
  }
}

function repair(
  text: string,
  plugins: ParserPlugin[],
  offset: number,
  repairs: number,
): File | undefined {
  let next: { text: string; offset: number } | undefined
  for (const [start, end] of listSuspects(text, offset)) {
    const blanked = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end)
    const result = tryParse(blanked, plugins)
    if (typeof result !== 'number') return result
    if (result > Math.max(end, next?.offset ?? offset)) next = { text: blanked, offset: result }
  }
  return next && repairs > 1 ? repair(next.text, plugins, next.offset, repairs - 1) : undefined
}

/** An error is often noticed only after its cause, so the line and the statement before count too. */
function listSuspects(text: string, offset: number): Range[] {
  const findLine = (within: number): Range => {
    const end = text.indexOf('\n', within)
    return [text.slice(0, within).lastIndexOf('\n') + 1, end === -1 ? text.length : end]
  }
  const line = findLine(offset)
  const starts = Array.from(text.matchAll(TOP_LEVEL_LINE), ({ index }) => index)
  const index = starts.findLastIndex((start) => start <= offset)
  const findStatement = (at: number): Range => [starts[at] ?? 0, starts[at + 1] ?? text.length]
  const lineBefore = findLine(text.slice(0, line[0]).trimEnd().length)
  return [line, lineBefore, findStatement(index), findStatement(index - 1)]
}
