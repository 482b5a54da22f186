import path from 'node:path'
import pMap from 'p-map'
import * as z from 'zod'
import { Document } from '../engine/document.js'
import { extractCode } from '../languages/code.js'
import { describeMissingGrammar } from '../languages/grammars.js'
import type { Source, Tree } from '../sources/source.js'
import { findImports, listSignatures } from '../syntax/outline.js'
import { parseCode } from '../syntax/parse.js'
import { groupBy } from '../text/group.js'
import { makePrintableLine } from '../text/printable.js'
import { compareText } from '../text/words.js'
import { isProgramFile, rankLanguages } from './languages.js'

// Together these keep the facts to about 2,000 tokens, which is the size of a document's part.
const MOST_FOLDERS = 30
const MOST_LISTED_FILES = 40
const MOST_DEPENDENCIES = 40
const MOST_OUTLINED_FILES = 6
const MOST_SIGNATURES = 10
const LONGEST_SIGNATURE = 140
// Deeper folders say little about a layout: `packages/api/src` is three.
const FOLDER_DEPTH = 3
// Reading this many files takes about a second. The others are found by their paths alone.
const MOST_READ_FILES = 3000
const READS_AT_ONCE = 16

// This only ranks files, so it need not know any language well. The parser gives what is shown.
const DECLARED_NAME =
  /^(?:[a-z]+ ){0,4}(?:function|class|const|interface|type|enum|struct|trait|def|func|fun|fn) (\w+)/gm
const DISABLE_COMMENT = /gptlint[\s-]+disable/

// These give a convention its force, and say nothing of its subject.
const FILLER_WORDS = /\b(?:always|and|are|for|from|must|never|not|only|should|the|use|with)\b/gi

const Manifest = z.object({ dependencies: z.record(z.string(), z.unknown()) })

/** What drafting knows about a repository. It holds no file that is ignored. */
export interface Survey {
  tree: Tree
  /** Every unignored file. */
  paths: readonly string[]
  /** Gives the facts that bear on a convention, as a text for the model with credentials masked. */
  describe(convention: string): Promise<string>
}

interface IndexedFile {
  path: string
  /** Absent if the file's text may not be sent. */
  source: Source | undefined
  /** The words of its name, and the names that it declares, in lower case. */
  terms: Set<string>
}

/** Only the text of the files that `mayRead` accepts is ever shown. */
export async function surveyRepository(
  tree: Tree,
  mayRead: (path: string) => boolean,
): Promise<Survey> {
  const paths = await tree.list()
  const programs = paths.filter(isProgramFile)
  // Shared modules tend to lie near the top.
  const byDepth = programs.toSorted((a, b) => a.split('/').length - b.split('/').length)
  const readable = new Set(byDepth.filter(mayRead).slice(0, MOST_READ_FILES))
  const files = await pMap(byDepth, (file) => indexFile(tree, file, readable.has(file)), {
    concurrency: READS_AT_ONCE,
  })
  const overview = [
    ...formatFact('Languages', rankLanguages(programs)),
    ...formatFact('Dependencies', await listDependencies(tree, paths)),
    ...(programs.length <= MOST_LISTED_FILES
      ? formatFact('Source files', programs)
      : formatFact('Folders, with their number of source files', listFolders(programs))),
  ]

  async function describe(convention: string): Promise<string> {
    const terms = new Set(listTerms(convention.replace(FILLER_WORDS, ' ')))
    const outlines = await Promise.all(
      findRelatedFiles(files, terms).map((file) => outlineFile(file, terms)),
    )
    const related = outlines.length > 0 ? ['Files that may be related:', ...outlines] : []
    return new Document({ path: '', text: [...overview, ...related].join('\n') }).shown
  }
  return { tree, paths, describe }
}

async function indexFile(tree: Tree, file: string, mayRead: boolean): Promise<IndexedFile> {
  const reading = mayRead ? await tree.read(file) : undefined
  // A disable comment may be there to keep code from the model.
  const source =
    reading?.kind === 'text' && !DISABLE_COMMENT.test(reading.source.text)
      ? reading.source
      : undefined
  const { dir, name } = path.posix.parse(file)
  const declared = [...(source?.text.matchAll(DECLARED_NAME) ?? [])].map(([, it = '']) => it)
  const terms = [...splitWords(`${path.posix.basename(dir)} ${name}`), ...declared.map(toTerm)]
  return { path: file, source, terms: new Set(terms) }
}

/** A word counts for less the more files have it, so that `logger` outweighs `index`. */
function findRelatedFiles(
  files: readonly IndexedFile[],
  wanted: ReadonlySet<string>,
): IndexedFile[] {
  const scores = new Map<IndexedFile, number>()
  for (const term of wanted) {
    const holders = files.filter(({ terms }) => terms.has(term))
    for (const file of holders) scores.set(file, (scores.get(file) ?? 0) + 1 / holders.length)
  }
  return [...scores]
    .sort(([, a], [, b]) => b - a)
    .slice(0, MOST_OUTLINED_FILES)
    .map(([file]) => file)
}

/** Each name as a whole, and then its words. */
function listTerms(text: string): string[] {
  return [...(text.match(/\w{3,}/g) ?? []).map(toTerm), ...splitWords(text)]
}

function splitWords(text: string): string[] {
  return (text.match(/[A-Z]?[a-z]{2,}|[A-Z]{2,}(?![a-z])/g) ?? []).map(toTerm)
}

/** Drops the commonest endings, so that "logs", "logging" and `logger` meet. */
function toTerm(word: string): string {
  return word
    .toLowerCase()
    .replace(/(?<=\w{3})(?:ing|ers?|s)$/, '')
    .replace(/(\w)\1$/, '$1')
}

async function outlineFile(
  { path, source }: IndexedFile,
  wanted: ReadonlySet<string>,
): Promise<string> {
  const signatures = source ? await readSignatures(new Document(source)).catch(() => []) : []
  const countWanted = (signature: string): number =>
    new Set(listTerms(signature.split('(', 1).join('')).filter((term) => wanted.has(term))).size
  const shown = signatures
    .toSorted((a, b) => countWanted(b) - countWanted(a))
    .slice(0, MOST_SIGNATURES)
    .map((signature) => `  ${makePrintableLine(signature).slice(0, LONGEST_SIGNATURE)}`)
  return [makePrintableLine(path), ...shown].join('\n')
}

/** The text is masked before it is cut, because half a credential would no longer be recognised. */
async function readSignatures({ path, masked }: Document): Promise<string[]> {
  const code = extractCode({ path, text: masked })
  if (!code || describeMissingGrammar(code.language)) return []
  const tree = await parseCode(code)
  // A file's imports would take the room of what it offers.
  const toStart = (text: string): string => text.replace(/\W/g, '').slice(0, LONGEST_SIGNATURE / 2)
  const imports = new Set(
    findImports(tree).map(({ start, end }) => toStart(code.text.slice(start, end))),
  )
  return listSignatures(tree).filter((signature) => !imports.has(toStart(signature)))
}

async function listDependencies(tree: Tree, paths: readonly string[]): Promise<string[]> {
  const reading = paths.includes('package.json') ? await tree.read('package.json') : undefined
  if (reading?.kind !== 'text') return []
  try {
    const { dependencies } = Manifest.parse(JSON.parse(reading.source.text))
    return Object.keys(dependencies).slice(0, MOST_DEPENDENCIES)
  } catch {
    // A draft can do without a manifest that is broken or lists nothing.
    return []
  }
}

function listFolders(files: readonly string[]): string[] {
  const folders = groupBy(files, (file) =>
    path.posix.dirname(file).split('/').slice(0, FOLDER_DEPTH).join('/'),
  )
  return [...folders]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MOST_FOLDERS)
    .map(([folder, inside]) => `${folder} (${inside.length})`)
    .sort(compareText)
}

function formatFact(label: string, items: readonly string[]): string[] {
  return items.length > 0 ? [makePrintableLine(`${label}: ${items.join(', ')}`)] : []
}
