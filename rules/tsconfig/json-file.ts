import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser'
import type { LintError } from '../../src/rules/hooks.js'
import { Lines } from '../../src/text/lines.js'

export type JsonLocation = Pick<LintError, 'line' | 'column' | 'endLine' | 'endColumn'> & {
  filePath: string
}

/** A JSON file as the compiler reads one: comments and trailing commas are allowed. */
export class JsonFile {
  readonly root: Node | undefined
  /** Why the compiler would refuse the file. */
  readonly syntaxError: { place: JsonLocation; cause: string } | undefined
  readonly #lines: Lines

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.#lines = new Lines(text)
    const errors: ParseError[] = []
    try {
      this.root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true })
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
      this.syntaxError = { place: this.locate(undefined), cause: 'nested too deeply' }
      return
    }
    const [error] = errors
    if (error) {
      const cause = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&')
      this.syntaxError = { place: this.locate(error), cause: cause.toLowerCase() }
    } else if (this.root && this.root.type !== 'object') {
      this.syntaxError = { place: this.locate(undefined), cause: 'not an object' }
    }
  }

  /** Gives the value under a path of keys. Of two equal keys, the later one counts. */
  get(...keys: string[]): Node | undefined {
    return keys.reduce((node, key) => {
      const properties = node?.type === 'object' ? node.children : undefined
      return properties?.findLast(({ children }) => children?.[0]?.value === key)?.children?.[1]
    }, this.root)
  }

  /** With no node, gives the file's first line. */
  locate(node: { offset: number; length: number } | undefined): JsonLocation {
    if (!node) return { filePath: this.path, line: 1, column: 1 }
    const last = this.#lines.toPosition(node.offset + Math.max(node.length - 1, 0))
    const start = this.#lines.toPosition(node.offset)
    return { filePath: this.path, ...start, endLine: last.line, endColumn: last.column + 1 }
  }
}

export function readString(node: Node | undefined): string | undefined {
  const value: unknown = node?.value
  return typeof value === 'string' ? value : undefined
}
