import type { Nodes, Table, TableRow } from 'mdast'
import type { Entry } from './front-matter.js'
import { lineOf, sourceOf } from './markdown.js'

const LISTS = new Set(['tags', 'eslint', 'languages', 'include', 'exclude', 'resources'])
const SCALARS = new Set(['fixable', 'cacheable', 'evidence', 'gritql', 'gritqlNumLinesContext'])

export function isMetadataTable(node: Nodes, markdown: string): node is Table {
  const head = node.type === 'table' ? node.children[0] : undefined
  const labels = head ? cellsOf(head, markdown).map(labelOf) : []
  return labels.join('|').toLowerCase() === 'key|value'
}

export function readMetadataTable(table: Table, markdown: string): Entry[] {
  return table.children.slice(1).flatMap((row) => {
    const [label = '', ...rest] = cellsOf(row, markdown)
    const key = labelOf(label)
    // A bare "|" in a glob or a URL ends the cell early.
    const cell = rest.filter(Boolean).join('|')
    return key === '' && cell === '' ? [] : [{ key, value: valueOf(key, cell), line: lineOf(row) }]
  })
}

/** As typed, since markdown would read the stars of a glob as emphasis. */
function cellsOf(row: TableRow, markdown: string): string[] {
  return row.children.map((cell) =>
    sourceOf(cell, markdown)
      .trim()
      .replace(/^\||(?<!\\)\|$/g, '')
      .trim()
      // What formatters escape. Any other backslash belongs to the glob.
      .replace(/\\([|*_])/g, '$1'),
  )
}

function labelOf(cell: string): string {
  return cell.replace(/[*_`]/g, '').trim()
}

function valueOf(key: string, cell: string): unknown {
  const value = unwrap(cell)
  if (LISTS.has(key)) return itemsOf(value)
  if (!SCALARS.has(key)) return value
  if (value === 'true' || value === 'false') return value === 'true'
  return /^-?\d+(?:\.\d+)?$/.test(value) ? Number(value) : value
}

function itemsOf(cell: string): string[] {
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
