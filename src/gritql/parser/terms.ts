import { createInvalidError, createUnsupportedError } from '../fault.js'
import { ANONYMOUS, MODIFIERS, type GritCall, type Condition, type GritTerm } from './ast.js'
import { parseCondition, readTest } from './conditions.js'
import type { GritToken, TokenStream } from './tokens.js'

const ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
])

const TERM_READERS = { readTerm, readOperand }

export function readCondition(tokens: TokenStream): Condition {
  return parseCondition(tokens, TERM_READERS)
}

/** A prefix such as `contains` takes all that follows it, `as`, `=>` and `where` included. */
export function readTerm(tokens: TokenStream): GritTerm {
  return tokens.depth.descend(tokens.peek().line, () => {
    let term = readOperand(tokens)
    for (;;) {
      const { line } = tokens.peek()
      if (tokens.accept('as')) {
        const variable: GritTerm = { kind: 'variable', line, name: readVariable(tokens) }
        term = { kind: 'and', line, terms: [term, variable] }
      } else if (tokens.accept('=>')) {
        term = { kind: 'rewrite', line, term, replacement: readOperand(tokens) }
      } else if (tokens.accept('where')) {
        term = { kind: 'where', line, term, condition: readCondition(tokens) }
      } else if (tokens.sees('limit') || tokens.sees('+=')) {
        throw createUnsupportedError(line, tokens.next().text)
      } else return term
    }
  })
}

/** A term without `as`, `=>` or `where`. */
function readOperand(tokens: TokenStream): GritTerm {
  let term = readPrimary(tokens)
  for (;;) {
    const { line, text } = tokens.peek()
    let construct: string
    if (['+', '-', '*', '/', '%'].includes(text)) {
      tokens.next()
      readPrimary(tokens)
      construct = 'arithmetic'
    } else if (text === '[' && term.kind === 'variable') {
      readPrimary(tokens)
      construct = 'list indexes'
    } else if (text === '.' && ['variable', 'unsupported'].includes(term.kind)) {
      tokens.next()
      if (!['name', 'variable'].includes(tokens.peek().kind))
        throw tokens.createUnexpectedError('a key')
      tokens.next()
      construct = 'maps'
    } else return term
    term = { kind: 'unsupported', line, construct }
  }
}

function readVariable(tokens: TokenStream): string {
  return tokens.expectKind('variable', 'a variable such as $name').slice(1)
}

export function readVariables(tokens: TokenStream): string[] {
  return tokens.list('(', ')', () => readVariable(tokens))
}

function readPrimary(tokens: TokenStream): GritTerm {
  const { line } = tokens.peek()
  if (tokens.sees('[')) {
    return { kind: 'list', line, items: tokens.list('[', ']', () => readItem(tokens)) }
  }
  if (tokens.sees('{') && (tokens.sees(':', 2) || tokens.sees('}', 1))) {
    tokens.list('{', '}', () => [tokens.next(), tokens.expect(':'), readTerm(tokens)])
    return { kind: 'unsupported', line, construct: 'maps' }
  }
  const token = tokens.next()
  switch (token.kind) {
    case 'quoted':
      return readQuoted(tokens, token)
    case 'number':
      return { kind: 'number', line, value: Number(token.text) }
    case 'variable':
      return { kind: 'variable', line, name: token.text.slice(1) }
    case 'name':
      return readNamed(tokens, token)
    case 'symbol':
    case 'end':
      return readAfterSymbol(tokens, token)
  }
}

function readAfterSymbol(tokens: TokenStream, token: GritToken): GritTerm {
  const { line, text } = token
  if (text === '.') return { kind: 'nothing', line }
  if (text === '!') return { kind: 'not', line, term: readTerm(tokens) }
  if (text === '-') {
    return { kind: 'number', line, value: -Number(tokens.expectKind('number', 'a number')) }
  }
  if (text !== '(') throw tokens.createUnexpectedError('a pattern', token)
  const term = readTerm(tokens)
  tokens.expect(')')
  return term
}

function readQuoted(tokens: TokenStream, { text, line }: GritToken): GritTerm {
  const opening = text.slice(0, text.search(/["`]/) + 1)
  const source = text.slice(opening.length, -1)
  if (opening === '"') {
    const unescaped = source.replace(/\\([^])/g, (_, next: string) => ESCAPES.get(next) ?? next)
    return { kind: 'string', line, text: unescaped }
  }
  if (opening === 'r"' || opening === 'r`') {
    const captures = tokens.sees('(') ? readVariables(tokens) : []
    return opening === 'r`' && /\$[A-Za-z_[]/.test(source)
      ? { kind: 'unsupported', line, construct: 'variables in a regular expression' }
      : { kind: 'regex', line, source, captures }
  }
  const code = opening === 'js"' ? source.replace(/\\[^]/g, (s) => (s === '\\"' ? '"' : s)) : source
  return { kind: 'snippet', line, source: code, raw: opening.startsWith('raw') }
}

function readNamed(tokens: TokenStream, token: GritToken): GritTerm {
  const { line, text } = token
  // `not()` is the node of the ! operator, as `true()` is that of the literal.
  if (tokens.sees('(') && tokens.sees(')', 1) && text !== 'bubble') return readCall(tokens, token)
  // `if(condition = …)` is a node of Ruby's grammar.
  const hasField = tokens.sees('(') && tokens.peek(1).kind === 'name' && tokens.sees('=', 2)
  if (hasField) return readCall(tokens, token)
  const modifier = MODIFIERS.find((name) => name === text)
  if (modifier) return { kind: modifier, line, term: readBody(tokens) }
  switch (text) {
    case 'and':
    case 'or':
    case 'orelse':
    case 'any': {
      const terms = tokens.list('{', '}', () => readStep(tokens))
      if (terms.length === 0)
        throw createInvalidError(line, `"${text}" is empty; put a pattern in it.`)
      return { kind: text === 'orelse' ? 'or' : text, line, terms }
    }
    case 'contains':
    case 'within': {
      const term = readBody(tokens)
      const until = tokens.accept('until') ? readBody(tokens) : undefined
      return { kind: text, line, term, until }
    }
    case 'bubble': {
      const shares = tokens.sees('(') && (tokens.peek(1).kind === 'variable' || tokens.sees(')', 1))
      const shared = shares ? readVariables(tokens) : []
      return { kind: 'bubble', line, shared, term: readBody(tokens) }
    }
    case 'if': {
      const condition = readTest(tokens, TERM_READERS)
      const then = readBody(tokens)
      const otherwise = tokens.accept('else') ? readBody(tokens) : undefined
      return { kind: 'if', line, condition, then, otherwise }
    }
    case 'true':
    case 'false':
      return { kind: 'string', line, text }
    case 'undefined':
      return { kind: 'undefined', line }
    case 'multifile':
    case 'sequential':
    case 'like':
      throw createUnsupportedError(line, text)
    case 'where':
    case 'as':
    case 'until':
    case 'else':
      throw tokens.createUnexpectedError('a pattern', token)
    default:
      return readCall(tokens, token)
  }
}

function readCall(tokens: TokenStream, { line, text }: GritToken): GritCall {
  const readArgument = (): GritCall['args'][number] => {
    const named = tokens.peek().kind === 'name' && tokens.sees('=', 1)
    const name = named ? tokens.next().text : undefined
    if (named) tokens.next()
    return { name, term: readTerm(tokens) }
  }
  const args = tokens.sees('(') ? tokens.list('(', ')', readArgument) : []
  return { kind: 'call', line, name: text, args }
}

/** What a prefix applies to: a term, or terms in braces that must all match. */
function readBody(tokens: TokenStream): GritTerm {
  return tokens.sees('{') ? readBlock(tokens) : readTerm(tokens)
}

export function readBlock(tokens: TokenStream): GritTerm {
  const { line } = tokens.peek()
  const terms = tokens.list('{', '}', () => readStep(tokens))
  const [first] = terms
  if (!first) throw createInvalidError(line, 'These braces are empty; put a pattern in them.')
  return terms.length === 1 ? first : { kind: 'and', line, terms }
}

/** Among patterns in braces, an assignment is a pattern that always matches. */
function readStep(tokens: TokenStream): GritTerm {
  const { kind, line } = tokens.peek()
  if (kind !== 'variable' || !tokens.sees('=', 1)) return readTerm(tokens)
  const term: GritTerm = { kind: 'variable', line, name: ANONYMOUS }
  return { kind: 'where', line, term, condition: readCondition(tokens) }
}

function readItem(tokens: TokenStream): GritTerm {
  const { line } = tokens.peek()
  if (!tokens.accept('...') && !tokens.accept('$...')) return readTerm(tokens)
  if (tokens.sees(',') || tokens.sees(']')) return { kind: 'rest', line }
  throw createUnsupportedError(line, 'a pattern after "..."')
}
