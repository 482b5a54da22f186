import { listItems, getText, type CodePiece, type MatchValue } from '../code/value.js'
import { createInvalidError, createUnsupportedError } from '../fault.js'
import type { GritCall, GritTerm, TermWithKind } from '../parser/ast.js'
import { read, type Evaluate } from '../matching/state.js'
import { findSlot } from '../snippet/parse-snippet.js'
import { dedentSnippet, splitTemplate, type TemplatePiece } from '../snippet/template.js'
import { Variables, type CompileContext } from './context.js'
import { createUnknownNameError } from './library.js'

export const FUNCTIONS = ['length', 'text']

export function compileValue(term: GritTerm, context: CompileContext): Evaluate {
  const createConstant = (value: MatchValue): Evaluate => {
    return () => value
  }
  switch (term.kind) {
    case 'string':
      return createConstant({ kind: 'text', text: term.text })
    case 'number':
      return createConstant({ kind: 'number', value: term.value })
    case 'nothing':
    case 'undefined':
      return createConstant({ kind: 'absent' })
    case 'variable':
      context.variables.read(term.name, term.line, context)
      return (state, scope) => read(term.name, state, scope)
    case 'snippet':
      return compileCode(term, context)
    case 'list': {
      const parts = term.items.map((item) => compileValue(item, context))
      return (state, scope) => {
        const items = parts.flatMap((part) => part(state, scope) ?? [])
        return items.length === parts.length ? { kind: 'list', items } : undefined
      }
    }
    case 'call':
      return compileFunction(term, context)
    case 'unsupported':
      throw createUnsupportedError(term.line, term.construct)
    case 'after':
    case 'before':
      throw createUnsupportedError(term.line, `"${term.kind}" as a value`)
    default:
      throw createInvalidError(
        term.line,
        'Expected a value (a variable, snippet, string, number or list); to test against a pattern, use "<:".',
      )
  }
}

/** The value of an argument that can be read as one, as well as matched as a pattern. */
export function compileConstant(term: GritTerm, context: CompileContext): Evaluate | undefined {
  if (!isValue(term)) return undefined
  return compileValue(term, { ...context, variables: new Variables([]) })
}

function isValue(term: GritTerm): boolean {
  if (term.kind === 'list') return term.items.every(isValue)
  return ['string', 'number', 'snippet', 'variable'].includes(term.kind)
}

export function splitSnippet(
  source: string,
  line: number,
  { compilation }: CompileContext,
): TemplatePiece[] {
  const { parser, style } = compilation
  return splitTemplate(parser.syntax.facts.isIndented ? dedentSnippet(source) : source, line, style)
}

function compileCode(
  { source, line, raw }: TermWithKind<'snippet'>,
  context: CompileContext,
): Evaluate {
  const pieces = splitSnippet(source, line, context)
  const parsed = raw ? undefined : context.compilation.parser.parseReplacement(pieces)
  const holes = parsed?.holes.values()
  const parts = pieces.map((piece) => {
    if (typeof piece === 'string') return piece
    context.variables.read(piece.name, line, context)
    const hole = holes?.next().value
    return { name: piece.name, slot: parsed && hole && findSlot(parsed.root, hole) }
  })
  return (state, scope) => {
    const fillings: CodePiece[] = []
    for (const part of parts) {
      if (typeof part === 'string') fillings.push(part)
      else {
        const value = read(part.name, state, scope)
        if (!value) return undefined
        fillings.push({ value, slot: part.slot })
      }
    }
    return { kind: 'code', pieces: fillings, root: parsed?.root }
  }
}

function compileFunction(call: GritCall, context: CompileContext): Evaluate {
  if (!FUNCTIONS.includes(call.name)) throw createUnknownNameError(call, 'function', FUNCTIONS)
  const [argument, extra] = call.args
  if (!argument || extra)
    throw createInvalidError(call.line, `Give ${call.name}() exactly one argument.`)
  const evaluate = compileValue(argument.term, context)
  return (state, scope) => {
    const value = evaluate(state, scope)
    if (!value) return undefined
    if (call.name === 'text') return { kind: 'text', text: getText(value) }
    const items = value.kind === 'node' ? undefined : listItems(value)
    return { kind: 'number', value: (items ?? [...getText(value)]).length }
  }
}
