import { MARKUP_COMMENT } from '../languages/tokens.js'
import type { Span } from '../text/lines.js'
import { listMembers } from './bodies.js'
import { passesFilter } from './signatures.js'
import type { SyntaxTree } from './tree.js'

export { findHeads, splitDeclarations } from './declarations.js'
export { findSyntaxErrors } from './errors.js'
export { listSignatures } from './signatures.js'

/** Real comments, in order: not lookalikes in strings, templates, regular expressions or JSX. */
export function findComments(tree: SyntaxTree): Span[] {
  const comments = tree.comments.map(({ span }) => ({ ...span }))
  const markup = tree.language.kinds.markup?.flatMap((kind) => tree.findByKind(kind)) ?? []
  for (const { text, span } of markup) {
    for (const { 0: comment, index } of text.matchAll(new RegExp(MARKUP_COMMENT, 'g'))) {
      comments.push({ start: span.start + index, end: span.start + index + comment.length })
    }
  }
  return comments.sort((a, b) => a.start - b.start)
}

/** The top-level import statements. */
export function findImports({ root, language }: SyntaxTree): Span[] {
  const imports = listMembers(root, language.kinds).filter((it) =>
    passesFilter(it, language.imports),
  )
  return imports.map(({ span }) => ({ ...span }))
}
