import type { Code } from '../languages/code.js'
import type { SyntaxTree } from '../syntax/tree.js'
import { compilePattern, type Compiled } from './compile.js'
import { matchPattern, type Match } from './match.js'

export type { Match }

const compiled = new Map<string, Promise<Compiled>>()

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
  if (code.language.family !== 'javascript') return undefined
  const compiling = compiled.get(gritql) ?? compilePattern(gritql)
  compiled.set(gritql, compiling)
  const result = await compiling
  if (result.kind !== 'pattern') throw new Error('The pattern is not supported GritQL.')
  if (result.pattern.matcher.mayMatch?.(code.text) === false) return []
  return matchPattern(result.pattern, await getTree(), path)
}

/** Whether the pattern holds an `a => b`. */
export async function hasRewrite(gritql: string): Promise<boolean> {
  const result = await compilePattern(gritql)
  return result.kind === 'pattern' && result.rewrites
}
