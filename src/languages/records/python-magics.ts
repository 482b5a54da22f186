import { LineReader } from './python-lines.js'

// These cell magics run their cell as Python. Any other, such as `%%bash`, has a language of its own.
const PYTHON_CELL_MAGIC = /^%%(?:time|timeit|capture|prun|debug|python3?|memit|px)(?!\S)/
const TIMED_STATEMENT = /^%(?:time|timeit|prun|memit)[ \t]+(?=[A-Za-z_[(])/
const ESCAPE = /^(?:[\w.,()[\] \t]+=[ \t]*)?(?=!|%[A-Za-z%])|^(?=\?|[\w.*]+\?{1,2}\s*$)/
// IPython runs these commands without their `%` too.
const BARE_COMMAND =
  /^(?:(?:pip|conda) +(?:install|uninstall|list|show|freeze)\b|(?:cd|ls|cat|mkdir|run) +[\w.~/-]*[\w~/]$)/

/** Makes IPython's own syntax into plain Python of the same length, so that it is no syntax error. */
export function hideMagics(cell: string): string {
  const first = cell.trimStart()
  if (first.startsWith('%%') && !PYTHON_CELL_MAGIC.test(first)) return cell.replace(/[^\n]/g, ' ')

  // A `%` that starts a line within brackets or a string is no magic.
  const reader = new LineReader()
  let continuesMagic = false
  const lines = cell.split('\n').map((line) => {
    const statement = reader.isBetweenStatements ? hideMagic(line) : line
    const hidden = continuesMagic ? ' '.repeat(line.length) : statement
    reader.read(hidden)
    continuesMagic = line.endsWith('\\') && !hidden.endsWith('\\')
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
