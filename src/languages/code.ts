import type { Code } from './containers/container.js'
import type { Language } from './language.js'
import { findContainer, findFileLanguage, findLanguage } from './languages.js'
import { normalizeLanguageName } from './names.js'
import { getPlainTokens } from './plain-languages.js'

export type { Code }

/**
 * Gives `undefined` for a language with no record. Throws, with a message for the user, for a
 * notebook that cannot be read.
 */
export function extractCode({ path, text }: { path: string; text: string }): Code | undefined {
  const container = findContainer(path)
  if (container) {
    return container.extractCode(text, (name) => findLanguage(name) ?? createUnparsedLanguage(name))
  }
  const language = findFileLanguage(path)
  return language && createCode(language, text)
}

/** Code that fills all of its text. */
export function createCode(language: Language, text: string): Code {
  return { language, text, spans: [{ start: 0, end: text.length }] }
}

/** A container still yields code in a language with no record, so that its other parts stay out. */
function createUnparsedLanguage(given: string): Language {
  const name = normalizeLanguageName(given)
  return {
    name,
    title: given.slice(0, 40),
    family: name,
    extensions: [],
    grammar: undefined,
    tokens: getPlainTokens(name),
    kinds: { comments: [], containers: [], functions: [] },
    imports: { kinds: [] },
    signatures: { kinds: [], includesMembers: false },
  }
}
