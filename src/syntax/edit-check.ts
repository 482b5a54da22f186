import { extractCode, type Code } from '../languages/code.js'
import type { Language } from '../languages/language.js'
import { Lines } from '../text/lines.js'
import { findBabelErrors } from './babel.js'
import { describeMissingGrammar, parseCode } from './parse.js'
import type { SyntaxTree } from './tree.js'

// Babel stops at the first fatal error, so the line that has it is blanked, up to this many times.
const MAX_REPAIRS = 10

type FileText = Parameters<typeof extractCode>[0]

/**
 * Whether an edit gave a file an error that it did not have, whatever other errors it has. Gives
 * `undefined` for a file that cannot be parsed here.
 */
export async function addsSyntaxErrors(
  before: FileText,
  after: FileText,
): Promise<boolean | undefined> {
  const oldCode = extractCode(before)
  if (!oldCode || describeMissingGrammar(oldCode.language) !== undefined) return undefined
  const oldTree = await parseCode(oldCode).catch(() => undefined)
  if (!oldTree) return undefined

  let newCode: Code | undefined
  let newTree: SyntaxTree | undefined
  try {
    newCode = extractCode(after)
    newTree = newCode && (await parseCode(newCode))
  } catch {
    // The edit has broken a notebook's JSON, or has nested the code too deeply.
    return true
  }
  // An edit that opens or closes a script has moved code out of sight.
  if (!newTree || newCode?.spans.length !== oldCode.spans.length) return true

  const oldErrors = listErrors(oldTree, before.path)
  const newErrors = listErrors(newTree, after.path)
  // One error may hide or cancel another, as a stray bracket does an open one.
  if (oldErrors.length > 0 && !hasSameBalance(oldTree, newTree)) return true
  const counts = new Map<string, number>()
  for (const error of oldErrors) counts.set(error, (counts.get(error) ?? 0) + 1)
  for (const error of newErrors) counts.set(error, (counts.get(error) ?? 0) - 1)
  return [...counts.values()].some((count) => count < 0)
}

function hasSameBalance(a: SyntaxTree, b: SyntaxTree): boolean {
  return countOpenBrackets(a.parserText, a.language) === countOpenBrackets(b.parserText, b.language)
}

/** Each error in words that do not depend on its position. */
function listErrors(tree: SyntaxTree, path: string): string[] {
  const { babelPlugins, countOtherErrors } = tree.language.validation ?? {}
  const others = Array.from({ length: countOtherErrors?.(tree.parserText) ?? 0 }, () => 'other')
  const parserErrors = tree.findErrorNodes().map(({ kind }) => kind)
  if (!babelPlugins) return [...others, ...parserErrors]

  const sourceType = /\.cjs$/i.test(path) ? 'script' : 'module'
  const messages = others
  let text = tree.parserText
  for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
    const errors = findBabelErrors(text, babelPlugins, { sourceType })
    messages.push(...errors.map(({ message }) => message))
    const [first] = errors
    if (first?.kind !== 'fatal') return messages
    const repaired = blankError(tree, text, first.offset)
    if (repaired === text) break
    text = repaired
  }
  return [...messages, ...parserErrors]
}

/** Blanks the line at an offset, or the top-level statement if the line's brackets do not pair. */
function blankError({ root, language }: SyntaxTree, text: string, offset: number): string {
  const lines = new Lines(text)
  const line = lines.findLine(offset)
  const isWhole = /^[0,]+$/.test(countOpenBrackets(lines.line(line), language))
  const statement = root.children.findLast(({ span }) => span.start <= offset)
  const { start, end } =
    (isWhole && offset < text.trimEnd().length) || !statement
      ? lines.toSpan({ first: line, last: line })
      : statement.span
  return text.slice(0, start).padEnd(end) + text.slice(end)
}

/** How many of each kind of bracket are left open, outside strings and comments. */
function countOpenBrackets(text: string, { tokens }: Language): string {
  const code = text.replace(new RegExp([...tokens.comments, ...tokens.strings].join('|'), 'g'), '')
  const count = (bracket: string): number => code.split(bracket).length
  return ['()', '[]', '{}'].map((pair) => count(pair.charAt(0)) - count(pair.charAt(1))).join()
}
