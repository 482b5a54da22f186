import { extractCode } from '../../languages/code.js'
import { FactsBuilder } from '../facts-builder.js'
import type { ModuleFacts } from '../facts.js'
import type { FoundFile } from '../module-system.js'
import { readProgram } from './statements.js'
import { parseScript } from './parse-script.js'

// Babel is used here and not the tree of `file.parse()`: this walk visits every node, and each
// node of that tree costs several calls into native code.
export function extractScriptFacts({ file, isDependency }: FoundFile): ModuleFacts | undefined {
  const code = extractCode(file)
  const ast = code && parseScript(code.text, file.path)
  if (!ast) return undefined
  const builder = new FactsBuilder(code.text)
  for (const { start, end } of ast.comments ?? []) builder.addComment(start ?? 0, end ?? 0)
  readProgram(builder, ast.program)
  const facts = builder.finish(false)
  return isDependency ? { ...facts, uses: [] } : facts
}
