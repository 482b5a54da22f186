import { type Cache, openCache } from '../cache/cache.js'
import { loadConfig, type LoadedConfig } from '../config/load.js'
import { addGrammarFolder } from '../languages/grammars.js'
import { loadRules } from '../rules/load.js'
import type { Rule } from '../rules/rule.js'
import { digest } from '../text/digest.js'
import { build } from './build.js'
import type { RunOptions } from './options.js'

/** A project's config, rules and cache: what every mode starts from. */
export interface Workspace extends LoadedConfig {
  rules: Rule[]
  cache: Cache
  /** The files and folders that it was loaded from, or would be if they existed. All are absolute. */
  listInputs(): Promise<string[]>
}

export interface WorkspaceOptions {
  /** What a config gets from `import 'gptlint'`. */
  library: object
  mayWrite?: boolean | undefined
}

export async function openWorkspace(
  options: RunOptions,
  given: WorkspaceOptions | boolean = true,
): Promise<Workspace> {
  const { library: self, mayWrite = true } =
    typeof given === 'object' ? given : { library: await import('../index.js'), mayWrite: given }
  const { cwd, env, configFile, config: flags = [], rules: only = [] } = options
  const isDryRun = [flags].flat().some((layer) => layer.linterOptions?.dryRun)
  const loaded = await loadConfig({
    cwd,
    env,
    configFile,
    flags,
    self,
    writes: mayWrite && !isDryRun,
  })

  const { root, config } = loaded
  addGrammarFolder(root)
  const { cacheDir, noCache, dryRun } = config.linterOptions
  const cache = openCache(cacheDir, { reads: !noCache, writes: mayWrite && !dryRun })
  const { rules, warnings } = await loadRules({
    root,
    cwd,
    only,
    ruleFiles: config.ruleFiles,
    definitions: config.ruleDefinitions,
    named: [config, ...config.overrides].flatMap((it) => Object.keys(it.rules)),
    memo: {
      get: (key) => cache.memo.get('rules', digest(build.id, key)),
      set: (key, value) => cache.memo.set('rules', { [digest(build.id, key)]: value }),
    },
  })
  const listInputs = async (): Promise<string[]> =>
    (await import('./workspace-inputs.js')).listWorkspaceInputs(loaded, options)
  return { ...loaded, rules, cache, listInputs, warnings: [...loaded.warnings, ...warnings] }
}
