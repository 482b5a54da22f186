import type { Requirement } from '../matching/requirement.js'
import { countGroups, countWays, splitRegex } from './backtracking.js'
import { findRequiredText } from './literals.js'
import { compileRegex, type RegexOptions } from './regex.js'

const NON_ASCII = /[\u0080-\uffff]/
/** Most long texts are refused at their first letters, far sooner than a scan would end. */
const MAX_SCANNED = 1000
/** Below this risk, about 10 ms of backtracking, a closer look at the text would not pay. */
const SMALL_RISK = 2_000_000
/** In a longer text, measuring a run could itself exhaust the stack of the regex engine. */
const MAX_MEASURED = 100_000

/** A regular expression of a pattern. Unicode's classes are slow, so ASCII text is spared them. */
export class TextPattern {
  readonly groups: number
  readonly required: Requirement
  readonly #ascii: RegExp
  readonly #isAnchored: boolean
  readonly #hasWords: boolean
  readonly #tokens: readonly string[]
  readonly #risks: number[] = []
  readonly #runs = new Map<string, RegExp>()
  #unicode: RegExp | undefined

  constructor(
    readonly source: string,
    readonly options: Omit<RegexOptions, 'unicode'>,
  ) {
    this.#ascii = compileRegex(source, { ...options, unicode: false })
    this.#hasWords = /\\[wWbB]/.test(source)
    this.#tokens = splitRegex(this.#ascii)
    this.#isAnchored = options.whole || (this.#tokens[0] === '^' && !this.#tokens.includes('|'))
    this.groups = countGroups(this.#ascii)
    this.required = findRequiredText(this.#ascii)
  }

  /** The most that `exec` can backtrack on the text, roughly. */
  estimateRisk(text: string): number {
    const bits = 32 - Math.clz32(text.length)
    const starts = this.#isAnchored ? 1 : 2 ** bits
    const rough = (this.#risks[bits] ??= starts * countWays(this.#tokens, 2 ** bits))
    if (rough < SMALL_RISK || text.length > MAX_MEASURED) return rough
    return starts * countWays(this.#tokens, text.length, (atom) => this.#measureRun(atom, text))
  }

  /** The longest run of one character or class. Any letter beyond ASCII may belong to `\w`. */
  #measureRun(atom: string, text: string): number {
    const run = this.#runs.get(atom) ?? new RegExp(`(?:${atom}|[^\\0-\\x7f])+`, 'gu')
    this.#runs.set(atom, run)
    return (text.match(run) ?? []).reduce((longest, { length }) => Math.max(longest, length), 0)
  }

  exec(text: string): RegExpExecArray | null {
    if (!this.#hasWords || (text.length < MAX_SCANNED && !NON_ASCII.test(text))) {
      return this.#ascii.exec(text)
    }
    this.#unicode ??= compileRegex(this.source, { ...this.options, unicode: true })
    return this.#unicode.exec(text)
  }
}
