import path from 'node:path'
import { type Cache, openCache } from '../cache/cache.js'
import { listNamedRules } from '../config/levels.js'
import { loadConfig, type LoadedConfig } from '../config/load.js'
import { CONFIG_NAMES } from '../config/root.js'
import { addGrammarFolder } from '../languages/grammars.js'
import { loadRules, type RuleSet, type RuleSources } from '../rules/load.js'
import { isRuleName } from '../rules/name.js'
import type { Rule } from '../rules/rule.js'
import { Layout, type LayoutOptions } from '../sources/layout.js'
import { joinPath, isOutside, getRelativePath } from '../sources/paths.js'
import { digest } from '../text/digest.js'
import { build } from './build.js'
import type { RunOptions } from './options.js'

/** A project's config, rules and cache: what every mode starts from. */
export interface Workspace extends LoadedConfig {
  /** Those of the root, and of the packages that hold `cwd`. A run adds the packages it touches. */
  rules: Rule[]
  cache: Cache
  /** Whether it was opened by a run of the project around it. */
  isNested: boolean
  /** Whether `--rules` chose its rules. */
  hasChosenRules: boolean
  /** Loads the rules and warnings that hold with these packages added. Gives none if none is new. */
  addPackages(folders: readonly string[] | 'all'): Promise<RuleSet | undefined>
  /** Opens a folder below the root that has a config of its own. */
  openNested(folder: string): Promise<Workspace>
  /** The files and folders that it was loaded from, or would be if they existed. All are absolute. */
  listInputs(): Promise<string[]>
}

export interface WorkspaceOptions {
  /** What a config gets from `import 'gptlint'`. */
  library: object
  mayWrite?: boolean | undefined
  /** Given for a nested project. */
  root?: string | undefined
}

export async function openWorkspace(
  options: RunOptions,
  workspaceOptions: WorkspaceOptions,
): Promise<Workspace> {
  const { library, mayWrite = true } = workspaceOptions
  const { cwd, env, configFile, config: flags = [], rules: only = [] } = options
  const isDryRun = [flags].flat().some((layer) => layer.linterOptions?.dryRun)
  const loaded = await loadConfig({
    cwd,
    root: workspaceOptions.root,
    env,
    configFile,
    flags,
    library,
    writes: mayWrite && !isDryRun,
  })

  const { root, config } = loaded
  addGrammarFolder(root)
  const { cacheDir, noCache, dryRun } = config.linterOptions
  const cache = openCache(cacheDir, { reads: !noCache, writes: mayWrite && !dryRun })
  const sources: RuleSources = {
    root,
    cwd,
    only,
    allowsUnknownNames: workspaceOptions.root !== undefined,
    ruleFiles: config.ruleFiles,
    definitions: config.ruleDefinitions,
    named: listNamedRules(config),
    memo: {
      get: (key) => cache.memo.get('rules', digest(build.id, key)),
      set: (key, value) => cache.memo.set('rules', { [digest(build.id, key)]: value }),
    },
  }
  const load = async (packages: readonly string[]): Promise<RuleSet> => {
    const { rules, warnings } = await loadRules(sources, packages)
    return { rules, warnings: [...loaded.warnings, ...warnings] }
  }

  const readLayout = (): Layout => new Layout(toLayoutOptions(loaded, options))
  // A name in --rules may be that of any package's rule.
  const packages = only.some(isRuleName)
    ? readLayout().findAllRuleFolders()
    : readLayout().findRuleFolders([joinPath(getRelativePath(root, cwd), '_')])
  return {
    ...loaded,
    ...(await load(packages)),
    cache,
    isNested: workspaceOptions.root !== undefined,
    hasChosenRules: only.length > 0,
    async addPackages(folders) {
      if (only.length > 0) return undefined
      const wanted = folders === 'all' ? readLayout().findAllRuleFolders() : folders
      const all = [...new Set([...packages, ...wanted])]
      return all.length > packages.length ? load(all) : undefined
    },
    openNested(folder) {
      // Two projects in one cache folder would each drop the other's entries as unused.
      const isCacheGiven = [flags].flat().some((layer) => layer.linterOptions?.cacheDir)
      const own = { linterOptions: { cacheDir: path.join(cacheDir, 'projects', folder) } }
      const nestedOptions = isCacheGiven ? { ...options, config: [flags, own].flat() } : options
      return openWorkspace(nestedOptions, { ...workspaceOptions, root: path.join(root, folder) })
    },
    async listInputs() {
      const { listWorkspaceInputs } = await import('./workspace-inputs.js')
      return listWorkspaceInputs(loaded, packages, options)
    },
  }
}

/** The workspace with the rules of all its packages, for the modes that lint no files. */
export async function addAllPackageRules(workspace: Workspace): Promise<Workspace> {
  return { ...workspace, ...(await workspace.addPackages('all')) }
}

export function toLayoutOptions(
  { root, config }: LoadedConfig,
  options: RunOptions,
): LayoutOptions {
  const cache = getRelativePath(root, config.linterOptions.cacheDir).replace(/[^\w/-]/g, '\\$&')
  // --config says what holds for every file, so no nested config takes over.
  const isOverruled = options.configFile !== undefined
  return {
    root,
    cwd: options.cwd,
    ignores: [
      ...config.ignores,
      ...(cache && !isOutside(cache) ? [`${cache}/{v1,local,projects}/**`] : []),
    ],
    ignoreFile: options.ignoreFile,
    ignorePatterns: options.ignorePatterns ?? [],
    noIgnore: options.noIgnore ?? false,
    configNames: isOverruled ? [] : CONFIG_NAMES,
  }
}
