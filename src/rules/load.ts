import path from 'node:path'
import { isNegation } from '../sources/globs.js'
import { RULES_FOLDER } from '../sources/ignores.js'
import { stripFolder, isOutside, getRelativePath } from '../sources/paths.js'
import { findNearestName } from '../text/nearest.js'
import { GptlintError } from '../text/problem.js'
import { compareText } from '../text/words.js'
import { listBuiltInRules } from './built-in.js'
import { DEFAULT_RULE_FILES, expandEntries } from './files.js'
import { isRuleName } from './name.js'
import { arrangeRules, settleNames } from './precedence.js'
import {
  checkDefinitions,
  type LoadedRule,
  type Memo,
  readRuleFiles,
  type RuleBatch,
} from './read.js'
import type { Rule } from './rule.js'

export interface RuleSources {
  root: string
  cwd: string
  /** Globs, relative to `root`. `.gptlint/` is always read. */
  ruleFiles: readonly string[]
  definitions: readonly Rule[]
  /**
   * The names in `rules` and `overrides`, at any level. A built-in rule that is only named comes
   * back with level `off`, so that it runs just where the config turns it on.
   */
  named: readonly string[]
  /** Names, or files, folders and globs relative to `cwd`. They replace all other rules. */
  only: readonly string[]
  /** Set for a nested project, where a name in `only` may be that of an outer rule. */
  allowsUnknownNames?: boolean
  memo: Memo
}

export interface RuleSet {
  /** Sorted by name. Several have one name only if they apply in different packages. */
  rules: Rule[]
  warnings: string[]
}

/** Gives the rules of the root and of the `packages`, or throws the problems of all the bad ones. */
export async function loadRules(
  sources: RuleSources,
  packages: readonly string[] = [],
): Promise<RuleSet> {
  const read = sources.only.length > 0 ? readChosenRules : readConfiguredRules
  const { loaded, problems, warnings } = await read(sources, packages)
  if (problems.length > 0) throw new GptlintError(problems)
  loaded.sort((a, b) => compareText(a.rule.name, b.rule.name))
  return {
    rules: arrangeRules(loaded.map(({ rule }) => rule)),
    warnings: [...warnings, ...loaded.flatMap((entry) => entry.warnings)],
  }
}

type CheckedRules = RuleBatch & { warnings: string[] }

async function readConfiguredRules(
  sources: RuleSources,
  packages: readonly string[],
): Promise<CheckedRules> {
  const checked = await readProjectRules(sources, packages)
  const { loaded, warnings } = checked
  for (const name of new Set(sources.named)) {
    const namesakes = loaded.filter(({ rule }) => rule.name === name)
    if (namesakes.some(({ rule }) => rule.folder === undefined)) continue
    const builtIn = listBuiltInRules().find((rule) => rule.name === name)
    if (builtIn) loaded.push({ rule: { ...builtIn, level: 'off' }, warnings: [] })
    else if (namesakes.length === 0) {
      warnings.push(`The config names the unknown rule "${name}"${suggestName(name, loaded)}.`)
    }
  }
  return checked
}

async function readProjectRules(
  sources: RuleSources,
  packages: readonly string[],
): Promise<CheckedRules> {
  const { root, ruleFiles, definitions, memo } = sources
  const entries = await expandEntries([DEFAULT_RULE_FILES, ...ruleFiles], root)
  const files = entries.flatMap((entry) => entry.files)
  const { loaded, problems } = settleNames([
    await checkDefinitions(definitions, memo),
    await readRuleFiles(files, root, memo),
  ])
  const warnings: string[] = []
  for (const { entry, matched } of entries) {
    if (matched || entry === DEFAULT_RULE_FILES) continue
    const cause = `"${entry}" in "ruleFiles" matches no rule file`
    // A glob may wait for its first rule. A missing pack or file would let code pass unchecked.
    if (entry.includes('*') && !entry.includes('node_modules')) warnings.push(`${cause}.`)
    else problems.push({ message: `${cause}; correct the path, or install its package.` })
  }

  const taken = new Set(files)
  for (const batch of await Promise.all(
    packages.map((it) => readPackageRules(it, sources, taken)),
  )) {
    loaded.push(...batch.loaded)
    problems.push(...batch.problems)
  }
  return { loaded, problems, warnings }
}

/** A file that `ruleFiles` names is `taken`: it is a rule of the whole project. */
async function readPackageRules(
  folder: string,
  { root, ruleFiles, memo }: RuleSources,
  taken: ReadonlySet<string>,
): Promise<RuleBatch> {
  const own = path.join(root, folder, RULES_FOLDER)
  const entries = await expandEntries([own, ...ruleFiles.filter(isNegation)], root)
  const files = entries.flatMap((entry) => entry.files).filter((file) => !taken.has(file))
  const { loaded, problems } = settleNames([await readRuleFiles(files, root, memo)])
  return { loaded: loaded.map((it) => ({ ...it, rule: { ...it.rule, folder } })), problems }
}

async function readChosenRules(
  sources: RuleSources,
  packages: readonly string[],
): Promise<CheckedRules> {
  const { only, cwd, root, memo } = sources
  const project = only.some(isRuleName) ? await readProjectRules(sources, packages) : undefined
  const own = project?.loaded ?? []
  const builtIn = listBuiltInRules()
    .filter(({ name }) => !own.some(({ rule }) => rule.name === name && rule.folder === undefined))
    .map((rule) => ({ rule, warnings: [] }))
  const byName = [...builtIn, ...own].filter(({ rule }) => only.includes(rule.name))
  const paths = only.filter((entry) => !byName.some(({ rule }) => rule.name === entry))
  const entries = await expandEntries(paths, cwd)
  const unmatched = entries.filter(({ files }) => files.length === 0).map(({ entry }) => entry)
  // A name may belong to a rule that failed to load.
  if (project?.problems.length && (byName.length > 0 || unmatched.some(isRuleName))) return project

  const files = entries.flatMap((entry) => entry.files)
  const fromFiles = await readRuleFiles(files, root, memo)
  const named = byName.map(({ rule, warnings }): LoadedRule => {
    return { rule: rule.level === 'off' ? { ...rule, level: 'error' } : rule, warnings }
  })
  fromFiles.loaded = fromFiles.loaded
    .filter(({ rule }) => !named.some((entry) => entry.rule.source === rule.source))
    .map((entry) => ({ ...entry, rule: placeChosenRule(entry.rule, getRelativePath(root, cwd)) }))
  const { loaded, problems } = settleNames([{ loaded: named, problems: [] }, fromFiles])
  for (const entry of entries.length + named.length === 0 ? only : unmatched) {
    if (sources.allowsUnknownNames && isRuleName(entry)) continue
    const remedy = isRuleName(entry) ? suggestName(entry, own) : '; check the path'
    problems.push({ message: `--rules "${entry}" matches no rule name or rule file${remedy}.` })
  }
  return { loaded, problems, warnings: [] }
}

/** A package's rule with no globs may be tried on any code, by naming its file from elsewhere. */
function placeChosenRule(rule: Rule, cwd: string): Rule {
  const [folder = '', inside] = rule.source?.split(`/${RULES_FOLDER}/`) ?? []
  if (inside === undefined || isOutside(folder) || folder.includes('node_modules/')) return rule
  const hasGlobs = (rule.include ?? rule.exclude) !== undefined
  return hasGlobs || stripFolder(folder, `${cwd}/`) !== undefined ? { ...rule, folder } : rule
}

function suggestName(name: string, loaded: readonly LoadedRule[]): string {
  const known = [...loaded.map(({ rule }) => rule), ...listBuiltInRules()].map((rule) => rule.name)
  const near = findNearestName(name, known)
  return near === undefined ? '' : `; the nearest is "${near}"`
}
