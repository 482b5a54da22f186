import path from 'node:path'
import { listCodeFiles } from '../config/code-digest.js'
import { DOTENV_NAMES } from '../config/dotenv.js'
import type { LoadedConfig } from '../config/load.js'
import { CONFIG_NAMES } from '../config/root.js'
import { expandEntries } from '../rules/files.js'
import { RULES_FOLDER } from '../sources/ignores.js'
import { isOutside, getRelativePath } from '../sources/paths.js'
import type { RunOptions } from './options.js'

/**
 * Lists what a change to which calls for loading the workspace again. A folder stands for the rule
 * files that may be added to it, so no folder that holds the project's sources is listed.
 */
export async function listWorkspaceInputs(
  { root, file, config }: LoadedConfig,
  packages: readonly string[],
  { cwd, rules: only = [] }: Pick<RunOptions, 'cwd' | 'rules'>,
): Promise<string[]> {
  const markers = [...CONFIG_NAMES, RULES_FOLDER, ...DOTENV_NAMES]
  const entries = [
    ...(await expandEntries(
      [...config.ruleFiles, ...packages.map((it) => `${it}/${RULES_FOLDER}`)],
      root,
    )),
    ...(await expandEntries(only, cwd)),
  ]
  const ruleFiles = entries.flatMap(({ files }) => files)
  const ruleFolders = ruleFiles.flatMap((ruleFile) => {
    const folders = listFoldersUpTo(root, path.dirname(ruleFile))
    const inRulesFolder = folders.filter((it) => it.split(path.sep).includes(RULES_FOLDER))
    return [path.dirname(ruleFile), ...inRulesFolder].filter((it) => it !== root && it !== cwd)
  })
  return [
    ...new Set([
      ...listFoldersUpTo(root, cwd).flatMap((folder) => markers.map((it) => path.join(folder, it))),
      ...(file === undefined ? [] : [file, ...(await listCodeFiles(file))]),
      ...ruleFiles,
      ...ruleFolders,
    ]),
  ]
}

function listFoldersUpTo(root: string, folder: string): string[] {
  const relative = getRelativePath(root, folder)
  if (relative === '' || isOutside(relative)) return [root]
  return [folder, ...listFoldersUpTo(root, path.dirname(folder))]
}
