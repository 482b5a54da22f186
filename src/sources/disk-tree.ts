import fs from 'node:fs'
import path from 'node:path'
import { getErrorCode, getErrorMessage } from '../text/problem.js'
import { compareText } from '../text/words.js'
import { findSkipReason, MAX_BYTES, MISSING, classifyBytes, skipped } from './classify.js'
import type { Layout } from './layout.js'
import { joinPath, isOutside, getRelativePath } from './paths.js'
import type { ReadResult, Tree } from './source.js'
import type { Walk } from './walk.js'

// A link in node_modules may lead anywhere, so the name that it leads to must be that of code.
const DECLARATION_FILE = /\.(?:[cm]?tsx?|pyi)$/

/** The files on disk. Of those outside the root, only the `admitted` ones can be read. */
export function createDiskTree(layout: Layout, walk: Walk, admitted?: ReadonlySet<string>): Tree {
  const { root } = layout
  const realRoot = fs.realpathSync.native(root)
  const resolveLinks = (absolute: string): string =>
    getRelativePath(realRoot, fs.realpathSync.native(absolute))
  const realFolders = new Map<string, string>()
  let listed: Promise<string[]> | undefined

  // Resolving the links in every file's path would cost as much as reading it.
  function resolveFolderLinks(absolute: string): string {
    const folder = path.dirname(absolute)
    const real = realFolders.get(folder) ?? resolveLinks(folder)
    realFolders.set(folder, real)
    return joinPath(real, path.basename(absolute))
  }

  function read(relative: string): ReadResult {
    const absolute = path.resolve(root, relative)
    const entry = fs.lstatSync(absolute)
    const target = entry.isSymbolicLink() ? resolveLinks(absolute) : undefined
    const real = target ?? resolveFolderLinks(absolute)
    const isAdmitted = target === undefined && admitted?.has(relative)
    if (isOutside(real) && !isAdmitted) return skipped('link out of the project')
    // A link must not bring an ignored file back under another name.
    const isLinked = real !== relative && !isOutside(real)
    if (isLinked && layout.isHidden(real) && !layout.isHidden(relative)) return skipped('ignored')
    const reason = findSkipReason(target ?? relative)
    if (reason) return skipped(reason)
    return readFile(relative, absolute, target === undefined ? entry : fs.statSync(absolute))
  }

  function readDependency(relative: string): ReadResult {
    const real = fs.realpathSync.native(path.resolve(root, relative))
    if (!DECLARATION_FILE.test(real)) return skipped('link out of the project')
    const own = getRelativePath(realRoot, real)
    const isFirstParty = !isOutside(own) && !own.split('/').includes('node_modules')
    if (isFirstParty && layout.isHidden(own)) return skipped('ignored')
    return readFile(relative, real, fs.statSync(real))
  }

  const listSorted = async (folder: string, depth?: number): Promise<string[]> =>
    Promise.resolve(walk(folder, depth).files.toSorted(compareText))
  return {
    list: () => (listed ??= listSorted('')),
    async listFolder(folder) {
      const files = isOutside(folder) ? [] : await listSorted(folder, 1).catch(() => [])
      return files.map((file) => path.posix.basename(file))
    },
    // Synchronous calls read a tree of small files several times faster than the thread pool.
    read: (relative) => Promise.resolve(catchFailure(read, relative)),
    readDependency: (relative) => Promise.resolve(catchFailure(readDependency, relative)),
    isIgnored: (relative) => layout.isHidden(relative),
  }
}

function readFile(relative: string, absolute: string, stats: fs.Stats): ReadResult {
  // Opening a pipe or a device could wait for ever.
  if (!stats.isFile()) return { kind: 'unreadable', message: 'It is not a regular file.' }
  if (stats.size > MAX_BYTES) return skipped('over 2 MB')
  return classifyBytes(relative, fs.readFileSync(absolute))
}

function catchFailure(read: (relative: string) => ReadResult, relative: string): ReadResult {
  try {
    return read(relative)
  } catch (error) {
    const code = getErrorCode(error)
    if (code === 'ENOENT' || code === 'ENOTDIR') return MISSING
    const message = `It cannot be read (${code ?? getErrorMessage(error)}). Correct its permissions, or ignore it.`
    return { kind: 'unreadable', message }
  }
}
