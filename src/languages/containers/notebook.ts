import { Lines, type Span } from '../../text/lines.js'
import type { Language } from '../language.js'
import type { Code, Container } from './container.js'
import { readNotebook, type Cell } from './notebook-json.js'

export const notebook: Container = {
  name: 'jupyter',
  extension: 'ipynb',
  languages: ['python'],
  extractCode(text, getLanguage): Code {
    const { cells, languageName = 'python' } = readNotebook(text)
    return joinCells(cells, new Lines(text), getLanguage(languageName))
  },
}

/** Each cell starts on its line of the file, unless the cells before it need more lines than that. */
function joinCells(cells: readonly Cell[], file: Lines, language: Language): Code {
  const fileOffsets: number[] = []
  const spans: Span[] = []
  let text = ''
  let parserText = ''
  let line = 1
  for (const cell of cells) {
    const [first] = cell.offsets
    if (first === undefined || cell.source === '') continue
    for (; line < file.findLine(first); line++) {
      fileOffsets.push(file.getStart(line))
      text += '\n'
      parserText += '\n'
    }
    const { source, offsets } = cell.isCode
      ? cell
      : commentOut(cell, language.tokens.marks[0]?.open ?? '#')
    spans.push({ start: text.length, end: text.length + source.replace(/\n$/, '').length })
    const lines = source.endsWith('\n') ? source : `${source}\n`
    for (const offset of offsets.slice(0, lines.length)) fileOffsets.push(offset)
    text += lines
    parserText += language.hideNotebookSyntax?.(lines) ?? lines
    line += lines.split('\n').length - 1
  }
  return {
    language,
    container: notebook.name,
    text,
    spans,
    parserText,
    toFileOffset: (offset) => fileOffsets[offset] ?? fileOffsets.at(-1) ?? 0,
    toFileText: (code) => JSON.stringify(code).slice(1, -1),
  }
}

function commentOut(cell: Cell, mark: string): Cell {
  const prefix = `${mark} `
  const offsets: number[] = []
  for (const [index, offset] of cell.offsets.entries()) {
    const startsLine =
      index < cell.source.length && (index === 0 || cell.source[index - 1] === '\n')
    for (let count = startsLine ? prefix.length : 0; count >= 0; count--) offsets.push(offset)
  }
  return { ...cell, source: prefix + cell.source.replace(/\n(?!$)/g, `\n${prefix}`), offsets }
}
