import { normalizeLine } from '../engine/fingerprint.js'
import { addTo } from '../text/group.js'
import type { LineRange } from '../text/lines.js'
import { maskSecrets } from '../text/secrets.js'
import { readStatementRest, type StatementRest } from './statement.js'

/** A source file as the baseline sees it. Each line is worked on once, and only when needed. */
export class SourceLines {
  readonly #lines: string[]
  readonly #rests = new Map<number, StatementRest | undefined>()
  #codes: string[] | undefined
  #unchangedByCode: Map<string, number[]> | undefined

  /** `changed` is given when the run reports only what a change caused. */
  constructor(
    readonly text: string,
    readonly changed: readonly LineRange[] | undefined,
  ) {
    this.#lines = text.split('\n')
  }

  /** The line as an entry's `code` would hold it. */
  readCode(line: number): string | undefined {
    return this.#listCodes()[line - 1]
  }

  readRest(line: number): StatementRest | undefined {
    if (!this.#rests.has(line)) this.#rests.set(line, readStatementRest(this.#lines, line))
    return this.#rests.get(line)
  }

  /** The lines with this code that the change left alone. A run of whole files has none. */
  listUnchanged(code: string): readonly number[] {
    if (!this.changed) return []
    if (!this.#unchangedByCode) {
      const isChanged = new Uint8Array(this.#lines.length + 1)
      for (const { first, last } of this.changed) isChanged.fill(1, first, last + 1)
      this.#unchangedByCode = new Map()
      for (const [index, text] of this.#listCodes().entries()) {
        if (!isChanged[index + 1]) addTo(this.#unchangedByCode, text, index + 1)
      }
    }
    return this.#unchangedByCode.get(code) ?? []
  }

  #listCodes(): string[] {
    return (this.#codes ??= maskSecrets(this.text).split('\n').map(normalizeLine))
  }
}
