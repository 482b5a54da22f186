import type { Container } from './containers/container.js'
import { CONTAINERS } from './containers/index.js'
import type { CommentMarks, Language } from './language.js'
import { getExtension, normalizeLanguageName, getFileLanguageName } from './names.js'
import { getPlainTokens } from './plain-languages.js'
import { LANGUAGES } from './records/index.js'
import { JSX_MARKS, MARKUP_MARKS, STAR_MARKS } from './tokens.js'

export { LANGUAGES }

/** The files that are linted when no config sets `files`. */
export const DEFAULT_FILES = ['**/*.{js,ts,jsx,tsx,cjs,mjs,cts,mts,vue,svelte,astro}']

/** Finds a record by a language's name, an alias or an extension. A container has none. */
export function findLanguage(name: string): Language | undefined {
  const extension = name.trim().toLowerCase()
  const usualName = normalizeLanguageName(name)
  return (
    LANGUAGES.find(({ extensions }) => extensions.includes(extension)) ??
    LANGUAGES.find((language) => language.name === usualName)
  )
}

/** Finds the record of a file that is code from start to end. */
export function findFileLanguage(path: string): Language | undefined {
  const extension = getExtension(path)
  // A script named `go` or `python` is seldom written in that language, but a Gemfile is Ruby.
  const isNamed = !path.toLowerCase().endsWith(`.${extension}`)
  return LANGUAGES.find(({ extensions, fileNames }) => {
    return (isNamed ? fileNames : extensions)?.includes(extension)
  })
}

export function findContainer(path: string): Container | undefined {
  const lowered = path.toLowerCase()
  return CONTAINERS.find(({ extension }) => lowered.endsWith(`.${extension}`))
}

/** The names under which a rule's `languages` may select a file, as far as its path tells. */
export function listLanguageNames(path: string): string[] {
  return [getFileLanguageName(path), ...(findContainer(path)?.languages ?? [])]
}

/** The ways to write a comment into a file, the usual one first. Empty where none is known. */
export function listCommentMarks(path: string): readonly CommentMarks[] {
  const container = findContainer(path)
  if (container)
    return container.findMarkupComments ? [{ open: '//' }, STAR_MARKS, MARKUP_MARKS] : []
  if (getExtension(path) === 'mdx') return [JSX_MARKS]
  return (findFileLanguage(path)?.tokens ?? getPlainTokens(getFileLanguageName(path))).marks
}
