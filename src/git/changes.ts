import { lstatSync } from 'node:fs'
import { resolve } from 'node:path'
import pMap from 'p-map'
import type { LineRange } from '../text/lines.js'
import { GptlintError } from '../text/problem.js'
import { type IsIgnored, isReserved } from '../sources/ignores.js'
import { changedLines } from '../sources/line-diff.js'
import { below } from '../sources/paths.js'
import type { Changes, Reading, Tree } from '../sources/source.js'
import { headOrEmpty, mergeBase, projectPrefix } from './base.js'
import { blobReader } from './blobs.js'
import type { Environment } from '../text/environment.js'
import { Git } from './command.js'
import { indexTree, isFileMode } from './index-tree.js'

export type GitMode = { kind: 'staged' } | { kind: 'since'; ref: string }

export interface ChangedFile {
  path: string
  /** The blob that it grew from, also under another name. A new file has none. */
  before: string | undefined
  /** The blob that it is now, all zeros where only the work tree has it. A deleted file has none. */
  after: string | undefined
  renamed: boolean
}

export interface Comparison {
  tree: Tree
  files: ChangedFile[]
  /** Leaves out the files whose text turns out to be as it was. */
  linesOf(files: readonly ChangedFile[]): Promise<Changes>
}

interface CompareOptions {
  root: string
  cwd: string
  env: Environment
  disk: Tree
  isIgnored: IsIgnored
}

// Plumbing, which the user's diff settings do not reach.
const DIFF = ['diff-index', '--raw', '-z', '--no-abbrev', '-M', '-l5000', '--ignore-submodules']
const FILES_AT_ONCE = 64

/**
 * git says which files changed. Their lines are compared here, once decoded, so that attributes,
 * encodings and line ends play no part, and line numbers are those that findings use.
 */
export async function compare(mode: GitMode, options: CompareOptions): Promise<Comparison> {
  const { root, cwd, env, disk, isIgnored } = options
  const git = new Git(root, cwd, env)
  const prefix = await projectPrefix(git, root, `--${mode.kind}`)
  const readBlob = blobReader(git)
  const found =
    mode.kind === 'staged' ? await staged(git, prefix) : await since(git, prefix, root, mode.ref)
  const files = found.filter(({ path }) => !isReserved(path))
  const known = new Map(files.flatMap(({ path, after }) => (after ? [[path, after] as const] : [])))
  const tree =
    mode.kind === 'staged' ? indexTree({ git, prefix, isIgnored, readBlob, known }) : disk

  async function linesIn({
    path,
    before,
    after,
    renamed,
  }: ChangedFile): Promise<LineRange[] | undefined> {
    if (after === undefined) return []
    const [old, now] = await Promise.all([
      before === undefined ? undefined : readBlob(path, before),
      tree.read(path),
    ])
    const [oldText, text] = [textIn(old), textIn(now)]
    // Some line must count as changed, or a file that cannot be read would pass.
    if (text === undefined) return now.kind === 'unreadable' ? [{ first: 1, last: 1 }] : []
    return text === oldText && !renamed ? undefined : changedLines(oldText ?? '', text)
  }

  async function linesOf(wanted: readonly ChangedFile[]): Promise<Changes> {
    const entries = await pMap(wanted, async (file) => [file.path, await linesIn(file)] as const, {
      concurrency: FILES_AT_ONCE,
    })
    return new Map(entries.flatMap(([path, lines]) => (lines ? [[path, lines] as const] : [])))
  }

  return { tree, files, linesOf }
}

function textIn(reading: Reading | undefined): string | undefined {
  return reading?.kind === 'text' ? reading.source.text : undefined
}

async function staged(git: Git, prefix: string): Promise<ChangedFile[]> {
  const base = await headOrEmpty(git)
  return parseDiff(
    await git.fields(...DIFF, '--cached', '--ita-invisible-in-index', base, '--'),
    prefix,
  )
}

async function since(git: Git, prefix: string, root: string, ref: string): Promise<ChangedFile[]> {
  const base = await mergeBase(git, ref)
  const [diff, untracked] = await Promise.all([
    git.fields(...DIFF, base, '--'),
    git.fields(
      'ls-files',
      '--others',
      '--exclude-standard',
      '--exclude=node_modules/',
      '--full-name',
      '-z',
    ),
  ])
  const files = new Map(parseDiff(diff, prefix).map((file) => [file.path, file]))
  for (const name of untracked) {
    const path = below(prefix, name)
    if (path && lstatSync(resolve(root, path), { throwIfNoEntry: false })?.isFile() !== false) {
      files.set(path, { path, before: files.get(path)?.before, after: '0', renamed: false })
    }
  }
  return [...files.values()]
}

/** Each record is `:mode mode blob blob status`, then a path, and for a rename a second one. */
function parseDiff(fields: readonly string[], prefix: string): ChangedFile[] {
  const files: ChangedFile[] = []
  const conflicts: string[] = []
  for (let at = 0; at < fields.length;) {
    const [oldMode = '', newMode = '', oldId, newId, status = ''] =
      fields[at++]?.slice(1).split(' ') ?? []
    const renamed = status.startsWith('R')
    const from = below(prefix, fields[at++] ?? '')
    const path = renamed ? below(prefix, fields[at++] ?? '') : from
    const before = isFileMode(oldMode) ? oldId : undefined
    const after = isFileMode(newMode) ? newId : undefined
    if (renamed && before && from) files.push({ path: from, before, after: undefined, renamed })
    if (path && status === 'U') conflicts.push(path)
    else if (path && (before ?? after)) files.push({ path, before, after, renamed })
  }
  if (conflicts.length === 0) return files
  const message = 'This file has an unresolved conflict. Resolve it, then git add it.'
  throw new GptlintError(conflicts.map((file) => ({ file, message })))
}
