import type { Span } from '../text/lines.js'
import type { SyntaxTree } from './tree.js'

/** The syntax errors of a file, but not the valid syntax that its grammar lacks. */
export async function findSyntaxErrors(tree: SyntaxTree): Promise<Span[]> {
  const nodes = tree.findErrorNodes()
  if (nodes.length === 0) return []
  const plugins = tree.language.validation?.babelPlugins
  if (!plugins) return nodes.map(({ span }) => ({ ...span }))
  const { findFatalError } = await import('./babel.js')
  const start = findFatalError(tree.parserText, plugins)
  return start === undefined ? [] : [{ start, end: start }]
}
