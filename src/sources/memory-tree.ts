import { posix } from 'node:path'
import { compareText } from '../text/words.js'
import { MISSING, classifyBytes } from './classify.js'
import { getParentFolder } from './paths.js'
import type { Tree } from './source.js'

/** Files in memory. They hide those of the same path in the tree under them. */
export function createMemoryTree(
  files: ReadonlyMap<string, string | Uint8Array>,
  under?: Tree,
): Tree {
  return {
    list: async () => joinSorted(files.keys(), await under?.list()),
    async listFolder(folder) {
      const own = [...files.keys()].filter((path) => getParentFolder(path) === folder)
      return joinSorted(
        own.map((path) => posix.basename(path)),
        await under?.listFolder(folder),
      )
    },
    async read(path) {
      const content = files.get(path)
      if (content !== undefined) return classifyBytes(path, Buffer.from(content))
      return (await under?.read(path)) ?? MISSING
    },
    readDependency: async (path) => (await under?.readDependency(path)) ?? MISSING,
    isIgnored: (path) => under?.isIgnored(path) ?? false,
  }
}

function joinSorted(own: Iterable<string>, under: readonly string[] = []): string[] {
  return [...new Set([...own, ...under])].sort(compareText)
}
