import { findDeclaredLanguage, patternFits } from '../gritql/pattern-language.js'
import { findFileLanguage, listLanguageNames } from '../languages/languages.js'
import { getExtension, normalizeLanguageName } from '../languages/names.js'
import { createGlobMatcher, isNegation } from '../sources/globs.js'
import { createRuleMatcher, findLocalPath } from './applies.js'
import { listBuiltInRules } from './built-in.js'
import type { Rule } from './rule.js'

const WHOLE_FOLDER = /(?:^|\/)(?:\*\*?|\*\.\*)$/

// Whoever writes `src/**` means the code there, and would not expect its data to be sent and paid for.
const DATA_EXTENSIONS = new Set(
  `json jsonl ndjson geojson csv tsv txt log xml svg snap har po pot dat db sqlite parquet xls xlsx
  pdf png jpg jpeg gif webp avif ico woff woff2 ttf otf eot mp3 mp4 wav webm zip gz wasm pyc`.split(
    /\s+/,
  ),
)

/**
 * Tests whether a rule asks for a file by naming its language or by its `include`. A built-in rule
 * asks for nothing, so that an upgrade never starts to send another kind of file.
 */
export function createRequestTest(rule: Rule): ((path: string) => boolean) | undefined {
  const isBuiltIn =
    !rule.source?.endsWith('.md') && listBuiltInRules().some(({ name }) => name === rule.name)
  if (isBuiltIn) return undefined
  const applies = createRuleMatcher(rule)
  const declared = findDeclaredLanguage(rule.gritql ?? '')
  const languages = (declared ? [declared] : (rule.languages ?? [])).map(normalizeLanguageName)
  if (languages.length > 0 && !languages.includes('all')) {
    return (path) => listLanguageNames(path).some((it) => languages.includes(it)) && applies(path)
  }

  const globs = rule.include?.filter((glob) => !isNegation(glob)) ?? []
  if (globs.length === 0) return undefined
  const isNamedKind = createGlobMatcher(globs.filter((glob) => !WHOLE_FOLDER.test(glob)))
  return (path) =>
    applies(path) && (isNamedKind(findLocalPath(rule, path) ?? path) || isCodeToRead(rule, path))
}

function isCodeToRead(rule: Rule, path: string): boolean {
  if (rule.gritql === undefined) return !DATA_EXTENSIONS.has(getExtension(path))
  const language = findFileLanguage(path)
  return language !== undefined && patternFits(rule, language)
}
