import type { Requirement } from '../matching/requirement.js'
import { countGroups, countWays } from './backtracking.js'
import { findRequiredText } from './literals.js'
import { compileRegex, type RegexOptions } from './regex.js'

const NON_ASCII = /[\u0080-\uffff]/
/** Most long texts are refused at their first letters, far sooner than a scan would end. */
const MAX_SCANNED = 1000

/** A regular expression of a pattern. Unicode's classes are slow, so ASCII text is spared them. */
export class TextPattern {
  readonly groups: number
  readonly required: Requirement
  readonly #ascii: RegExp
  readonly #hasWords: boolean
  readonly #risks: number[] = []
  #unicode: RegExp | undefined

  constructor(
    readonly source: string,
    readonly options: Omit<RegexOptions, 'unicode'>,
  ) {
    this.#ascii = compileRegex(source, { ...options, unicode: false })
    this.#hasWords = /\\[wWbB]/.test(source)
    this.groups = countGroups(this.#ascii)
    this.required = findRequiredText(this.#ascii)
  }

  /** The most that `exec` can backtrack on the text, roughly. */
  estimateRisk(text: string): number {
    const bits = 32 - Math.clz32(text.length)
    const starts = this.options.whole ? 1 : 2 ** bits
    return (this.#risks[bits] ??= starts * countWays(this.#ascii, 2 ** bits))
  }

  exec(text: string): RegExpExecArray | null {
    if (!this.#hasWords || (text.length < MAX_SCANNED && !NON_ASCII.test(text))) {
      return this.#ascii.exec(text)
    }
    this.#unicode ??= compileRegex(this.source, { ...this.options, unicode: true })
    return this.#unicode.exec(text)
  }
}
