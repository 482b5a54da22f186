import type { Language, NodeKinds, StatementFilter } from '../languages/language.js'
import { findBody, findContainerNode, listMembers } from './bodies.js'
import type { SyntaxNode } from './node.js'
import type { SyntaxTree } from './tree.js'

// A signature is one line of a project's outline, which has to fit many files into one request.
const MAX_LENGTH = 200
// Text that is nested deeper than this lies beyond the end of the line.
const MAX_DEPTH = 20

/** A line for each import, export and type, without the bodies of functions. */
export function listSignatures({ root, language }: SyntaxTree): string[] {
  return listOutlined(root, language).map((statement) => {
    const text = abridge(statement, language.kinds, 0)
    const line = text.replace(/\s+/g, ' ').trim().replace(/ ?;$/, '')
    if (line.length <= MAX_LENGTH) return line
    // What an import names matters less than where it comes from.
    const source = statement.field('source')?.text.slice(0, MAX_LENGTH / 2)
    const tail = source ? `… from ${source}` : '…'
    return line.slice(0, MAX_LENGTH - tail.length).replace(/[\ud800-\udbff]$/, '') + tail
  })
}

export function passesFilter(statement: SyntaxNode, { kinds, pattern }: StatementFilter): boolean {
  return kinds.includes(statement.kind) || (pattern?.test(statement.text) ?? false)
}

function listOutlined(parent: SyntaxNode, language: Language): SyntaxNode[] {
  const { kinds, imports, signatures } = language
  return listMembers(parent, kinds).flatMap((statement) => {
    if (!passesFilter(statement, imports) && !passesFilter(statement, signatures)) return []
    const container = signatures.includesMembers ? findContainerNode(statement, kinds) : undefined
    return container ? [statement, ...listOutlined(container.body, language)] : statement
  })
}

/** The node's text, less its comments and bodies. It stops once it has more than fits a line. */
function abridge(node: SyntaxNode, kinds: NodeKinds, depth: number): string {
  const { kind, text, span } = node
  if (kinds.comments.includes(kind) || kinds.decorators?.includes(kind)) return ''
  const hasBody = kinds.containers.includes(kind) || kinds.functions.includes(kind)
  const isPlain = !hasBody && !/[{/@#\n]|=>/.test(text)
  if (isPlain || kind.includes('string') || depth > MAX_DEPTH) return text
  const body = hasBody ? findBody(node, kinds) : undefined
  let result = ''
  let at = 0
  for (const child of node.children) {
    result += text.slice(at, child.span.start - span.start).replace(/\s+/g, ' ')
    if (child === body) return result.trimEnd().endsWith('=>') ? `${result}…` : result.trimEnd()
    result += abridge(child, kinds, depth + 1)
    at = child.span.end - span.start
    if (result.length > 4 * MAX_LENGTH) return result
  }
  return result + text.slice(at)
}
