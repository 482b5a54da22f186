import type { Nodes, Table, TableRow } from 'mdast'
import type { MetadataEntry } from './front-matter.js'
import { getLine, getSource } from './markdown.js'

const LISTS = new Set(['tags', 'eslint', 'languages', 'include', 'exclude', 'resources'])
const SCALARS = new Set(['fixable', 'cacheable', 'evidence', 'gritql', 'gritqlNumLinesContext'])

export function isMetadataTable(node: Nodes, markdown: string): node is Table {
  const head = node.type === 'table' ? node.children[0] : undefined
  const labels = head ? readCells(head, markdown).map(readLabel) : []
  return labels.join('|').toLowerCase() === 'key|value'
}

export function readMetadataTable(table: Table, markdown: string): MetadataEntry[] {
  return table.children.slice(1).flatMap((row) => {
    const [label = '', ...rest] = readCells(row, markdown)
    const key = readLabel(label)
    // A bare "|" in a glob or a URL ends the cell early.
    const cell = rest.filter(Boolean).join('|')
    return key === '' && cell === ''
      ? []
      : [{ key, value: parseValue(key, cell), line: getLine(row) }]
  })
}

/** As typed, since markdown would read the stars of a glob as emphasis. */
function readCells(row: TableRow, markdown: string): string[] {
  return row.children.map((cell) =>
    getSource(cell, markdown)
      .trim()
      .replace(/^\||(?<!\\)\|$/g, '')
      .trim()
      // What formatters escape. Any other backslash belongs to the glob.
      .replace(/\\([|*_])/g, '$1'),
  )
}

function readLabel(cell: string): string {
  return cell.replace(/[*_`]/g, '').trim()
}

function parseValue(key: string, cell: string): unknown {
  const value = unwrap(cell)
  if (LISTS.has(key)) return splitList(value)
  if (!SCALARS.has(key)) return value
  if (value === 'true' || value === 'false') return value === 'true'
  return /^-?\d+(?:\.\d+)?$/.test(value) ? Number(value) : value
}

function splitList(cell: string): string[] {
  const list = /^\\?\[(.*?)\\?\]$/.exec(cell)?.[1] ?? cell
  const items: string[] = []
  let item = ''
  let depth = 0
  for (const character of list) {
    if ('{[('.includes(character)) depth++
    else if ('}])'.includes(character)) depth = Math.max(0, depth - 1)
    if (character === ',' && depth === 0) {
      items.push(item)
      item = ''
    } else item += character
  }
  return [...items, item].map(unwrap).filter(Boolean)
}

function unwrap(cell: string): string {
  const value = cell.trim()
  const wrapped = /^(?:`([^`]*)`|"([^"]*)"|'([^']*)'|<([^<>]*)>)$/.exec(value)
  return wrapped ? wrapped.slice(1).join('').trim() : value
}
