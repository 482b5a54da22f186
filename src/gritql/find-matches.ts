import type { Code } from '../languages/code.js'
import type { SyntaxTree } from '../syntax/tree.js'
import { parseMacroArguments } from './code/macros.js'
import { loadPattern } from './compile.js'
import { matchPattern, type Match } from './match.js'
import { IMPOSSIBLE, isMet } from './matching/requirement.js'
import { TokenStream } from './parser/tokens.js'

export type { Match }

/**
 * Gives `undefined` if the pattern has nothing that can match in the code's language. Rejects, with
 * a message for the user, if the grammar is missing or the pattern is too slow for this code.
 */
export async function findMatches(
  gritql: string,
  code: Code,
  getTree: () => Promise<SyntaxTree>,
  path: string,
): Promise<Match[] | undefined> {
  const pattern = await loadPattern(gritql, code.language)
  const { inFile } = pattern.matcher
  if (inFile === IMPOSSIBLE) return undefined
  if (!isMet(inFile, code.text)) return []
  const tree = await getTree()
  await parseMacroArguments(tree)
  return matchPattern(pattern, tree, path)
}

/** Whether the pattern holds an `a => b`. */
export function hasRewrite(gritql: string): boolean {
  const tokens = new TokenStream(gritql)
  while (tokens.peek().kind !== 'end' && !tokens.sees('=>')) tokens.next()
  return tokens.sees('=>')
}
