import type { SyntaxNode } from '../../syntax/node.js'
import { spanContains } from '../../text/lines.js'
import {
  getLeafText,
  isComment,
  isList,
  isString,
  listParts,
  readContent,
  type Content,
} from '../code/parts.js'
import { getSyntax, splitWords } from '../code/syntax.js'
import type { DepthGuard } from '../fault.js'
import { trimSpan, type ParsedSnippet } from './parse-snippet.js'
import { REST, type TemplatePiece } from './template.js'

/** A parsed snippet as plain data, which holds no native tree. */
export type SnippetShape = { family: string } & (
  | { kind: 'hole'; name: string; takes: HoleExtent }
  | { kind: 'leaf'; text: string }
  /** A word that matches in any case. Its text is in lower case. */
  | { kind: 'caseless'; text: string }
  /** A string, name or comment with variables in it. */
  | { kind: 'text'; prefix: string; pieces: TemplatePiece[] }
  | { kind: 'branch'; parts: SnippetShape[]; hasOptionalField?: boolean }
)

/** Among bare tokens, `tokens` is a run without a comma, and `item` one that ends at a comma. */
type HoleExtent = 'one' | 'optional' | 'list' | 'tokens' | 'item'
type Holes = ParsedSnippet['holes']

/** By kind, the field that a variable matches even where the code lacks it. */
const OMISSIBLE_FIELDS = new Map([
  ['class', 'name'],
  ['function_expression', 'name'],
  ['generator_function', 'name'],
  ['for_statement', 'increment'],
])

export function createShape(
  { root, holes }: ParsedSnippet,
  depth: DepthGuard,
  line: number,
): SnippetShape {
  const syntax = getSyntax(root.language)
  const convert = (node: SyntaxNode): SnippetShape => {
    const family = syntax.getFamily(node.kind)
    const inside = holes.filter((hole) => spanContains(node.span, hole))
    const whole = inside.find((hole) => fillsNode(hole, node))
    if (whole) {
      return { kind: 'hole', family, name: whole.name, takes: whole.name === REST ? 'list' : 'one' }
    }
    if (splitWords(syntax.facts.caseless).includes(node.kind)) {
      return { kind: 'caseless', family, text: node.text.toLowerCase() }
    }
    const text = getLeafText(node)
    if (text === undefined ? isTemplateText(node, inside) : inside.length > 0) {
      const content = readLeafContent(node)
      return { kind: 'text', family, prefix: content.prefix, pieces: splitContent(content, inside) }
    }
    if (text !== undefined) return { kind: 'leaf', family, text }
    const parts = depth.descend(line, () => convertParts(node, inside))
    const field = syntax.facts.optionalFields?.[node.kind]
    return {
      kind: 'branch',
      family,
      parts,
      ...(field && node.field(field) && { hasOptionalField: true }),
    }
  }
  const convertParts = (node: SyntaxNode, inside: Holes): SnippetShape[] => {
    if (syntax.tokenLists.has(node.kind)) return widenAmongTokens(listParts(node).map(convert))
    return listParts(node).flatMap((part, index): SnippetShape[] => {
      // A placeholder may be several parts, as the `e: E` of Kotlin's `catch` is.
      const wider = inside.find(
        (hole) => spanContains(hole, part.span) && !spanContains(part.span, hole),
      )
      if (!wider) return [widenPart(convert(part), index, node)]
      const isFirst = wider.start === part.span.start
      return isFirst ? [{ kind: 'hole', family: part.kind, name: wider.name, takes: 'list' }] : []
    })
  }
  return convert(root)
}

/** A variable that is all of a list without brackets stands for the items, not for the list. */
function fillsNode(hole: Holes[number], node: SyntaxNode): boolean {
  const { start, end } = trimSpan(node)
  if (hole.start !== start || (isList(node) && node.children[0]?.named)) return false
  const hasSemicolon = node.kind === 'expression_statement' && node.text.endsWith(';')
  return hole.end === end || (hasSemicolon && hole.end === end - 1)
}

/** A variable amid the text of a template takes any substitutions there too. */
function isTemplateText(node: SyntaxNode, [hole]: Holes): boolean {
  if (node.kind !== 'template_string' || !hole) return false
  const isAlone = hole.end - hole.start === node.text.length - 2
  return !isAlone && node.children.every(({ kind }) => kind !== 'template_substitution')
}

/** The text of a leaf that a snippet's variables can take parts of. */
export function readLeafContent(node: SyntaxNode): Content {
  if (isString(node) || node.kind === 'template_string') return readContent(node)
  const { text, start } = isComment(node) ? readContent(node) : { ...node.span, text: node.text }
  return { prefix: '', text: text.trim(), start: start + text.length - text.trimStart().length }
}

function splitContent({ text, start }: Content, holes: Holes): TemplatePiece[] {
  const pieces: TemplatePiece[] = []
  let at = 0
  for (const hole of holes) {
    pieces.push(text.slice(at, hole.start - start), { name: hole.name })
    at = hole.end - start
  }
  return [...pieces, text.slice(at)].filter((piece) => piece !== '')
}

/** Lets a part match more, according to where it stands. */
function widenPart(shape: SnippetShape, index: number, owner: SyntaxNode): SnippetShape {
  const part = listParts(owner)[index]
  if (owner.kind === 'arrow_function' && owner.field('parameter') === part) {
    const parameter: SnippetShape =
      shape.kind === 'hole'
        ? { ...shape, takes: 'list' }
        : { kind: 'branch', family: 'required_parameter', parts: [shape] }
    return { kind: 'branch', family: 'formal_parameters', parts: [parameter] }
  }
  if (shape.kind !== 'hole' || shape.takes !== 'one') return shape
  if (isWholeList(index, owner)) return { ...shape, takes: 'list' }
  const field = OMISSIBLE_FIELDS.get(owner.kind)
  return field && owner.field(field) === part ? { ...shape, takes: 'optional' } : shape
}

function isWholeList(index: number, owner: SyntaxNode): boolean {
  const parts = listParts(owner)
  if (isList(owner)) return parts.length === 1
  const [before, after] = getSyntax(owner.language).facts.innerLists?.[owner.kind] ?? []
  const next = parts[index + 1]
  const isFirst = splitWords(before).includes(parts[index - 1]?.kind ?? '')
  return isFirst && (!next || splitWords(after).includes(next.kind))
}

/** The arguments of a macro are not parsed, so only their commas tell where each one ends. */
function widenAmongTokens(shapes: readonly SnippetShape[]): SnippetShape[] {
  const isComma = (at: number): boolean => shapes[at]?.family === ','
  const isRest = (at: number): boolean => {
    const shape = shapes[at]
    return shape?.kind === 'hole' && shape.name === REST
  }
  return shapes.flatMap((shape, at): SnippetShape[] => {
    // `$...` may take nothing, and then has no comma beside it.
    const isBeforeLastRest = isRest(at + 1) && at + 2 === shapes.length
    if (isComma(at)) return isRest(at - 1) || isBeforeLastRest ? [] : [shape]
    if (shape.kind !== 'hole' || shape.takes === 'list') return [shape]
    if (shapes.length === 1) return [{ ...shape, takes: 'list' }]
    const isItem = (at === 0 || isComma(at - 1)) && (at === shapes.length - 1 || isComma(at + 1))
    return [{ ...shape, takes: isItem ? 'item' : 'tokens' }]
  })
}

/** Words that any matching code must hold. */
export function listSnippetWords(shape: SnippetShape): string[] {
  if (shape.kind === 'hole' || shape.kind === 'caseless') return []
  if (shape.kind === 'branch') return shape.parts.flatMap(listSnippetWords)
  const texts = shape.kind === 'leaf' ? [shape.text] : shape.pieces
  return texts
    .filter((text) => typeof text === 'string')
    .filter((text) => /^[^\s'"\\]+$/.test(text))
}
