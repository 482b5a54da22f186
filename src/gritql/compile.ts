import { describeMissingGrammar } from '../languages/grammars.js'
import type { Language } from '../languages/language.js'
import { javascript } from '../languages/records/javascript.js'
import { compileDefinition } from './compiler/calls.js'
import { Variables, type Compilation } from './compiler/context.js'
import { LIBRARY } from './compiler/library.js'
import { compileTerm } from './compiler/patterns.js'
import {
  createInvalidError,
  DepthGuard,
  PatternError,
  THE_LANGUAGE,
  type PatternFault,
} from './fault.js'
import type { Matcher } from './matching/state.js'
import type { GritDefinition } from './parser/ast.js'
import { parseDefinitions, parseProgram } from './parser/program.js'
import { findDeclaredLanguage } from './pattern-language.js'
import { SnippetParser } from './snippet/parse-snippet.js'
import { chooseVariableStyle } from './snippet/template.js'

/** A pattern, compiled for one family of languages. */
export interface Pattern {
  readonly matcher: Matcher
  readonly uses: Compilation['uses']
  readonly gaps: Compilation['gaps']
}

let library: GritDefinition[] | undefined
const compiled = new Map<string, Map<string, Promise<Pattern>>>()

/** Compiles once for each family. What the language lacks matches nothing, and is no error. */
export function loadPattern(gritql: string, language: Language): Promise<Pattern> {
  const byFamily = compiled.get(gritql) ?? new Map<string, Promise<Pattern>>()
  let pattern = byFamily.get(language.family)
  if (pattern) return pattern
  pattern = compileProgram(gritql, language)
  compiled.set(gritql, byFamily.set(language.family, pattern))
  // A grammar that is missing now may be installed later.
  pattern.catch(() => byFamily.delete(language.family))
  return pattern
}

/**
 * Finds the first fault of a pattern that serves these languages. A node or a snippet is at fault
 * only if all of them lack it, which cannot be told while one has no grammar.
 */
export async function findPatternFault(
  gritql: string,
  languages: readonly Language[],
): Promise<PatternFault | undefined> {
  try {
    parseProgram(gritql)
    const installed = languages.filter((language) => !describeMissingGrammar(language))
    let common: Pattern['gaps'] | undefined
    for (const language of installed) {
      const { gaps } = await loadPattern(gritql, language)
      const shared = [...(common ?? gaps)].flatMap(([key, gap]) => {
        const own = gaps.get(key)
        return own ? [[key, gap.distance <= own.distance ? gap : own] as const] : []
      })
      common = new Map(shared)
      // The other languages can add no fault, and each would load a grammar.
      if (common.size === 0) break
    }
    const [gap] = installed.length === languages.length && common ? common.values() : []
    return gap && nameLanguages(gap.error.fault, languages)
  } catch (error) {
    if (error instanceof PatternError) return error.fault
    throw error
  }
}

function nameLanguages(fault: PatternFault, languages: readonly Language[]): PatternFault {
  if (fault.kind !== 'invalid') return fault
  const titles = languages.flatMap(({ family, title }) => {
    return family === javascript.family ? ['JavaScript', 'TypeScript'] : title
  })
  const list = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(titles)
  return { ...fault, message: fault.message.replace(THE_LANGUAGE, list) }
}

async function compileProgram(gritql: string, language: Language): Promise<Pattern> {
  const { definitions, main } = parseProgram(gritql)
  const parser = await SnippetParser.load(language)
  const isDeclared = findDeclaredLanguage(gritql) !== undefined
  // Grit's library is written for JavaScript's nodes.
  const builtIn = parser.syntax.facts.kindTable ? (library ??= parseDefinitions(LIBRARY)) : []
  const compilation: Compilation = {
    language,
    parser,
    style: chooseVariableStyle(gritql, isDeclared, parser.syntax.facts.reservedVariables),
    depth: new DepthGuard(),
    definitions: new Map([...indexDefinitions(builtIn), ...indexDefinitions(definitions)]),
    compiled: new Map(),
    uses: new Set(),
    gaps: new Map(),
    statefulTerms: 0,
    compileTerm,
  }
  const variables = new Variables(['match'])
  // Every node is tried anyway: a `contains` on top would only add each ancestor of a match.
  const sought = main.kind === 'contains' && !main.until ? main.term : main
  const context = { compilation, variables, searching: true, detours: 0, isInFile: true }
  const matcher = compileTerm(sought, context)
  variables.reportUnbound(compilation)
  const uses = new Set(compilation.uses)
  if (variables.isRead('match')) uses.add('match variable')
  // A slip in a definition that nothing calls yet is still a slip.
  for (const definition of definitions) compileDefinition(definition, compilation, false)
  return { matcher, uses, gaps: compilation.gaps }
}

function indexDefinitions(definitions: readonly GritDefinition[]): Map<string, GritDefinition> {
  const named = new Map<string, GritDefinition>()
  for (const definition of definitions) {
    const { name, line } = definition
    if (named.has(name)) throw createInvalidError(line, `"${name}" is defined twice; rename one.`)
    named.set(name, definition)
  }
  return named
}
