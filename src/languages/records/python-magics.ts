// These cell magics run their cell as Python. Any other, such as `%%bash`, has a language of its own.
const PYTHON_CELL_MAGIC = /^%%(?:time|timeit|capture|prun|debug|python3?|memit|px)(?!\S)/
const TIMED_STATEMENT = /^%(?:time|timeit|prun|memit)[ \t]+(?=[A-Za-z_[(])/
const ESCAPE = /^(?:[\w.,()[\] \t]+=[ \t]*)?(?=!|%[A-Za-z%])|^(?=\?|[\w.*]+\?{1,2}\s*$)/
// IPython runs these commands without their `%` too.
const BARE_COMMAND =
  /^(?:(?:pip|conda) +(?:install|uninstall|list|show|freeze)\b|(?:cd|ls|cat|mkdir|run) +[\w.~/-]*[\w~/]$)/
const TOKEN = /#.*|"""|'''|\\.|["'()[\]{}]/g

/** Makes IPython's own syntax into plain Python of the same length, so that it is no syntax error. */
export function hideMagics(cell: string): string {
  const first = cell.trimStart()
  if (first.startsWith('%%') && !PYTHON_CELL_MAGIC.test(first)) return cell.replace(/[^\n]/g, ' ')

  const state: LineState = { depth: 0, quote: undefined }
  let continued: 'magic' | 'code' | undefined
  const lines = cell.split('\n').map((line) => {
    const isStatement = continued === undefined && state.depth === 0 && state.quote === undefined
    const hidden =
      continued === 'magic' ? ' '.repeat(line.length) : isStatement ? hideMagic(line) : line
    followBrackets(hidden, state)
    continued = line.endsWith('\\') ? (hidden.endsWith('\\') ? 'code' : 'magic') : undefined
    return hidden
  })
  return lines.join('\n')
}

/** A magic becomes `0`, because it may be the only statement of a block. */
function hideMagic(line: string): string {
  const statement = line.trimStart()
  const indent = line.slice(0, line.length - statement.length)
  const timer = TIMED_STATEMENT.exec(statement)?.[0]
  if (timer) {
    const timed = statement.slice(timer.length)
    const isCompound = /^(?:for|while|with|if)\b/.test(timed)
    return indent + (isCompound ? '' : '0;').padEnd(timer.length) + timed
  }
  const target = BARE_COMMAND.test(statement) ? '' : ESCAPE.exec(statement)?.[0]
  return target === undefined ? line : `${indent}${target}0`.padEnd(line.length)
}

interface LineState {
  depth: number
  quote: string | undefined
}

/** A `%` that starts a line within brackets or a string is no magic. */
function followBrackets(line: string, state: LineState): void {
  TOKEN.lastIndex = 0
  for (let found; (found = TOKEN.exec(line));) {
    const [token] = found
    if (state.quote !== undefined) {
      const closes = token.startsWith(state.quote)
      if (closes || token.startsWith('#')) {
        TOKEN.lastIndex = found.index + (closes ? state.quote.length : 1)
      }
      if (closes) state.quote = undefined
    } else if (/^["']/.test(token)) state.quote = token
    else if ('([{'.includes(token)) state.depth++
    else if (')]}'.includes(token)) state.depth = Math.max(0, state.depth - 1)
  }
  if (state.quote?.length === 1 && !line.endsWith('\\')) state.quote = undefined
}
