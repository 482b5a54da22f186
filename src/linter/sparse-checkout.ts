import path from 'node:path'
import { CONFIG_NAMES } from '../config/root.js'
import { Git } from '../git/command.js'
import { listSparseFiles } from '../git/sparse.js'
import { isRuleFile } from '../rules/files.js'
import { createGlobMatcher } from '../sources/globs.js'
import { IGNORE_FILE } from '../sources/ignore-files.js'
import { RULES_FOLDER } from '../sources/ignores.js'
import { stripFolder, getParentFolder, getRelativePath } from '../sources/paths.js'
import { findRepositoryRoot } from '../sources/repository.js'
import { GptlintError } from '../text/problem.js'
import type { RunOptions } from './options.js'
import type { Workspace } from './workspace.js'

/** Refuses a sparse checkout that leaves out a rule, config or ignore file of the linted files. */
export async function checkSparseCheckout(
  { root, file: configFile, config, env }: Workspace,
  paths: readonly string[],
  options: RunOptions,
): Promise<void> {
  const top = findRepositoryRoot(root) ?? root
  const absent = await listSparseFiles(new Git(root, options.cwd, env), top)
  const prefix = getRelativePath(top, root)
  const isInRuleFiles = createGlobMatcher(config.ruleFiles.flatMap((glob) => [glob, `${glob}/**`]))
  const hasRootConfig = configFile !== undefined && options.configFile === undefined

  const governs = (folder: string): boolean => {
    if (folder === prefix) return true
    if (stripFolder(folder, prefix) !== undefined) return !hasRootConfig
    const local = stripFolder(prefix, folder)
    return local !== undefined && paths.some((file) => stripFolder(local, file) !== undefined)
  }
  const isNeeded = (file: string): boolean => {
    const name = path.posix.basename(file)
    if (name === IGNORE_FILE) return !options.noIgnore && governs(getParentFolder(file))
    if (CONFIG_NAMES.includes(name)) return !options.configFile && governs(getParentFolder(file))
    if (!isRuleFile(file) || options.rules?.length) return false
    const [folder = '', inside] = `/${file}`.split(`/${RULES_FOLDER}/`)
    if (inside !== undefined) return governs(folder.slice(1))
    return isInRuleFiles(getRelativePath(root, path.join(top, file)))
  }

  const needed = [...absent.keys()].find(isNeeded)
  if (needed === undefined) return
  const message = `The sparse checkout leaves this file out, so the code would not be checked as the repository asks. At the top of the repository, run git sparse-checkout add ${getParentFolder(needed) || `/${needed}`}`
  throw new GptlintError([{ file: getRelativePath(root, path.join(top, needed)), message }])
}
