import { parse, type ParserPlugin } from '@babel/parser'
import type { File } from '@babel/types'
import { extractCode } from '../../languages/code.js'
import { FactsBuilder } from '../facts-builder.js'
import type { ModuleFacts } from '../facts.js'
import type { FoundFile } from '../module-system.js'
import { readProgram } from './statements.js'
import { isDeclarationFile } from './modules.js'

// Babel is used here and not the tree of `file.parse()`: this walk visits every node, and each
// node of that tree costs several calls into native code.
export function extractFacts({ file, isDependency }: FoundFile): ModuleFacts | undefined {
  const code = extractCode(file)
  const ast = code && parseScript(code.text, file.path)
  if (!ast) return undefined
  const builder = new FactsBuilder(code.text)
  for (const { start, end } of ast.comments ?? []) builder.addComment(start ?? 0, end ?? 0)
  readProgram(builder, ast.program)
  const facts = builder.finish(false)
  return isDependency ? { ...facts, uses: [] } : facts
}

function parseScript(text: string, path: string): File | undefined {
  const typescript: ParserPlugin = ['typescript', { dts: isDeclarationFile(path) }]
  const dialects: ParserPlugin[][] = /\.[cm]?ts$/.test(path)
    ? [[typescript]]
    : [[typescript, 'jsx'], [typescript], ['flow', 'jsx']]
  for (const plugins of dialects) {
    try {
      return parse(text, {
        sourceType: 'module',
        plugins: [...plugins, 'decorators-legacy', 'decoratorAutoAccessors'],
        errorRecovery: true,
        attachComment: false,
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        createImportExpressions: true,
      })
    } catch {
      // The next dialect may read it.
    }
  }
  return undefined
}
