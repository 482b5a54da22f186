// Python's line structure, which tree-sitter follows only loosely.

const TOKEN = /#|"""|'''|\\.|["'()[\]{}]/g

/** Is fed the lines of a text in turn, and knows whether a statement is still open. */
export class LineReader {
  depth = 0
  quote: string | undefined
  #isEscaped = false

  get isBetweenStatements(): boolean {
    return this.depth === 0 && this.quote === undefined && !this.#isEscaped
  }

  /** Returns the line without its comment. */
  read(line: string): string {
    let code = line
    TOKEN.lastIndex = 0
    for (let found; code === line && (found = TOKEN.exec(line));) {
      const [token] = found
      if (this.quote !== undefined) {
        if (!token.startsWith(this.quote)) continue
        TOKEN.lastIndex = found.index + this.quote.length
        this.quote = undefined
      } else if (token === '#') code = line.slice(0, found.index)
      else if (/^["']/.test(token)) this.quote = token
      else if ('([{'.includes(token)) this.depth++
      else if (')]}'.includes(token)) this.depth = Math.max(0, this.depth - 1)
    }
    this.#isEscaped = code === line && line.endsWith('\\')
    if (this.quote?.length === 1 && !this.#isEscaped) this.quote = undefined
    return code
  }
}

/** The grammar takes a line within brackets for the end of a block, if it is indented less. */
export function joinOutdentedLines(text: string): string {
  const reader = new LineReader()
  let statementIndent = 0
  let canJoin = false
  const lines = text.split('\n').map((line, index) => {
    const indent = line.search(/\S/)
    if (reader.isBetweenStatements) statementIndent = indent
    const separator = canJoin && indent !== -1 && indent < statementIndent ? ' ' : '\n'
    canJoin = reader.read(line) === line && reader.depth > 0 && reader.quote === undefined
    return index === 0 ? line : separator + line
  })
  return lines.join('')
}

/** Counts the statements that Python would refuse for their indentation. */
export function countIndentationErrors(text: string): number {
  const reader = new LineReader()
  const indents = ['']
  let opensBlock = false
  let errors = 0
  for (const line of text.split('\n')) {
    const startsStatement = reader.isBetweenStatements
    const code = reader.read(line).trimEnd()
    if (code === '') continue
    if (startsStatement) {
      const indent = code.slice(0, code.search(/\S/)).replace(/^.*\f/, '')
      const current = indents.at(-1) ?? ''
      const isDeeper = indent.length > current.length && indent.startsWith(current)
      const level = indents.indexOf(indent)
      if (opensBlock ? !isDeeper : level === -1) errors++
      if (isDeeper) indents.push(indent)
      else if (level !== -1) indents.length = level + 1
    }
    opensBlock = reader.isBetweenStatements && code.endsWith(':')
  }
  return errors + Number(opensBlock)
}
