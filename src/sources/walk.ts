import fs from 'node:fs'
import path from 'node:path'
import { isReserved } from './ignores.js'
import type { Boundary, Layout } from './layout.js'
import { joinPath, isOutside, getRelativePath } from './paths.js'

export interface FolderListing {
  files: string[]
  /** Links to folders outside the project. */
  linkedFolders: string[]
  /** The nested repositories and projects, which are not entered. */
  boundaries: Boundary[]
}

/** Lists what no ignore rule hides in a folder, at most `depth` levels down. */
export type Walk = (folder: string, depth?: number) => FolderListing

/**
 * No link is followed: what one leads to inside the project is found under its own name. A link to
 * a file outside is listed, so that it is counted as skipped if it would have been linted.
 */
export function createWalker(layout: Layout): Walk {
  const { root, folders, isIgnored } = layout
  const realRoot = fs.realpathSync.native(root)
  const known = new Map<string, FolderListing>()

  function classify(
    entry: fs.Dirent,
    relative: string,
  ): 'files' | 'linkedFolders' | 'folder' | undefined {
    if (entry.isFile()) return 'files'
    if (entry.isDirectory()) return 'folder'
    const target = entry.isSymbolicLink() ? findRealPath(path.resolve(root, relative)) : undefined
    if (target === undefined || !isOutside(getRelativePath(realRoot, target))) return undefined
    return fs.statSync(target).isDirectory() ? 'linkedFolders' : 'files'
  }

  function visit(folder: string, depth: number, listing: FolderListing): FolderListing {
    const boundary = layout.findBoundary(folder)
    if (boundary && !isIgnored(boundary.folder, true)) listing.boundaries.push(boundary)
    if (boundary) return listing
    for (const entry of folders.listEntries(folder)) {
      const relative = joinPath(folder, entry.name)
      const kind = isReserved(entry.name) ? undefined : classify(entry, relative)
      if (kind === undefined || isIgnored(relative, kind !== 'files')) continue
      if (kind !== 'folder') listing[kind].push(relative)
      else if (depth > 1) {
        // From a folder above, the way may lead back into the project.
        const isRoot = isOutside(relative) && path.resolve(root, relative) === root
        visit(isRoot ? '' : relative, depth - 1, listing)
      }
    }
    return listing
  }

  return (folder, depth = Infinity) => {
    const key = `${depth} ${folder}`
    const listing =
      known.get(key) ?? visit(folder, depth, { files: [], linkedFolders: [], boundaries: [] })
    known.set(key, listing)
    return listing
  }
}

/** Gives `undefined` where a link dangles or loops. */
export function findRealPath(absolute: string): string | undefined {
  try {
    return fs.realpathSync.native(absolute)
  } catch {
    return undefined
  }
}
