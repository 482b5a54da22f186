import { CONTAINERS } from '../languages/containers/index.js'
import type { Language } from '../languages/language.js'
import { findContainer, findLanguage, LANGUAGES } from '../languages/languages.js'
import { listExtensions, getFileLanguageName } from '../languages/names.js'
import { groupBy } from '../text/group.js'
import { compareText } from '../text/words.js'

/** The languages and containers in which patterns work. */
export const PARSED_LANGUAGES = [
  ...new Set(LANGUAGES.map(({ name }) => name)),
  ...CONTAINERS.map(({ extension }) => getFileLanguageName(`file.${extension}`)),
]

// The model can read these too, though no grammar parses them.
const UNPARSED_LANGUAGES =
  'scala swift fsharp c cpp dart elixir erlang haskell clojure julia lua perl solidity zig'
const PROGRAMMING_LANGUAGES = new Set([...PARSED_LANGUAGES, ...UNPARSED_LANGUAGES.split(' ')])

export function isProgramFile(path: string): boolean {
  return PROGRAMMING_LANGUAGES.has(getFileLanguageName(path))
}

/** The programming languages of the files, the most used first. */
export function rankLanguages(paths: readonly string[]): string[] {
  return [...groupBy(paths.filter(isProgramFile), getFileLanguageName)]
    .sort(([nameA, a], [nameB, b]) => b.length - a.length || compareText(nameA, nameB))
    .map(([name]) => name)
}

export function createLanguageGlob(languages: readonly string[]): string {
  const extensions = [...new Set(languages.flatMap(listExtensions))]
  return `**/*.${extensions.length > 1 ? `{${extensions.join(',')}}` : extensions.join('')}`
}

/** The records of the named languages. A container stands for the code that it holds. */
export function findLanguageRecords(names: readonly string[]): Language[] {
  const inner = names.flatMap(
    (name) => findContainer(`file.${listExtensions(name)[0]}`)?.languages ?? [name],
  )
  return [...new Set(inner.flatMap((name) => findLanguage(name) ?? []))]
}
