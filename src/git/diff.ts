import { lstatSync } from 'node:fs'
import { resolve } from 'node:path'
import { isReserved } from '../sources/ignores.js'
import { stripFolder } from '../sources/paths.js'
import { GptlintError } from '../text/problem.js'
import type { Git } from './command.js'
import { isFileMode, type ObjectReader } from './objects.js'

export interface ChangedFile {
  path: string
  /** Its path at the base. A file that is new to the project has none. */
  oldPath: string | undefined
  /** Its blob, which is all zeros where only the work tree has it. A deleted file has none. */
  id: string | undefined
}

/** The files that differ from one base, by their paths. */
export type ChangedFiles = Map<string, ChangedFile>

// This is plumbing, which the user's diff settings do not reach.
const DIFF = ['diff-index', '--raw', '-z', '--no-abbrev', '-M', '-l5000', '--ignore-submodules']
const UNTRACKED = ['ls-files', '--others', '--exclude-standard', '--exclude=node_modules/', '-z']

export async function diffIndex(
  { git, prefix }: ObjectReader,
  base: string,
): Promise<ChangedFiles> {
  const fields = await git.readFields(...DIFF, '--cached', '--ita-invisible-in-index', base, '--')
  return parseDiff(fields, prefix)
}

/** Untracked files count as new, or as edited if the base has them. */
export async function diffWorkTree(
  { git, prefix }: ObjectReader,
  base: string,
  root: string,
): Promise<ChangedFiles> {
  const [fields, untracked] = await Promise.all([
    git.readFields(...DIFF, base, '--'),
    git.readFields(...UNTRACKED, '--full-name'),
    prefetchBlobs(git, base),
  ])
  const files = parseDiff(fields, prefix)
  for (const name of untracked) {
    const path = stripFolder(prefix, name)
    if (path && lstatSync(resolve(root, path), { throwIfNoEntry: false })?.isFile() !== false) {
      files.set(path, { path, oldPath: files.get(path)?.oldPath, id: '0' })
    }
  }
  return files
}

/** A partial clone would fetch each old version on its own, but for a diff it fetches all at once. */
async function prefetchBlobs(git: Git, base: string): Promise<void> {
  const promisors = await git.readLines(
    'config',
    '--get-regexp',
    String.raw`^remote\..*\.promisor$`,
  )
  if (promisors.length > 0) await git.run(['diff-index', '--cached', '--shortstat', base, '--'])
}

/** Each record is `:mode mode blob blob status`, then a path, and for a rename a second one. */
function parseDiff(fields: readonly string[], prefix: string): ChangedFiles {
  const files: ChangedFiles = new Map()
  const conflicts: string[] = []
  for (let at = 0; at < fields.length;) {
    const [oldMode = '', mode = '', , newId, status = ''] = fields[at++]?.slice(1).split(' ') ?? []
    const isRename = status.startsWith('R')
    const from = stripFolder(prefix, fields[at++] ?? '')
    const path = isRename ? stripFolder(prefix, fields[at++] ?? '') : from
    const oldPath = isFileMode(oldMode) ? from : undefined
    const id = isFileMode(mode) ? newId : undefined
    if (isRename && oldPath) files.set(oldPath, { path: oldPath, oldPath, id: undefined })
    if (path && status === 'U') conflicts.push(path)
    else if (path && (oldPath ?? id)) files.set(path, { path, oldPath, id })
  }
  if (conflicts.length === 0) return files
  const message = 'This file has an unresolved conflict. Resolve it, then git add it.'
  throw new GptlintError(conflicts.map((file) => ({ file, message })))
}

/** Leaves out what belongs to npm, git or gptlint. */
export function listSourceChanges(files: ChangedFiles): ChangedFile[] {
  return [...files.values()].filter(({ path }) => !isReserved(path))
}
