import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'

/** The top of the git work tree that holds the folder. */
export function findRepositoryRoot(dir: string): string | undefined {
  for (let folder = path.resolve(dir); ; folder = path.dirname(folder)) {
    if (existsSync(path.join(folder, '.git'))) return folder
    if (folder === path.dirname(folder)) return undefined
  }
}

/** A work tree's git folder, and the one that all the work trees of its repository share. */
export function findGitFolders(top: string): { own: string; common: string } {
  const link = readFirstLine(path.join(top, '.git'))?.replace(/^gitdir: /, '')
  const own = path.resolve(top, link ?? '.git')
  return { own, common: path.resolve(own, readFirstLine(path.join(own, 'commondir')) ?? '.') }
}

/** The patterns stay behind when a sparse checkout is turned off, so git has the last word. */
export function mayBeSparse(folder: string): boolean {
  const top = findRepositoryRoot(folder)
  return top !== undefined && existsSync(path.join(findGitFolders(top).own, 'info/sparse-checkout'))
}

function readFirstLine(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8').split(/\r?\n/, 1)[0]
  } catch {
    return undefined
  }
}
