import path from 'node:path'
import { getRelativePath } from '../sources/paths.js'
import type { Environment } from '../text/environment.js'
import { readDotEnvFiles } from './dotenv.js'
import type { ModuleOptions } from './evaluate.js'
import { recommendedConfig } from './presets.js'
import { copyProcessEnv, withProcessEnv } from './process-env.js'
import { readConfigFile } from './read.js'
import { type Config, resolveConfig } from './resolve.js'
import { listConfigFiles, findRoot } from './root.js'
import type { LinterConfig } from './schema.js'
import { guardEndpoint, listLastingValues, listSafeValues } from './tracked-env.js'

export interface ConfigSources extends Omit<ModuleOptions, 'root'> {
  cwd: string
  /** Given for a nested project. Otherwise it is found from `cwd`. */
  root?: string | undefined
  /** Relative to `cwd`. It does not move the root. */
  configFile?: string | undefined
  /** The real environment, with nothing from a `.env` in it. */
  env: Environment
  /** Merged last. A `cacheDir` here is relative to `cwd`. */
  flags: LinterConfig | readonly LinterConfig[]
}

export interface LoadedConfig {
  root: string
  /** Absolute. */
  file: string | undefined
  config: Config
  /** For the model's client and for programs: the given variables, over the safe ones of `.env`. */
  env: Environment
  /** The values of `.env` that the command leaves in `process.env`, for the hooks of rules. */
  dotEnv: Record<string, string>
  warnings: string[]
}

export async function loadConfig(sources: ConfigSources): Promise<LoadedConfig> {
  const { cwd, configFile, flags, root = findRoot(cwd) } = sources
  const [found, ...unused] = configFile === undefined ? listConfigFiles(root) : []
  const file =
    configFile === undefined ? found && path.join(root, found) : path.resolve(cwd, configFile)
  const realEnv = Object.fromEntries(Object.entries(sources.env).filter(([, value]) => value))
  const values = await readDotEnvFiles(root, cwd, realEnv)
  const visible = listSafeValues(values)

  const { validateConfig } = await import('./validate.js')
  const { value, text } =
    file === undefined
      ? { value: recommendedConfig, text: '' }
      : await withProcessEnv(visible, () => readConfigFile(file, { ...sources, root }))
  const origin = file === undefined ? undefined : { file: getRelativePath(root, file), text }
  const base = validateConfig(value, origin)
  const last = validateConfig(flags)
  for (const { linterOptions: options } of last.layers) {
    if (options?.cacheDir) options.cacheDir = path.resolve(cwd, options.cacheDir)
  }

  const config = resolveConfig([...base.layers, ...last.layers], root, { ...visible, ...realEnv })
  const guarded = guardEndpoint(config.llmOptions, {
    values,
    environments: [realEnv, copyProcessEnv()],
    configText: text,
    givenAddress: last.layers.findLast((it) => it.llmOptions?.apiBaseUrl)?.llmOptions?.apiBaseUrl,
  })
  return {
    root,
    file,
    config: { ...config, llmOptions: guarded.llmOptions },
    env: { ...guarded.values, ...realEnv },
    dotEnv: listLastingValues(values),
    warnings: [
      ...unused.map(
        (name) => `${name} is not read, because ${found} comes first; keep one of them.`,
      ),
      ...base.warnings,
      ...last.warnings,
      ...guarded.warnings,
    ],
  }
}
