import { languageOf } from '../../languages/names.js'
import { dialectOf } from '../../syntax/dialect.js'
import { importsOf } from '../../syntax/outline.js'
import { parseSource } from '../../syntax/parse.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import type { Document } from '../document.js'
import { applyEdits, type Edit } from './edits.js'

const REQUIRE = /^(?:const|let|var) [\w$ ,:{}]+= require\((['"])[^'"\n]+\1\);?$/gm
const OTHER_IMPORT = /^(?:import|from [\w.]+ import|use|using|#include) [\w .,:{}*"<>/@-]+;?$/gm
const DOCSTRING = /("""|''')[^]*?\1/g
const LEADING_LINE = /#!.*\n|\/\/.*\n|\/\*[^]*?\*\/.*\n|(['"])use \w+\1;?\n|\n/gy
const STAYS_ON_TOP = /^(?:#!|['"\n])|<reference|@(?:ts-(?:no)?check|jsx|flow|\w+-environment)/
const PYTHON_HEADER = /^(?:#.*\n|\n)*(?:[ru]?("""|''')[^]*?\1.*\n)?/
const PACKAGE_HEADER = /^(?:[^]*?\n)??package [\w.]+;?\n/

export async function importsIn(path: string, text: string): Promise<Span[]> {
  const dialect = dialectOf(path)
  const code = dialect ? text : text.replace(DOCSTRING, (it) => ' '.repeat(it.length))
  const lines = [...code.matchAll(dialect ? REQUIRE : OTHER_IMPORT)].map(({ index, 0: line }) => ({
    start: index,
    end: index + line.length,
  }))
  return mergeSpans([...lines, ...(dialect ? importsOf(await parseSource(text, dialect)) : [])])
}

/** Whether one of the file's imports already names all that this one does. */
export async function isImported({ path, text }: Document, statement: string): Promise<boolean> {
  const wanted = wordsOf(statement)
  return (await importsIn(path, text)).some(({ start, end }) => {
    const present = wordsOf(text.slice(start, end))
    const isTypeOnly = present.includes('type') && !wanted.includes('type')
    return !isTypeOnly && wanted.every((word) => present.includes(word))
  })
}

/** Puts new import lines after the last of those that the file has, or else after its header. */
export async function importEdit(file: Document, lines: string): Promise<Edit | undefined> {
  const last = (await importsIn(file.path, file.text)).at(-1)
  const at = last ? file.lines.startOf(file.lines.rangeOf(last).last + 1) : endOfHeader(file)
  if (at === undefined) return undefined
  const lead = at > 0 && file.text[at - 1] !== '\n' ? '\n' : ''
  return { span: { start: at, end: at }, text: `${lead}${lines.trim()}\n` }
}

/** Whether an edit takes nothing away, and changes nothing but imports. */
export async function onlyAddsImports(file: Document, edit: Edit): Promise<boolean> {
  const kept = new Set(wordsOf(edit.text))
  if (!wordsOf(file.text.slice(edit.span.start, edit.span.end)).every((it) => kept.has(it)))
    return false

  const rest = async (text: string): Promise<string> => {
    const removals = (await importsIn(file.path, text)).map((span) => ({ span, text: '' }))
    return applyEdits(text, removals).replace(/\s+/g, ' ').trim()
  }
  return (await rest(applyEdits(file.text, [edit]))) === (await rest(file.text))
}

/** What has to stay above the imports: a shebang, pragmas, a licence, a docstring, a package. */
function endOfHeader({ path, text }: Document): number | undefined {
  if (!dialectOf(path)) {
    return (languageOf(path) === 'python' ? PYTHON_HEADER : PACKAGE_HEADER).exec(text)?.[0].length
  }
  const last = [...text.matchAll(LEADING_LINE)].findLast(([line]) => STAYS_ON_TOP.test(line))
  return last ? last.index + last[0].length : 0
}

function wordsOf(text: string): string[] {
  return text.match(/[\w$@./-]+/g) ?? []
}
