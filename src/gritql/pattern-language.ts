// The engine asks this of every rule on a cached run too, so nothing here loads the compiler.
import type { Language } from '../languages/language.js'
import { findContainer, findLanguage } from '../languages/languages.js'
import { javascript } from '../languages/records/javascript.js'

/** The keys of a rule that decide the language of its pattern. */
export interface PatternRule {
  gritql?: string | undefined
  languages?: readonly string[] | undefined
  include?: readonly string[] | undefined
}

const BLANK = String.raw`(?:\s|//[^\n]*(?:\n|$)|/\*(?:[^*]|\*(?!/))*\*/)`
const HEADER = new RegExp(
  String.raw`^${BLANK}*(?:engine\s+\w+(?:\([^)]*\))?;?${BLANK}*)?language${BLANK}+(\w+)`,
)

/** Whether the rule has a pattern that is meant for this language. */
export function patternFits(rule: PatternRule, { family }: Language): boolean {
  if (rule.gritql === undefined) return false
  return listPatternLanguages(rule).some((language) => language.family === family)
}

/**
 * The languages of a rule's pattern, one for each family. The `language` line decides, else the
 * rule's `languages`, else the endings in its `include`. With none of them, it is JavaScript.
 */
export function listPatternLanguages({ gritql, languages, include }: PatternRule): Language[] {
  const declared = findDeclaredLanguage(gritql ?? '')
  const names = declared ? [declared] : languages?.length ? languages : listEndings(include ?? [])
  const records = names.flatMap((name) => (name === 'all' ? javascript : findCodeLanguages(name)))
  return records.filter((one, at) => records.findIndex((it) => it.family === one.family) === at)
}

/** The name on the pattern's `language` line, unless it has none or that is `universal`. */
export function findDeclaredLanguage(gritql: string): string | undefined {
  const name = HEADER.exec(gritql)?.[1]?.toLowerCase()
  return name === 'universal' ? undefined : name
}

/** A component or a notebook stands for the languages of the code in it. */
function findCodeLanguages(name: string): Language[] {
  const extension = name.toLowerCase() === 'jupyter' ? 'ipynb' : name
  const names = findContainer(`.${extension}`)?.languages ?? [name]
  return names.flatMap((it) => findLanguage(it) ?? [])
}

/** The endings of the globs, with `all` for a glob that names no language that we parse. */
function listEndings(globs: readonly string[]): string[] {
  const selecting = globs.filter((glob) => !glob.startsWith('!'))
  if (selecting.length === 0) return ['all']
  return selecting.flatMap((glob) => {
    const last = glob.slice(glob.lastIndexOf('.') + 1)
    const endings = /^(?:\w+|\{[\w,]+\}|[@+]?\([\w|]+\))$/.test(last) && glob.includes('.')
    const known = (endings ? (last.match(/\w+/g) ?? []) : []).filter((ending) => {
      return findCodeLanguages(ending).length > 0
    })
    return known.length > 0 ? known : 'all'
  })
}
