import { posix } from 'node:path'
import { createDeclarationFinder } from '../../src/declarations/finder.js'
import { extractCode } from '../../src/languages/code.js'
import { parseCode } from '../../src/syntax/parse.js'
import { digest } from '../../src/text/digest.js'

/** Stands before the name that a test asks about. */
const MARK = '§'

export const NO_PACKAGES = { resolve: async () => undefined }

/** Files in memory. `facts` is the cache, and `extracted` lists the files that it lacked. */
export function createFiles(texts, facts = new Map()) {
  const extracted = []
  const open = async (path) => {
    if (!Object.hasOwn(texts, path)) return undefined
    const text = texts[path].replace(MARK, '')
    const parse = () => parseCode(extractCode({ path, text }))
    const remember = async (key, compute) => {
      const place = digest(path, text, key)
      if (!facts.has(place)) {
        extracted.push(path)
        facts.set(place, await compute())
      }
      return facts.get(place)
    }
    return { path, text, digest: digest(text), parse, remember }
  }
  const listFolder = async (folder) =>
    Object.keys(texts)
      .filter((path) => posix.dirname(path) === (folder || '.'))
      .map((path) => posix.basename(path))
      .sort()
  return { open, openDependency: open, listFolder, extracted }
}

/** Looks up the marked name. */
export async function lookUpMark(texts, { resolver = NO_PACKAGES, facts } = {}) {
  const files = createFiles(texts, facts)
  const path = Object.keys(texts).find((each) => texts[each].includes(MARK))
  const start = texts[path].indexOf(MARK)
  const file = await files.open(path)
  const lookup = createDeclarationFinder(files, resolver).lookUp(file)
  const [reference] = await lookup.findReferences({ start, end: start + 1 })
  const declarations = reference?.declarations ?? []
  return { file, declarations, inputs: lookup.describeInputs(), extracted: files.extracted }
}

/** The signatures behind the marked name, each on one line. */
export async function showMark(texts, options) {
  const { declarations } = await lookUpMark(texts, options)
  return declarations.map(({ file, signature }) =>
    signature
      .map(({ start, end }) => file.text.slice(start, end).trim())
      .join(' … ')
      .replace(/\s+/g, ' '),
  )
}
