import { existsSync } from 'node:fs'
import path from 'node:path'
import { getRelativePath } from '../sources/paths.js'
import { mayBeSparse, findRepositoryRoot } from '../sources/repository.js'
import type { Git } from './command.js'
import { isFileMode } from './objects.js'

/**
 * The blobs of the files that a sparse checkout leaves out, by their paths from `root`. Any other
 * checkout has none, and git is not even started for it.
 */
export async function listSparseFiles(git: Git, root: string): Promise<Map<string, string>> {
  const blobs = new Map<string, string>()
  const top = findRepositoryRoot(root)
  if (!top || !mayBeSparse(top)) return blobs
  for (const entry of await git.readFields('ls-files', '-t', '--stage', '--full-name', '-z')) {
    const tab = entry.indexOf('\t')
    const [tag, mode = '', id = ''] = entry.slice(0, tab).split(' ')
    if (tag !== 'S' || !isFileMode(mode)) continue
    const file = path.join(top, entry.slice(tab + 1))
    if (!existsSync(file)) blobs.set(getRelativePath(root, file), id)
  }
  return blobs
}
