import { findLanguage, LANGUAGES } from '../../languages/languages.js'
import { findNearestName } from '../../text/nearest.js'
import { createInvalidError, quoteExcerpt, createUnsupportedError } from '../fault.js'
import { ANONYMOUS, type GritDefinition, type GritProgram, type GritTerm } from './ast.js'
import { readBlock, readCondition, readTerm, readVariables } from './terms.js'
import { TokenStream } from './tokens.js'

const MAX_LENGTH = 100_000
/** Grit's other target languages. Its `vue` is the styles of a component. */
const OTHER_LANGUAGES = `c cpp css elixir grit hcl html json markdown nix sol solidity sql toml vue
  yaml`.split(/\s+/)

export function parseProgram(source: string): GritProgram {
  if (source.length > MAX_LENGTH) {
    throw createInvalidError(
      1,
      'The pattern is longer than 100,000 characters; split it among rules.',
    )
  }
  const tokens = new TokenStream(source)
  readHeaders(tokens)
  const definitions = readDefinitions(tokens)
  if (tokens.peek().kind === 'end') {
    throw createInvalidError(
      tokens.peek().line,
      'There is no pattern to match; write or call one here.',
    )
  }
  const main = readTerm(tokens)
  tokens.accept(',')
  definitions.push(...readDefinitions(tokens))
  if (tokens.peek().kind !== 'end') {
    throw tokens.createUnexpectedError('the end of the pattern (join several with "or { … }")')
  }
  return { definitions, main }
}

export function parseDefinitions(source: string): GritDefinition[] {
  return readDefinitions(new TokenStream(source))
}

function readHeaders(tokens: TokenStream): void {
  for (;;) {
    const { line } = tokens.peek()
    if (tokens.accept('engine')) tokens.expectKind('name', 'an engine such as marzano(0.1)')
    else if (tokens.accept('language')) checkLanguage(tokens.expectKind('name', '"js"'), line)
    else return
    if (tokens.sees('(') && tokens.peek().line === line) tokens.list('(', ')', () => tokens.next())
    tokens.accept(';')
  }
}

function checkLanguage(name: string, line: number): void {
  const lowered = name.toLowerCase()
  if (lowered === 'universal' || findLanguage(lowered)) return
  if (OTHER_LANGUAGES.includes(lowered)) throw createUnsupportedError(line, `language ${name}`)
  const guess = findNearestName(name, ['js', ...LANGUAGES.map((it) => it.name), ...OTHER_LANGUAGES])
  throw createInvalidError(
    line,
    `${quoteExcerpt(name)} is not a language; did you mean "${guess}"?`,
  )
}

function readDefinitions(tokens: TokenStream): GritDefinition[] {
  const definitions: GritDefinition[] = []
  for (;;) {
    tokens.accept('private')
    const { line, text: kind } = tokens.peek()
    if (kind === 'function' && tokens.peek(1).kind === 'name' && tokens.sees('(', 2)) {
      if (tokens.sees('where', 1)) return definitions
      throw createUnsupportedError(line, 'function definitions')
    }
    if (kind !== 'pattern' && kind !== 'predicate') return definitions
    tokens.next()
    const name = tokens.expectKind('name', `a name for the ${kind}`)
    const parameters = readVariables(tokens)
    readHeaders(tokens)
    if (!tokens.sees('{')) throw tokens.createUnexpectedError('"{"')
    const anything: GritTerm = { kind: 'variable', line, name: ANONYMOUS }
    const body: GritTerm =
      kind === 'pattern'
        ? readBlock(tokens)
        : { kind: 'where', line, term: anything, condition: readCondition(tokens) }
    definitions.push({ kind, line, name, parameters, body })
  }
}
