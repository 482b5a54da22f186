import fs from 'node:fs'
import path from 'node:path'
import picomatch from 'picomatch'
import { getErrorCode, GptlintError } from '../text/problem.js'
import { createGlobMatcher } from './globs.js'
import { stripFolder, isOutside, getRelativePath } from './paths.js'
import { findRealPath } from './walk.js'

/** What a command-line argument stands for. A glob's `path` is the folder that it starts from. */
export type PathArgument = { typed: string; path: string } & (
  | { kind: 'file' | 'folder' | 'link out' | 'missing' }
  | { kind: 'glob'; glob: (rest: string) => boolean; depth: number }
)

/** An argument that exists is a path, whatever characters it holds. Only the rest can be globs. */
export function createTargetResolver(root: string, cwd: string): (typed: string) => PathArgument {
  const realRoot = fs.realpathSync.native(root)

  function findExisting(typed: string, spelling: string): PathArgument | undefined {
    const absolute = path.resolve(cwd, spelling)
    const stats = findEntry(absolute, typed)
    if (!stats) return undefined
    const real = findRealPath(absolute)
    const named = getRelativePath(root, absolute)
    if (real === undefined) return { kind: 'link out', typed, path: named }
    const kind = (stats.isSymbolicLink() ? fs.statSync(real) : stats).isDirectory()
      ? 'folder'
      : 'file'
    const target = getRelativePath(realRoot, real)
    if (!isOutside(target)) return { kind, typed, path: target }
    const linksOut = !isOutside(named) || (kind === 'file' && stats.isSymbolicLink())
    return { kind: linksOut ? 'link out' : kind, typed, path: named }
  }

  function parseGlob(typed: string, spelling: string): PathArgument | undefined {
    const segments = spelling.split('/')
    const joinHead = (count: number): string =>
      segments.slice(0, count).join('/') + (count ? '/' : '')
    let count = 0
    while (count < segments.length - 1 && findExisting(typed, joinHead(count + 1))) count++
    const rest = segments.slice(count).join('/')
    const base = findExisting(typed, joinHead(count))
    if (!base || base.kind === 'file' || !picomatch.scan(rest).isGlob) return undefined
    if (base.kind === 'link out') return base
    const depth = rest.includes('**') ? Infinity : segments.length - count
    return { kind: 'glob', typed, path: base.path, glob: createGlobMatcher([rest]), depth }
  }

  return (typed) => {
    if (typed === '') throw new GptlintError('An argument is empty. Name a file, folder or glob.')
    const slashed = typed.replaceAll('\\', '/')
    // In a glob with forward slashes, a backslash is an escape.
    const globbed = typed.replace(/^\.\//, '').includes('/') ? typed : slashed
    return (
      findExisting(typed, typed) ??
      findExisting(typed, slashed) ??
      parseGlob(typed, globbed) ?? {
        kind: 'missing',
        typed,
        path: getRelativePath(root, path.resolve(cwd, slashed)),
      }
    )
  }
}

function findEntry(absolute: string, typed: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(absolute, { throwIfNoEntry: false })
  } catch (error) {
    if (getErrorCode(error) !== 'EACCES') return undefined
    const message = 'Cannot reach this path (EACCES). Correct the permissions of its folders.'
    throw new GptlintError([{ file: typed, message }])
  }
}

/** Whether the target names or holds the file. `root` lets a folder above the project hold it. */
export function covers(target: PathArgument, file: string, root: string): boolean {
  if (target.kind === 'file' || target.kind === 'link out') return target.path === file
  const rest = isOutside(target.path)
    ? getRelativePath(path.resolve(root, target.path), path.resolve(root, file))
    : stripFolder(target.path, file)
  if (rest === undefined || isOutside(rest)) return target.path === file
  return target.kind !== 'glob' || target.glob(rest)
}
