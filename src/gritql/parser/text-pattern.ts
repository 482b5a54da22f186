import type { Requirement } from '../matching/requirement.js'
import { countGroups, countWays, splitAlternatives, splitRegex } from './backtracking.js'
import { findRequiredText } from './literals.js'
import { compileRegex, type RegexOptions } from './regex.js'

const NON_ASCII = /[\u0080-\uffff]/
/** Most long texts are refused at their first letters, far sooner than a scan would end. */
const MAX_SCANNED = 1000
/** Below this risk, a closer look at the text would cost more than it can save. */
const SMALL_RISK = 50_000_000
/** In a longer text, measuring a run could itself exhaust the stack of the regex engine. */
const MAX_MEASURED = 100_000

/** A regular expression of a pattern. Unicode's classes are slow, so ASCII text is spared them. */
export class TextPattern {
  readonly groups: number
  readonly required: Requirement
  readonly #ascii: RegExp
  readonly #hasWords: boolean
  readonly #alternatives: readonly string[][]
  readonly #risks: number[] = []
  readonly #runs = new Map<string, RegExp>()
  #unicode: RegExp | undefined

  constructor(
    readonly source: string,
    readonly options: Omit<RegexOptions, 'unicode'>,
  ) {
    this.#ascii = compileRegex(source, { ...options, unicode: false })
    this.#hasWords = /\\[wWbB]/.test(source)
    this.#alternatives = splitAlternatives(splitRegex(this.#ascii))
    this.groups = countGroups(this.#ascii)
    this.required = findRequiredText(this.#ascii)
  }

  /** The most that `exec` can backtrack on the text, roughly. */
  estimateRisk(text: string): number {
    const bits = 32 - Math.clz32(text.length)
    const rough = (this.#risks[bits] ??= this.#sumRisks(2 ** bits))
    if (rough < SMALL_RISK || text.length > MAX_MEASURED) return rough
    const runs = new Map<string, number>()
    return this.#sumRisks(text.length, (atom) => {
      const run = runs.get(atom) ?? this.#measureRun(atom, text)
      runs.set(atom, run)
      return run
    })
  }

  #sumRisks(length: number, measureRun?: (atom: string) => number): number {
    return this.#alternatives.reduce((sum, tokens) => {
      const starts = tokens[0] === '^' ? 1 : length + 1
      return sum + starts * countWays(tokens, length, measureRun)
    }, 0)
  }

  /** The longest run of one character or class. Any letter beyond ASCII may belong to `\w`. */
  #measureRun(atom: string, text: string): number {
    const run = this.#runs.get(atom) ?? new RegExp(`(?:${atom}|[^\\0-\\x7f])+`, 'gu')
    this.#runs.set(atom, run)
    return (text.match(run) ?? []).reduce((longest, { length }) => Math.max(longest, length), 0)
  }

  exec(text: string): RegExpExecArray | null {
    const isWorthScanning = !this.options.whole || text.length < MAX_SCANNED
    if (!this.#hasWords || (isWorthScanning && !NON_ASCII.test(text))) {
      return this.#ascii.exec(text)
    }
    this.#unicode ??= compileRegex(this.source, { ...this.options, unicode: true })
    return this.#unicode.exec(text)
  }
}
