import { compareText } from '../text/words.js'
import { isReserved, type IsIgnored } from '../sources/ignores.js'
import { below } from '../sources/paths.js'
import type { Reading, Tree } from '../sources/source.js'
import type { Git } from './command.js'

/** Links and submodules have other modes. */
export function isFileMode(mode: string): boolean {
  return mode.startsWith('100')
}

interface IndexOptions {
  git: Git
  prefix: string
  isIgnored: IsIgnored
  readBlob: (path: string, id: string) => Promise<Reading>
  /** The blobs of the changed files, which can be read without listing the index. */
  known: ReadonlyMap<string, string>
}

/** The project's files as they are staged. */
export function indexTree({ git, prefix, isIgnored, readBlob, known }: IndexOptions): Tree {
  let blobs: Promise<Map<string, string>> | undefined
  let listed: Promise<string[]> | undefined
  const all = (): Promise<Map<string, string>> => (blobs ??= stagedBlobs(git, prefix))
  return {
    list: () =>
      (listed ??= all().then((ids) =>
        [...ids.keys()]
          .filter((path) => !isReserved(path) && !isIgnored(path, false))
          .sort(compareText),
      )),
    async read(path) {
      const id = known.get(path) ?? (await all()).get(path)
      if (id === undefined) return { kind: 'unreadable', message: 'There is no such staged file.' }
      return readBlob(path, id)
    },
  }
}

async function stagedBlobs(git: Git, prefix: string): Promise<Map<string, string>> {
  const blobs = new Map<string, string>()
  for (const entry of await git.fields('ls-files', '--stage', '--full-name', '-z')) {
    const tab = entry.indexOf('\t')
    const [mode = '', id = ''] = entry.slice(0, tab).split(' ')
    const path = below(prefix, entry.slice(tab + 1))
    if (path !== undefined && isFileMode(mode)) blobs.set(path, id)
  }
  return blobs
}
