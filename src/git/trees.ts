import { posix } from 'node:path'
import { MISSING } from '../sources/classify.js'
import { stripFolder, joinPath, isOutside, getParentFolder } from '../sources/paths.js'
import type { ReadResult, Tree } from '../sources/source.js'
import { groupBy } from '../text/group.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { compareText } from '../text/words.js'
import { isFileMode, type ObjectReader, type TreeEntry } from './objects.js'

const FOLDER_MODE = '40000'

/** The files of a commit. Only the folders on the way to a file are read. `disk` gives the rest. */
export function createCommitTree(objects: ObjectReader, commit: string, disk: Tree): Tree {
  const { git, prefix } = objects
  let listed: Promise<string[]> | undefined

  async function readFolder(folder: string): Promise<ReadonlyMap<string, TreeEntry>> {
    let entries = await objects.readTree(`${commit}^{tree}`)
    for (const name of joinPath(prefix, folder).split('/').filter(Boolean)) {
      const entry = entries.get(name)
      if (entry?.mode !== FOLDER_MODE) return new Map()
      entries = await objects.readTree(entry.id)
    }
    return entries
  }

  async function listFiles(): Promise<string[]> {
    const entries = await git.readFields('ls-tree', '-r', '-z', '--full-tree', commit)
    return entries
      .filter(isFileMode)
      .flatMap((entry) => stripFolder(prefix, entry.slice(entry.indexOf('\t') + 1)) ?? [])
      .filter((path) => !disk.isIgnored(path))
      .sort(compareText)
  }

  const openFolder = (folder: string): ReturnType<typeof readFolder> =>
    readFolder(folder).catch((error: unknown) => {
      throw refuseBase(folder || '.', commit, `git cannot list it (${getErrorMessage(error)}).`)
    })
  return {
    ...disk,
    list: () => (listed ??= listFiles()),
    async listFolder(folder) {
      return [...(await openFolder(folder))]
        .filter(([name, { mode }]) => isFileMode(mode) && !disk.isIgnored(joinPath(folder, name)))
        .map(([name]) => name)
        .sort(compareText)
    },
    async read(path) {
      if (isOutside(path)) return MISSING
      const entry = (await openFolder(getParentFolder(path))).get(posix.basename(path))
      return entry && isFileMode(entry.mode) ? objects.readFile(path, entry.id) : MISSING
    },
  }
}

/** Passing an unreadable file off as a missing one would blame its old findings on the change. */
export function rejectUnreadable(tree: Tree, commit: string): Tree {
  return {
    ...tree,
    async read(path) {
      const result = await tree.read(path)
      if (result.kind !== 'unreadable' || result === MISSING) return result
      throw refuseBase(path, commit, result.message)
    },
  }
}

function refuseBase(file: string, commit: string, cause: string): GptlintError {
  const message = `Its version in ${commit.slice(0, 10)} is needed to tell what changed. ${cause} In a partial clone, fetch it or clone without --filter. Or pass --whole-files.`
  return new GptlintError([{ file, message }])
}

/** Lays blobs over a tree, by their paths. A path with no blob is deleted. */
export function overlayBlobs(
  under: Tree,
  blobs: ReadonlyMap<string, string | undefined>,
  objects: ObjectReader,
): Tree {
  const added = [...blobs].flatMap(([path, id]) => (id ? [path] : []))
  const addedByFolder = groupBy(added, getParentFolder)
  const join = (paths: readonly string[], more: readonly string[]): string[] =>
    [
      ...paths.filter((path) => !blobs.has(path)),
      ...more.filter((path) => !under.isIgnored(path)),
    ].sort(compareText)
  let listed: Promise<string[]> | undefined
  return {
    ...under,
    list: () => (listed ??= under.list().then((paths) => join(paths, added))),
    async listFolder(folder) {
      const paths = (await under.listFolder(folder)).map((name) => joinPath(folder, name))
      return join(paths, addedByFolder.get(folder) ?? []).map((path) => posix.basename(path))
    },
    async read(path): Promise<ReadResult> {
      if (!blobs.has(path)) return under.read(path)
      const id = blobs.get(path)
      return id ? objects.readFile(path, id) : MISSING
    },
  }
}
