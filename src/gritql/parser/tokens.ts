import { DepthGuard, createInvalidError, quoteExcerpt, type PatternError } from '../fault.js'

export interface GritToken {
  kind: 'name' | 'variable' | 'number' | 'symbol' | 'quoted' | 'end'
  /** As written: a quoted token keeps its prefix and its quotes. */
  text: string
  line: number
}

const BLANK = /\s+|\/\/[^\n]*|\/\*[^]*?\*\//y
const OPENING_QUOTE = /(?:[A-Za-z]\w*)?["`]/y
const FORMS: [GritToken['kind'], RegExp][] = [
  ['symbol', /\$?\.\.\./y],
  ['variable', /\$[A-Za-z_]\w*/y],
  ['name', /[A-Za-z_]\w*/y],
  ['number', /\d+(?:\.\d+)?/y],
  ['symbol', /<:|=>|\+=|[=!<>]=?|\/(?!\*)|[-+*%(){}[\],.:;]/y],
]

/** Reads on demand, so that what follows an unsupported construct need not be GritQL. */
export class TokenStream {
  readonly depth = new DepthGuard()
  readonly #source: string
  readonly #ahead: GritToken[] = []
  #at = 0
  #line = 1

  constructor(source: string) {
    this.#source = source
  }

  peek(distance = 0): GritToken {
    for (;;) {
      const token = this.#ahead[distance]
      if (token) return token
      this.#ahead.push(this.#read())
    }
  }

  next(): GritToken {
    return this.#ahead.shift() ?? this.#read()
  }

  sees(text: string, distance = 0): boolean {
    return this.peek(distance).text === text
  }

  accept(text: string): boolean {
    return this.sees(text) && Boolean(this.next())
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.createUnexpectedError(`"${text}"`)
  }

  expectKind(kind: GritToken['kind'], description: string): string {
    if (this.peek().kind !== kind) throw this.createUnexpectedError(description)
    return this.next().text
  }

  /** Items between brackets, parted by commas. A trailing comma is allowed. */
  list<T>(open: string, close: string, item: () => T): T[] {
    const { line } = this.peek()
    this.expect(open)
    const items: T[] = []
    while (!this.accept(close)) {
      if (this.peek().kind === 'end') {
        throw createInvalidError(line, `This "${open}" is never closed; add "${close}".`)
      }
      items.push(item())
      if (!this.accept(',') && !this.sees(close) && this.peek().kind !== 'end') {
        throw this.createUnexpectedError(`"," or "${close}"`)
      }
    }
    return items
  }

  createUnexpectedError(
    wanted: string,
    { kind, text, line }: GritToken = this.peek(),
  ): PatternError {
    const found = kind === 'end' ? 'the pattern ends' : `found ${quoteExcerpt(text)}`
    return createInvalidError(line, `Expected ${wanted}, but ${found}.`)
  }

  #read(): GritToken {
    const lineBefore = this.#line
    while (this.#take(this.#look(BLANK)));
    const line = this.#line
    if (this.#at >= this.#source.length) return { kind: 'end', text: '', line: lineBefore }
    const opening = this.#look(OPENING_QUOTE)
    // In `contains"x"`, the word is a keyword and not a prefix.
    if (/^(?:r|raw|js)?["`]$/.test(opening)) {
      return { kind: 'quoted', text: this.#take(this.#readQuoted(opening)), line }
    }
    for (const [kind, form] of FORMS) {
      const text = this.#take(this.#look(form))
      if (text) return { kind, text, line }
    }
    const found = this.#look(/\/\*|[^]/uy)
    if (found === '/*') throw createInvalidError(line, 'This comment is never closed; add "*/".')
    const remedy = found === "'" ? 'write strings in double quotes' : 'put code in backticks'
    throw createInvalidError(line, `${quoteExcerpt(found)} has no meaning in GritQL; ${remedy}.`)
  }

  #readQuoted(opening: string): string {
    const quote = opening.slice(-1)
    for (let at = this.#at + opening.length; at < this.#source.length; at++) {
      if (this.#source[at] === '\\') at++
      else if (this.#source[at] === quote) return this.#source.slice(this.#at, at + 1)
    }
    throw createInvalidError(
      this.#line,
      `This ${quote} is never closed; add another, or escape it with \\.`,
    )
  }

  #look(form: RegExp): string {
    form.lastIndex = this.#at
    return form.exec(this.#source)?.[0] ?? ''
  }

  #take(text: string): string {
    this.#at += text.length
    this.#line += text.split('\n').length - 1
    return text
  }
}
