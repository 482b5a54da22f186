import type { Language } from '../../languages/language.js'
import { findNearestName } from '../../text/nearest.js'
import {
  createInvalidError,
  createUnsupportedError,
  type DepthGuard,
  type PatternError,
} from '../fault.js'
import { IMPOSSIBLE } from '../matching/requirement.js'
import type { Matcher } from '../matching/state.js'
import { ANONYMOUS, type GritDefinition, type GritTerm } from '../parser/ast.js'
import type { SnippetParser } from '../snippet/parse-snippet.js'
import type { VariableStyle } from '../snippet/template.js'

/** What all the parts of one pattern share while it is compiled for one language. */
export interface Compilation {
  readonly language: Language
  readonly parser: SnippetParser
  readonly style: VariableStyle
  readonly depth: DepthGuard
  readonly definitions: ReadonlyMap<string, GritDefinition>
  readonly compiled: Map<string, Matcher>
  readonly uses: Set<'rewrite' | 'assignment' | 'match variable'>
  readonly gaps: Map<string, LanguageGap>
  /** How many of the terms so far depend on, or add to, the state of a match. */
  statefulTerms: number
  /** Terms, conditions and calls hold each other, so the last two reach the first through this. */
  readonly compileTerm: (term: GritTerm, context: CompileContext) => Matcher
}

/** A part of the pattern that this language lacks. It is an error only if every language does. */
export interface LanguageGap {
  error: PatternError
  /** How far the term is from something that the language has. The nearest error is the one shown. */
  distance: number
}

export interface CompileContext {
  readonly compilation: Compilation
  readonly variables: Variables
  /** Whether the term is tried on many nodes, as at the top and after `contains` or `within`. */
  readonly searching: boolean
  /** How often the way to the term has left its subject, as `within` and a condition do. */
  readonly detours: number
  /** Whether the subject is a part of the file, which `$filename` and an assigned value are not. */
  readonly isInFile: boolean
}

const NO_MATCH: Matcher = {
  match: () => undefined,
  kinds: [],
  inText: IMPOSSIBLE,
  inFile: IMPOSSIBLE,
}

export function recordGap(
  term: GritTerm,
  gap: LanguageGap,
  { compilation }: CompileContext,
): Matcher {
  // Each language parses the pattern anew, so a term is known by its content.
  compilation.gaps.set(JSON.stringify(term), gap)
  return NO_MATCH
}

/** A place in the pattern where a variable may get its value. */
interface BindingSite {
  name: string
  detours: number
}

/** The variables of one scope. One that is read but never bound is a typing slip. */
export class Variables {
  readonly #bound: Set<string>
  readonly #read = new Map<string, number>()
  readonly #sites: BindingSite[] = []
  /** The variables that may hold something other than a part of the file. */
  readonly #foreign: Set<string>

  constructor(parameters: readonly string[]) {
    this.#foreign = new Set(['filename', ...parameters])
    this.#bound = new Set(['program', ...this.#foreign])
  }

  bind(name: string, line: number, { compilation, detours, isInFile }: CompileContext): void {
    refuseSpecial(name, line)
    if (name === ANONYMOUS) return
    compilation.statefulTerms++
    this.#bound.add(name)
    this.#sites.push({ name, detours })
    if (!isInFile) this.#foreign.add(name)
  }

  read(name: string, line: number, { compilation }: CompileContext): void {
    refuseSpecial(name, line)
    compilation.statefulTerms++
    if (!this.#read.has(name)) this.#read.set(name, line)
  }

  isRead(name: string): boolean {
    return this.#read.has(name)
  }

  isInFile(name: string): boolean {
    return !this.#foreign.has(name)
  }

  /** Compiles a term, and names the variables that can only be parts of that term's subject. */
  trackParts(detours: number, compile: () => Matcher): [Matcher, ReadonlySet<string>] {
    const before = new Set(this.#bound)
    const first = this.#sites.length
    const matcher = compile()
    const sites = this.#sites.slice(first)
    const parts = new Set(sites.map(({ name }) => name).filter((name) => !before.has(name)))
    for (const site of sites) if (site.detours !== detours) parts.delete(site.name)
    return [matcher, parts]
  }

  /** A variable may be bound in one language alone, by a `^name`, so a slip is only a gap. */
  reportUnbound({ gaps }: Compilation): void {
    for (const [name, line] of this.#read) {
      if (name === ANONYMOUS) {
        throw createInvalidError(line, '$_ holds nothing; give the variable a name.')
      }
      if (this.#bound.has(name)) continue
      const guess = findNearestName(name, [...this.#bound].reverse())
      const error = createInvalidError(
        line,
        `$${name} is never bound here; did you mean $${guess}?`,
      )
      gaps.set(`${name} ${line}`, { error, distance: 0 })
    }
  }
}

function refuseSpecial(name: string, line: number): void {
  if (/^(?:GLOBAL_|new_files$|absolute_filename$)/.test(name)) {
    throw createUnsupportedError(line, `$${name}`)
  }
}
