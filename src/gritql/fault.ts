/** Lines count from 1 within the pattern. */
export type PatternFault =
  | { kind: 'unsupported'; line: number; construct: string }
  | { kind: 'invalid'; line: number; message: string }

/** Stands in a message for the names of all the pattern's languages. */
export const THE_LANGUAGE = '\0language'

/** Carries a fault from deep in the parser or compiler to `findPatternFault`. */
export class PatternError extends Error {
  constructor(readonly fault: PatternFault) {
    super(fault.kind === 'invalid' ? fault.message : fault.construct)
  }
}

export function createInvalidError(line: number, message: string): PatternError {
  return new PatternError({ kind: 'invalid', line, message })
}

/** For valid GritQL that we leave out. */
export function createUnsupportedError(line: number, construct: string): PatternError {
  return new PatternError({ kind: 'unsupported', line, construct })
}

/** Text from a pattern, short enough for a message. */
export function quoteExcerpt(text: string): string {
  const line = text.trim().replace(/\s+/g, ' ')
  return `"${line.length > 60 ? `${line.slice(0, 60)}…` : line}"`
}

/** Each level takes about ten frames, and Node's stack holds some ten thousand. */
const MAX_DEPTH = 200

export function refuseDepth(line: number, depth: number): void {
  if (depth <= MAX_DEPTH) return
  throw createInvalidError(
    line,
    `The pattern is nested more than ${MAX_DEPTH} levels deep; flatten it.`,
  )
}

/** Keeps a recursive reader within the stack. */
export class DepthGuard {
  #depth = 0

  descend<T>(line: number, read: () => T): T {
    refuseDepth(line, this.#depth + 1)
    this.#depth++
    try {
      return read()
    } finally {
      this.#depth--
    }
  }
}
