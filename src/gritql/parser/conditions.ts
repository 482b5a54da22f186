import { createInvalidError, createUnsupportedError } from '../fault.js'
import { ANONYMOUS, COMPARISONS, type Condition, type GritTerm } from './ast.js'
import type { TokenStream } from './tokens.js'

/** Terms hold conditions and conditions hold terms, so the readers of terms are passed in. */
export interface TermReaders {
  readTerm: (tokens: TokenStream) => GritTerm
  readOperand: (tokens: TokenStream) => GritTerm
}

export function parseCondition(tokens: TokenStream, terms: TermReaders): Condition {
  const { line, text, kind } = tokens.peek()
  return tokens.depth.descend(line, (): Condition => {
    const readAll = (): Condition[] => tokens.list('{', '}', () => parseCondition(tokens, terms))
    if (text === '{') return { kind: 'and', line, conditions: readAll() }
    if (text === '(') return readTest(tokens, terms)
    if (text === 'and' || text === 'or' || text === 'any') {
      tokens.next()
      const conditions = readAll()
      if (conditions.length === 0)
        throw createInvalidError(line, `"${text}" is empty; put a condition in it.`)
      return { kind: text, line, conditions }
    }
    if (tokens.accept('!') || tokens.accept('not') || tokens.accept('maybe')) {
      return {
        kind: text === 'maybe' ? text : 'not',
        line,
        condition: parseCondition(tokens, terms),
      }
    }
    if (tokens.accept('true') || tokens.accept('false')) {
      return { kind: 'constant', line, holds: text === 'true' }
    }
    if (tokens.accept('if')) {
      const condition = readTest(tokens, terms)
      const then = parseCondition(tokens, terms)
      const otherwise = tokens.accept('else') ? parseCondition(tokens, terms) : undefined
      return { kind: 'if', line, condition, then, otherwise }
    }
    if (kind === 'end' || (kind === 'symbol' && text !== '[' && text !== '-')) {
      throw tokens.createUnexpectedError('a condition such as $x <: pattern')
    }
    return readRelation(tokens, terms)
  })
}

/** A condition in parentheses. */
export function readTest(tokens: TokenStream, terms: TermReaders): Condition {
  tokens.expect('(')
  const condition = parseCondition(tokens, terms)
  tokens.expect(')')
  return condition
}

function readRelation(tokens: TokenStream, { readTerm, readOperand }: TermReaders): Condition {
  const left = readOperand(tokens)
  const { line } = left
  if (tokens.accept('<:')) return { kind: 'match', line, subject: left, term: readTerm(tokens) }
  const operator = COMPARISONS.find((text) => tokens.accept(text))
  if (operator) return { kind: 'compare', line, operator, left, right: readOperand(tokens) }
  if (left.kind === 'variable' && tokens.accept('=')) {
    return { kind: 'assign', line, name: left.name, value: readOperand(tokens) }
  }
  if (left.kind === 'variable' && tokens.accept('=>')) {
    const term: GritTerm = { kind: 'variable', line, name: ANONYMOUS }
    const rewrite: GritTerm = { kind: 'rewrite', line, term, replacement: readOperand(tokens) }
    return { kind: 'match', line, subject: left, term: rewrite }
  }
  if (tokens.sees('+=')) throw createUnsupportedError(line, '+=')
  if (left.kind === 'unsupported') throw createUnsupportedError(line, left.construct)
  if (left.kind === 'call') return left
  throw tokens.createUnexpectedError('"<:", "==", "!=", "=" or "=>" in this condition')
}
