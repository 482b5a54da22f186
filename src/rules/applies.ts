import { listLanguageNames } from '../languages/languages.js'
import { normalizeLanguageName } from '../languages/names.js'
import { createGlobMatcher } from '../sources/globs.js'
import { listPackageFolders } from '../sources/packages.js'
import { stripFolder } from '../sources/paths.js'
import type { SkipReason, Source, Tree } from '../sources/source.js'
import type { Rule } from './rule.js'

interface Globs {
  include?: readonly string[] | undefined
  exclude?: readonly string[] | undefined
}

/** What one run adds to the globs and languages of its rules. */
export interface SourceFilter {
  /** Whether `files`, an argument or the rule itself selects the file for this rule. */
  selects(rule: Rule, path: string): boolean
  /** Why a file is not linted after all, now that its text is known. It may still be evidence. */
  findSkipReason(source: Source): SkipReason | undefined
}

/** An empty `include` is no restriction. */
export function createGlobFilter({ include = [], exclude = [] }: Globs): (path: string) => boolean {
  const isIncluded = include.length > 0 ? createGlobMatcher(include) : () => true
  const isExcluded = exclude.length > 0 ? createGlobMatcher(exclude) : () => false
  return (path) => isIncluded(path) && !isExcluded(path)
}

/** Tests a path against a rule's package, globs and languages. */
export function createRuleMatcher(rule: Rule): (path: string) => boolean {
  const matchesGlobs = createGlobFilter(rule)
  const languages = new Set(rule.languages?.map(normalizeLanguageName))
  const isAnyLanguage = languages.size === 0 || languages.has('all')
  return (path) => {
    const local = findLocalPath(rule, path)
    if (local === undefined) return false
    const fits = isAnyLanguage || listLanguageNames(path).some((name) => languages.has(name))
    return fits && matchesGlobs(local)
  }
}

/** The path from the rule's package or the root, unless the rule is not in force there. */
export function findLocalPath({ folder = '', shadowedIn }: Rule, path: string): string | undefined {
  if (shadowedIn?.some((other) => stripFolder(other, path) !== undefined)) return undefined
  return stripFolder(folder, path)
}

/** The folders that a project or repo rule judges one by one. The root is `.`. */
export async function listRuleFolders(rule: Rule, tree: Tree): Promise<string[]> {
  const home = rule.folder ?? '.'
  if (rule.scope === 'repo') return [home]
  const inner = (await listPackageFolders(tree)).filter(
    (folder) => folder !== home && findLocalPath(rule, `${folder}/`) !== undefined,
  )
  return [home, ...inner]
}

export function needsModel(rule: Rule): boolean {
  return rule.judge !== 'pattern' && !rule.processFile && !rule.processProject
}
