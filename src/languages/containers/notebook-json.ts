import { findNodeAtLocation, parseTree, type Node, type ParseError } from 'jsonc-parser'
import { Lines } from '../../text/lines.js'

export interface Cell {
  isCode: boolean
  source: string
  /** Where each character of the source stands in the file, and then where the source ends. */
  offsets: number[]
}

const LANGUAGE_PATHS = [
  ['metadata', 'kernelspec', 'language'],
  ['metadata', 'language_info', 'name'],
]

/** Throws if the text is no notebook, because then its sources cannot be told from its outputs. */
export function readNotebook(text: string): { cells: Cell[]; languageName: string | undefined } {
  if (text.trim() === '') return { cells: [], languageName: undefined }
  const root = parseJson(text)
  // Version 3 of the format keeps its cells in worksheets.
  const sheets = findNodeAtLocation(root, ['worksheets'])?.children ?? [root]
  const lists = sheets.flatMap((sheet) => findNodeAtLocation(sheet, ['cells']) ?? [])
  if (lists.length === 0) {
    throw new Error('The notebook has no "cells"; save it from Jupyter, or ignore the file.')
  }
  return {
    cells: lists.flatMap(({ children = [] }) => children.map((cell) => readCell(cell, text))),
    languageName: LANGUAGE_PATHS.map((path) => readString(findNodeAtLocation(root, path))).find(
      Boolean,
    ),
  }
}

function parseJson(text: string): Node {
  const errors: ParseError[] = []
  let root: Node | undefined
  try {
    root = parseTree(text, errors)
  } catch (cause) {
    // The parser is recursive, and throws only when the stack runs out.
    throw new Error('The notebook is nested too deeply; clear its outputs, or ignore the file.', {
      cause,
    })
  }
  if (root && errors.length === 0) return root
  const line = new Lines(text).findLine(errors[0]?.offset ?? 0)
  throw new Error(`The notebook is not valid JSON at line ${line}; repair it, or ignore the file.`)
}

function readCell(cell: Node, text: string): Cell {
  const node = findNodeAtLocation(cell, ['source']) ?? findNodeAtLocation(cell, ['input'])
  const offsets: number[] = []
  let source = ''
  let end: number | undefined
  for (const part of node?.type === 'array' ? (node.children ?? []) : node ? [node] : []) {
    const value = readString(part)
    if (value === undefined) continue
    end = part.offset + 1
    for (let index = 0; index < value.length; index++) {
      // Like the text of a file, the text of a cell has LF line ends.
      if (value[index] !== '\r' || value[index + 1] !== '\n') {
        source += value.charAt(index)
        offsets.push(value[index] === '\n' && value[index - 1] === '\r' ? end - 2 : end)
      }
      end += text[end] !== '\\' ? 1 : text[end + 1] === 'u' ? '\\u0000'.length : 2
    }
  }
  if (end !== undefined) offsets.push(end)
  return { isCode: readString(findNodeAtLocation(cell, ['cell_type'])) === 'code', source, offsets }
}

function readString(node: Node | undefined): string | undefined {
  const value: unknown = node?.value
  return typeof value === 'string' ? value : undefined
}
