import { CONTAINERS } from './containers/index.js'
import { PLAIN_ALIASES, PLAIN_EXTENSIONS } from './plain-languages.js'
import { LANGUAGES } from './records/index.js'

/** Each extension with its language. A language's usual extension comes first. */
const EXTENSIONS = [
  ...LANGUAGES.flatMap(({ name, extensions }) => pair(extensions, name)),
  ...CONTAINERS.flatMap(({ name, extension }) => pair([extension], name)),
  ...Object.entries(PLAIN_EXTENSIONS).flatMap(([name, list]) => pair(list.split(' '), name)),
]

const NAMES = new Map([
  ...EXTENSIONS,
  ...LANGUAGES.flatMap(({ name, aliases = [], fileNames = [] }) =>
    pair([...aliases, ...fileNames], name),
  ),
  ...Object.entries(PLAIN_ALIASES),
])

function pair(keys: readonly string[], name: string): [string, string][] {
  return keys.map((key) => [key, name])
}

/** The extension in lower case, or the whole name of a file that has none, such as a Dockerfile. */
export function getExtension(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1)
  return name.slice(name.lastIndexOf('.') + 1).toLowerCase()
}

export function getFileLanguageName(path: string): string {
  return normalizeLanguageName(getExtension(path))
}

/** The language that a name, an alias or an extension stands for. */
export function normalizeLanguageName(name: string): string {
  const lowered = name.trim().toLowerCase()
  return NAMES.get(lowered) ?? lowered
}

/** Every extension of a language, the usual one first. */
export function listExtensions(language: string): string[] {
  const name = normalizeLanguageName(language)
  const extensions = EXTENSIONS.filter((entry) => entry[1] === name).map(([extension]) => extension)
  return extensions.length > 0 ? extensions : [name]
}

/** An extension for a code block's language. One that is already an extension, as `tsx`, stays. */
export function pickExtension(language: string): string {
  const extensions = listExtensions(language)
  const lowered = language.trim().toLowerCase()
  const isExtension = lowered !== normalizeLanguageName(language) && extensions.includes(lowered)
  return isExtension ? lowered : (extensions[0] ?? lowered)
}
