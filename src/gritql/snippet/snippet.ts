import type { SyntaxNode } from '../../syntax/node.js'
import { TOKEN_TEXTS } from '../code/operators.js'
import { listParts } from '../code/parts.js'
import { createWordSet, getSyntax } from '../code/syntax.js'
import { getNode, getText } from '../code/value.js'
import type { DepthGuard } from '../fault.js'
import { joinRequirements } from '../matching/requirement.js'
import { bind, type Matcher, type MatchFunction } from '../matching/state.js'
import { matchParts, matchShape, matchText } from './match-shape.js'
import type { SnippetParser } from './parse-snippet.js'
import { createShape, listSnippetWords, type SnippetShape } from './shape.js'
import { REST, type TemplatePiece } from './template.js'

const TEXTS = createWordSet('string_fragment string_content regex_pattern regex_flags')
/** The kinds that `a, b` has when it is parsed alone. */
const SEQUENCES = createWordSet('sequence_expression expression_list expression_statement')
/** Held against one value, a snippet may be mere words, a path or an operator. */
const PROSE = /^[\p{L}\p{N}\s$_.,:!?'/@#-]+$|^[-+*/%&|^<>=!~?:.]+$/u

export interface Snippet {
  source: string
  pieces: readonly TemplatePiece[]
  line: number
  /** A search finds the usual meanings only. Held against one value, any meaning will do. */
  searching: boolean
}

/** Gives `undefined` for a snippet that is not one piece of code in the parser's language. */
export function compileSnippet(
  snippet: Snippet,
  parser: SnippetParser,
  depth: DepthGuard,
): Matcher | undefined {
  const { source, pieces, line, searching } = snippet
  const [only, ...others] = pieces.filter((piece) => typeof piece !== 'string' || piece.trim())
  if (only === undefined) {
    return { match: (subject, state) => (getText(subject) ? undefined : state) }
  }
  if (typeof only !== 'string' && others.length === 0) {
    const { name } = only
    return {
      match: (subject, state, scope) => (name === REST ? state : bind(name, subject, state, scope)),
    }
  }
  const all = parser.parsePattern(pieces, searching).map((it) => createShape(it, depth, line))
  const shapes = [...new Map(all.map((shape) => [JSON.stringify(shape), shape])).values()]
  const word = source.trim()
  const isToken = parser.syntax.facts.kindTable
    ? TOKEN_TEXTS.has(word)
    : word === 'null' && shapes.every(({ family }) => !family.startsWith('null'))
  if (shapes.length === 0 && !isToken && (searching || !PROSE.test(source))) return undefined
  const match = createSnippetMatch(snippet, shapes)
  if (isToken) return { match, inText: word, inFile: word }
  if (shapes.length === 0 || shapes.some(({ kind }) => kind === 'hole')) return { match }
  const kinds = [...new Set(shapes.flatMap(({ family }) => parser.syntax.listFamilyKinds(family)))]
  const words = shapes.map((shape) => joinRequirements('all', listSnippetWords(shape)))
  const inText = joinRequirements('any', words)
  return { match, kinds, inText, inFile: inText }
}

function createSnippetMatch(
  { pieces, searching }: Snippet,
  shapes: readonly SnippetShape[],
): MatchFunction {
  return (subject, state, scope) => {
    if (subject.kind === 'nodes' && subject.nodes.length > 1) {
      // `a, b` stands for a list of two.
      const list = shapes.find(({ kind, family }) => kind === 'branch' && SEQUENCES.has(family))
      if (list?.kind !== 'branch') return undefined
      return matchParts(list.parts, subject.nodes, subject.owner, state, scope)
    }
    let node = getNode(subject)
    if (!node) {
      if (subject.kind !== 'slice') {
        return matchText(pieces, { kind: 'text', text: getText(subject) }, state, scope)
      }
      // A snippet cannot be told to have blanks at its ends, as the content of a comment has.
      const text = subject.text.trim()
      const trimmed = { ...subject, text, start: subject.start + subject.text.indexOf(text) }
      return matchText(pieces, subject, state, scope) ?? matchText(pieces, trimmed, state, scope)
    }
    const isText = !searching && (shapes.length === 0 || TEXTS.has(node.kind) || isKeyword(node))
    if (isText || TOKEN_TEXTS.has(node.kind) || node.kind === 'null') {
      const slice = { kind: 'slice', text: node.text, start: node.span.start } as const
      const result =
        isText || node.children.length === 0 ? matchText(pieces, slice, state, scope) : undefined
      if (result) return result
    }
    if (searching && node.kind === 'literal_type') return undefined
    while (node) {
      for (const shape of shapes) {
        const result = matchShape(shape, node, state, scope)
        if (result) return result
      }
      node = searching ? undefined : unwrap(node)
    }
    return undefined
  }
}

function isKeyword(node: SyntaxNode): boolean {
  return node.kind.endsWith('modifier') || node.kind === 'optional_chain' || !node.named
}

/** The one node in a node that adds nothing to it, as a statement does to a call. */
function unwrap(node: SyntaxNode): SyntaxNode | undefined {
  if (!getSyntax(node.language).wrappers.has(node.kind)) return undefined
  const inner = listParts(node).filter(({ named }) => named)
  return inner.length === 1 ? inner[0] : undefined
}
