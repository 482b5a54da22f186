import { existsSync, statSync } from 'node:fs'
import path from 'node:path'

export const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (extension) => `gptlint.config.${extension}`,
)

/**
 * The nearest folder, up to the git root, with a config file or `.gptlint/`. Failing that, the
 * nearest with a package.json, then the git root, then `cwd`.
 */
export function findRoot(cwd: string): string {
  let fallback: string | undefined
  for (let folder = path.resolve(cwd); ; folder = path.dirname(folder)) {
    if (configFilesIn(folder).length > 0 || isFolder(path.join(folder, '.gptlint'))) return folder
    if (existsSync(path.join(folder, 'package.json'))) fallback ??= folder
    if (existsSync(path.join(folder, '.git'))) return fallback ?? folder
    if (path.dirname(folder) === folder) return fallback ?? path.resolve(cwd)
  }
}

/** The names of the config files in a folder. The first is the one to use. */
export function configFilesIn(folder: string): string[] {
  return CONFIG_NAMES.filter((name) => existsSync(path.join(folder, name)))
}

function isFolder(file: string): boolean {
  return existsSync(file) && statSync(file).isDirectory()
}
