import { existsSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import { createIgnoreFileTest } from '../sources/ignore-files.js'
import { BASELINE_FILE, RULES_FOLDER } from '../sources/ignores.js'
import { getRelativePath } from '../sources/paths.js'
import { findRepositoryRoot } from '../sources/repository.js'

export const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (extension) => `gptlint.config.${extension}`,
)
const MONOREPO_MARKERS = [BASELINE_FILE, 'pnpm-workspace.yaml', 'go.work']

/**
 * The nearest folder with a config file, up to the git root. Failing that, the top of the monorepo
 * that holds the package of `cwd`, or that package itself.
 */
export function findRoot(cwd: string): string {
  const start = findPackage(cwd)
  if (hasConfig(start)) return start
  const top = findRepositoryRoot(start)
  let root = start
  for (const folder of listFoldersUp(start).slice(1)) {
    // Outside a repository nothing ends the search, so a stray `.gptlint/` far above must not count.
    const isProject = top !== undefined || holds(folder, 'package.json')
    if (hasConfig(folder) || (isProject && isMonorepo(folder))) root = folder
    if (hasConfig(folder)) break
  }
  // A project in a folder that git ignores is no package of the repository around it.
  const isApart = root !== start && hasRules(start) && isIgnoredByGit(root, start)
  return isApart ? start : root
}

/**
 * The nearest folder, up to the git root, with a config file or `.gptlint/`. Failing that, the
 * nearest with a package.json, then the git root, then `cwd`.
 */
export function findPackage(cwd: string): string {
  const folders = listFoldersUp(path.resolve(cwd))
  return (
    folders.find((folder) => hasConfig(folder) || hasRules(folder)) ??
    folders.find((folder) => holds(folder, 'package.json') || holds(folder, '.git')) ??
    path.resolve(cwd)
  )
}

/** The names of the config files in a folder. The first is the one to use. */
export function listConfigFiles(folder: string): string[] {
  return CONFIG_NAMES.filter((name) => holds(folder, name))
}

/** The folder and those above it, up to the git root. */
function listFoldersUp(folder: string): string[] {
  const parent = path.dirname(folder)
  return holds(folder, '.git') || parent === folder ? [folder] : [folder, ...listFoldersUp(parent)]
}

function isMonorepo(folder: string): boolean {
  if (hasRules(folder) || MONOREPO_MARKERS.some((name) => holds(folder, name))) return true
  try {
    return /"workspaces"\s*:\s*[[{]/.test(readFileSync(path.join(folder, 'package.json'), 'utf8'))
  } catch {
    return false
  }
}

function isIgnoredByGit(root: string, folder: string): boolean {
  return createIgnoreFileTest(root, [])(getRelativePath(root, folder), true)
}

function hasConfig(folder: string): boolean {
  return listConfigFiles(folder).length > 0
}

function hasRules(folder: string): boolean {
  return holds(folder, RULES_FOLDER) && statSync(path.join(folder, RULES_FOLDER)).isDirectory()
}

function holds(folder: string, name: string): boolean {
  return existsSync(path.join(folder, name))
}
