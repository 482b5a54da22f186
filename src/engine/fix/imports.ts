import { findImports } from '../../syntax/outline.js'
import type { SyntaxTree } from '../../syntax/tree.js'
import { mergeSpans, type Span, spanContains, spansCover, spansOverlap } from '../../text/lines.js'
import type { SourceCode } from '../source-code.js'
import { applyEdits, type Edit } from './edits.js'
import { parseEdited } from './names.js'
import type { FixSite } from './scope.js'
import { listWords, tokenize } from './tokens.js'

const REQUIRE = /^(?:const|let|var) [\w$ ,:{}]+= require\((['"])[^'"\n]+\1\);?$/gm
const UNPARSED_IMPORT =
  /^(?:import|from [\w.]+ import|use|using|#include) [\w .,:{}*"'<>/@\\-]+;?$/gm
const DOCSTRING = /("""|''')[^]*?\1/g
const IMPORT_KEYWORD =
  /^(?:import|from|as|type|static|use|using|function|const|let|var|require\w*)$/
const LEADING_LINE =
  /(?:#|\/\/|%%|<\?php|package |@file:|declare\().*\n|namespace [\w.\\]+;\n|\/\*[^]*?\*\/.*\n|[ru]?("""|''')[^]*?\1.*\n|(['"])use \w+\2;?\n|[ \t]*\n/gy
// Other comments belong to the declaration below them.
const STAYS_ON_TOP =
  /^(?:[^#/]|#!|\/\/!)|<reference|@(?:ts-(?:no)?check|jsx|flow|\w+-environment)|coding[:=]|frozen_string_literal/

const importsBySource = new WeakMap<SourceCode, Promise<Span[]>>()

/** The import statements of a file, sorted. */
export function listImports(source: SourceCode): Promise<Span[]> {
  const imports =
    importsBySource.get(source) ?? source.parse().then((tree) => scanImports(source.text, tree))
  importsBySource.set(source, imports)
  return imports
}

/** Whether one of the file's imports already names all that this one does. */
export async function isImported(source: SourceCode, statement: string): Promise<boolean> {
  const listNames = (text: string): string[] => text.match(/[\w$@./-]+/g) ?? []
  const wanted = listNames(statement)
  return (await listImports(source)).some(({ start, end }) => {
    const present = listNames(source.text.slice(start, end))
    const isTypeOnly = present.includes('type') && !wanted.includes('type')
    const hasOtherForm = present[0] !== wanted[0]
    return !isTypeOnly && !hasOtherForm && wanted.every((name) => present.includes(name))
  })
}

/** Puts new imports after the last one above the finding that no edit touches, or else below the header. */
export async function createImportEdit(
  { source, span }: FixSite,
  statements: string,
  otherEdits: readonly Edit[],
): Promise<Edit> {
  const { text, lines, container } = source.document
  const parts = source.code?.spans ?? []
  const part = parts.find((it) => spanContains(it, span)) ??
    parts.at(-1) ?? { start: 0, end: text.length }
  // The cells of a notebook share their names, but the scripts of a component may not.
  const isKept = (it: Span): boolean => !otherEdits.some((edit) => spansOverlap(edit.span, it))
  const last = (await listImports(source))
    .filter(isKept)
    .findLast((it) =>
      container
        ? it.start <= span.start
        : spanContains(part, it) && (it.start <= span.start || span.start < part.start),
    )
  if (last) {
    const range = lines.toRange(last)
    const at = Math.min(lines.getEnd(range.last), container ? Infinity : part.end)
    const [indent = ''] = /^[ \t]*/.exec(lines.line(range.first)) ?? []
    return {
      span: { start: at, end: at },
      text: `\n${statements.trim()}`.replaceAll('\n', `\n${indent}`),
    }
  }
  const leading = [...text.slice(part.start, part.end).matchAll(LEADING_LINE)]
  const header = leading.findLast(([line]) => STAYS_ON_TOP.test(line))
  const at = part.start + (header ? header.index + header[0].length : 0)
  return { span: { start: at, end: at }, text: `${statements.trim()}\n` }
}

/**
 * Gives the reason if edits outside the declaration change anything but imports, or take away
 * an import other than one that only the finding used. `otherEdits` are those in the declaration.
 */
export async function checkImportEdits(
  { source, span }: FixSite,
  edits: readonly Edit[],
  otherEdits: readonly Edit[],
): Promise<string | undefined> {
  const { text, code } = source
  const newText = applyEdits(text, edits)
  const olds = await listImports(source)
  const news = scanImports(newText, await parseEdited(source, edits))
  const readRest = (whole: string, imports: readonly Span[]): string =>
    applyEdits(
      whole,
      imports.map((it) => ({ span: it, text: '' })),
    )
      .replace(/\s+/g, ' ')
      .trim()
  const parts =
    code?.container &&
    code.spans.map(({ start, end }) => ({ start, end: end + Number(text[end] === '\n') }))
  if (parts && !edits.every((it) => spansCover(parts, it.span)))
    return 'the file has no script to take the import'
  if (readRest(text, olds) !== readRest(newText, news)) {
    return "the edit changes code outside the finding's declaration and the imports"
  }

  const oldTexts = new Set(olds.map(({ start, end }) => text.slice(start, end)))
  const newTexts = new Set(news.map(({ start, end }) => newText.slice(start, end)))
  const kept = new Set([...newTexts].filter((it) => !oldTexts.has(it)).flatMap(listWords))
  const inFinding = new Set(listWords(text.slice(span.start, span.end)))
  for (const statement of [...oldTexts].filter((it) => !newTexts.has(it))) {
    const lost = listWords(statement).filter((it) => !kept.has(it) && !IMPORT_KEYWORD.test(it))
    if (lost.length === 0) continue
    const blanks = olds.map((it) => ({ span: it, text: ' ' }))
    const used = new Set(listWords(applyEdits(text, [...blanks, ...otherEdits])))
    const isStillUsed = listImportedNames(source, statement).some(
      (it) => lost.includes(it) && used.has(it),
    )
    if (isStillUsed || !lost.some((it) => inFinding.has(it))) {
      return 'the edit removes an import that other code may use'
    }
  }
  return undefined
}

/** The words of an import, less its module's path. Go's import has no other name than that. */
function listImportedNames(source: SourceCode, statement: string): string[] {
  const tokens = tokenize(source, statement.replace(/^from \S+|\w+(?:::|\\)/g, ''), 0)
  const names = tokens.filter(({ kind }) => kind === 'code').map(({ text }) => text)
  return source.code?.language.family === 'javascript' ? names : tokens.map(({ text }) => text)
}

function scanImports(text: string, tree: SyntaxTree | undefined): Span[] {
  const code = tree ? text : text.replace(DOCSTRING, (it) => ' '.repeat(it.length))
  const lines = [...code.matchAll(tree ? REQUIRE : UNPARSED_IMPORT)].map(({ index, 0: line }) => {
    return { start: index, end: index + line.length }
  })
  return mergeSpans([...lines, ...(tree ? findImports(tree) : [])], -1)
}
