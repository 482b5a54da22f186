import { createMemoryTree } from '../sources/memory-tree.js'
import { joinPath, getRelativePath } from '../sources/paths.js'
import { findRepositoryRoot } from '../sources/repository.js'
import type { Source } from '../sources/source.js'
import type { Environment } from '../text/environment.js'
import { GptlintError } from '../text/problem.js'
import { Git } from './command.js'
import { ObjectReader } from './objects.js'
import { createCommitTree } from './trees.js'

// Each search may walk the whole history. The files that one commit moved take one between them.
const MAX_SEARCHES = 20

/** Reads the last committed versions of files that are gone. Without git or history, it gives none. */
export async function readVanishedFiles(
  paths: readonly string[],
  { root, cwd, env }: { root: string; cwd: string; env: Environment },
): Promise<Source[]> {
  const top = findRepositoryRoot(root)
  if (top === undefined) return []
  const objects = new ObjectReader(new Git(root, cwd, env), getRelativePath(top, root))
  const sources: Source[] = []
  const wanted = new Set(paths)

  async function readFrom(commit: string): Promise<void> {
    const tree = createCommitTree(objects, commit, createMemoryTree(new Map()))
    for (const path of wanted) {
      const result = await tree.read(path)
      if (result.kind !== 'text') continue
      sources.push(result.source)
      wanted.delete(path)
    }
  }

  try {
    await readFrom('HEAD')
    let searches = 0
    for (const path of wanted) {
      if (++searches > MAX_SEARCHES) break
      const pathspec = `:(top,literal)${joinPath(objects.prefix, path)}`
      const [removal] = await objects.git.readLines('rev-list', '-1', 'HEAD', '--', pathspec)
      if (removal) await readFrom(`${removal}^`)
    }
  } catch (error) {
    if (!(error instanceof GptlintError)) throw error
  }
  return sources
}
