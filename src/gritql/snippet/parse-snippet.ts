import type { Language } from '../../languages/language.js'
import { LANGUAGES } from '../../languages/languages.js'
import type { SnippetContext } from '../../languages/patterns/pattern-facts.js'
import type { SyntaxNode } from '../../syntax/node.js'
import { loadSnippetParser } from '../../syntax/parse.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { type Span, spanContains } from '../../text/lines.js'
import { isStringContent, listParts } from '../code/parts.js'
import { getSyntax, splitWords, type PatternSyntax } from '../code/syntax.js'
import {
  chooseByHints,
  chooseRestStatements,
  searchPlaceholders,
  type PlaceholderChoice,
} from './placeholders.js'
import type { TemplatePiece } from './template.js'

/** One way to parse a snippet. */
export interface ParsedSnippet {
  root: SyntaxNode
  /** Where each variable stands in the parsed text. */
  holes: (Span & { name: string })[]
}

type Pieces = readonly TemplatePiece[]
type Parse = (text: string) => SyntaxTree

/** A language lists its contexts with the likeliest first, and placeholders are tried in this many. */
const COMMON_CONTEXTS = 10
/** New code is read in this many: as a statement, an expression or a type. */
const REPLACEMENT_CONTEXTS = 3
const NAMES_ONLY: PlaceholderChoice = new Map()

/** Parses the snippets of one family of languages. */
export class SnippetParser {
  static async load(language: Language): Promise<SnippetParser> {
    const family = LANGUAGES.filter(({ family }) => family === language.family)
    const byGrammar = new Map(family.map((member) => [member.grammar?.name, member]))
    // TSX comes last in its family, and is the grammar that reads most snippets.
    const parsers = await Promise.all([...byGrammar.values()].reverse().map(loadSnippetParser))
    return new SnippetParser(getSyntax(language), parsers)
  }

  private constructor(
    readonly syntax: PatternSyntax,
    readonly parsers: readonly Parse[],
  ) {}

  /**
   * Every way to parse the snippet without error. A search gets only the usual meanings, where there
   * are any: `$a[$i]` is an expression, though it can be a type.
   */
  parsePattern(pieces: Pieces, isSearch: boolean): ParsedSnippet[] {
    const { placeholders } = this.syntax.facts
    const parseWith = (...choices: PlaceholderChoice[]): ParsedSnippet[] | undefined => {
      const found = this.#parseEverywhere(pieces, choices, isSearch)
      return found.length > 0 ? found : undefined
    }
    const hinted = chooseByHints(pieces, placeholders)
    const countErrors = (choice: PlaceholderChoice): number => this.#countErrors(pieces, choice)
    return (
      parseWith(NAMES_ONLY, ...(hinted.size > 0 ? [hinted] : [])) ??
      parseWith(chooseRestStatements(pieces, placeholders, hinted)) ??
      parseWith(searchPlaceholders(pieces, placeholders, countErrors)) ??
      []
    )
  }

  /** The one meaning of new code. An expression goes first, so that `{ a }` is an object. */
  parseReplacement(pieces: Pieces): ParsedSnippet | undefined {
    const { contexts, placeholders } = this.syntax.facts
    const isExpression = ({ code, usual }: SnippetContext): number => {
      return Number(usual === '*' && code.includes('(…'))
    }
    const likeliest = contexts
      .slice(0, REPLACEMENT_CONTEXTS)
      .sort((a, b) => isExpression(b) - isExpression(a))
    for (const choice of [NAMES_ONLY, chooseByHints(pieces, placeholders)]) {
      for (const context of likeliest) {
        const parsed = this.#parseInContext(context, pieces, choice)
        if (parsed) return parsed
      }
    }
    return this.parseStatements(pieces)
  }

  /** The node that holds the snippet, if that is several statements. */
  parseStatements(pieces: Pieces): ParsedSnippet | undefined {
    for (const context of this.syntax.facts.contexts.filter(({ usual }) => usual === '*')) {
      const { text, span, holes } = this.#assemble(context, pieces, NAMES_ONLY)
      const tree = this.#parseCleanly(text)
      let root = tree?.root
      for (let inner = root; inner; inner = findChildAround(inner, span)) root = inner
      if (root && this.syntax.blocks.has(root.kind)) return { root, holes }
    }
    return undefined
  }

  #parseEverywhere(
    pieces: Pieces,
    choices: PlaceholderChoice[],
    isSearch: boolean,
  ): ParsedSnippet[] {
    const parseAll = (contexts: readonly SnippetContext[]): [SnippetContext, ParsedSnippet][] => {
      return choices.flatMap((choice) => {
        return contexts.flatMap((context): [SnippetContext, ParsedSnippet][] => {
          const parsed = this.#parseInContext(context, pieces, choice)
          return parsed ? [[context, parsed]] : []
        })
      })
    }
    const { contexts } = this.syntax.facts
    const likely = parseAll(contexts.filter(({ usual, also }) => usual ?? also))
    // `key: value` also parses as a label, which is seldom meant.
    const hasUsual = likely.some(([{ usual }, { root }]) => {
      return isListed(usual, root) && root.kind !== 'labeled_statement'
    })
    const kept =
      isSearch && hasUsual
        ? likely.filter(([{ usual, also }, { root }]) => isListed(usual ?? also, root))
        : [...likely, ...parseAll(contexts.filter(({ usual, also }) => !(usual ?? also)))]
    return kept.map(([, parsed]) => parsed)
  }

  #parseInContext(
    context: SnippetContext,
    pieces: Pieces,
    choice: PlaceholderChoice,
  ): ParsedSnippet | undefined {
    const { text, span, holes } = this.#assemble(context, pieces, choice)
    const tree = this.#parseCleanly(text)
    const root = tree && this.#findRoot(tree, span)
    return root && { root, holes }
  }

  /** The one node that the snippet is, if it is one. */
  #findRoot(tree: SyntaxTree, whole: Span): SyntaxNode | undefined {
    const { text } = tree
    const span = trimComments(text, whole, tree.comments)
    // A statement holds the semicolon that the context adds.
    const end = text[whole.end] === ';' ? whole.end + 1 : span.end
    const root =
      findInnermost(tree.root, span) ??
      findInnermost(tree.root, { ...span, end }) ??
      findMember(tree.root, span, text)
    return root && root !== tree.root && !this.#isSeveralStatements(root) ? root : undefined
  }

  #isSeveralStatements(node: SyntaxNode): boolean {
    const { blocks, lists } = this.syntax
    return blocks.has(node.kind) && lists.has(node.kind) && node.children[0]?.named === true
  }

  #parseCleanly(text: string): SyntaxTree | undefined {
    // The grammars of a family differ only in what `<` starts: a type assertion or an element.
    for (const parse of text.includes('<') ? this.parsers : this.parsers.slice(0, 1)) {
      const tree = parse(text)
      if (tree.findErrorNodes().length === 0 && !this.#takesKeywordForName(tree)) return tree
    }
    return undefined
  }

  /** Kotlin's grammar reads `data class A(b)` as a call of an infix function named `class`. */
  #takesKeywordForName(tree: SyntaxTree): boolean {
    const keywords = splitWords(this.syntax.facts.keywords)
    if (keywords.length === 0) return false
    const names = [...this.syntax.names].flatMap((kind) => tree.findByKind(kind))
    // `A::class` is valid.
    return names.some(
      ({ text, span }) => keywords.includes(text) && tree.text[span.start - 1] !== ':',
    )
  }

  #countErrors(pieces: Pieces, choice: PlaceholderChoice): number {
    const [parse] = this.parsers
    const counts = this.syntax.facts.contexts.slice(0, COMMON_CONTEXTS).map((context) => {
      const { text, span } = this.#assemble(context, pieces, choice)
      const tree = parse?.(text)
      const errors = tree?.findErrorNodes() ?? []
      if (errors.length === 0) return tree && this.#findRoot(tree, span) ? 0 : Infinity
      return errors.reduce((sum, error) => sum + 1 + error.text.length, 0)
    })
    return Math.min(...counts)
  }

  #assemble(
    context: SnippetContext,
    pieces: Pieces,
    choice: PlaceholderChoice,
  ): { text: string; span: Span; holes: ParsedSnippet['holes'] } {
    const [before = '', after = ''] = context.code.split('…')
    const holes: ParsedSnippet['holes'] = []
    let text = before
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        text += piece
        continue
      }
      const code = choice.get(piece) ?? this.syntax.facts.placeholders.name
      const start = text.length + code.search(/\S/)
      holes.push({ name: piece.name, start, end: start + code.trim().length })
      text += code
    }
    return { text: text + after, span: { start: before.length, end: text.length }, holes }
  }
}

function isListed(kinds: string | undefined, { kind }: SyntaxNode): boolean {
  return kinds === '*' || splitWords(kinds).includes(kind)
}

/** The span without the blanks and comments at each end. A comment that is all of it stays. */
function trimComments(text: string, { start, end }: Span, comments: readonly SyntaxNode[]): Span {
  let code = text
  for (const { span } of comments) {
    code = code.slice(0, span.start).padEnd(span.end) + code.slice(span.end)
  }
  const own = (code.slice(start, end).trim() === '' ? text : code).slice(start, end)
  return { start: end - own.trimStart().length, end: start + own.trimEnd().length }
}

function findChildAround(node: SyntaxNode, span: Span): SyntaxNode | undefined {
  return node.children.find((child) => child.named && spanContains(child.span, span))
}

/** The span of a node without the blanks that some grammars count to it. */
export function trimSpan({ text, span }: SyntaxNode): Span {
  return { start: span.end - text.trimStart().length, end: span.start + text.trimEnd().length }
}

/** The innermost named node with exactly this span. */
function findInnermost(root: SyntaxNode, span: Span): SyntaxNode | undefined {
  let found: SyntaxNode | undefined
  for (let node: SyntaxNode | undefined = root; node; node = findChildAround(node, span)) {
    const { start, end } = trimSpan(node)
    if (start === span.start && end === span.end) found = node
  }
  return found
}

/** Where a variable stands in new code: its own node, or the text of the string that holds it. */
export function findSlot(root: SyntaxNode, hole: Span): SyntaxNode | undefined {
  for (let node: SyntaxNode | undefined = root; node; node = findChildAround(node, hole)) {
    if (spanContains(hole, node.span)) return findInnermost(node, hole)
    if (isStringContent(node)) return node
  }
  return undefined
}

/** The `;` or `,` after a member of a class, interface or object is not part of its node. */
function findMember(root: SyntaxNode, { start, end }: Span, text: string): SyntaxNode | undefined {
  if (!/[;,]/.test(text.charAt(end - 1))) return undefined
  const member = findInnermost(root, { start, end: text.slice(0, end - 1).trimEnd().length })
  return member && listParts(member).length > 0 ? member : undefined
}
