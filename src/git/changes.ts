import pMap from 'p-map'
import { hasGeneratedHeader } from '../sources/generated.js'
import { collapseIdent, findChangedLines } from '../sources/line-diff.js'
import { findRenames } from '../sources/renames.js'
import type { ReadResult, Source, Tree } from '../sources/source.js'
import type { LineRange } from '../text/lines.js'
import { GptlintError } from '../text/problem.js'
import type { ChangedFile, ChangedFiles } from './diff.js'
import { FILES_AT_ONCE } from './objects.js'

/** A base commit, and the files that differ from it. */
export interface BaseDiff {
  tree: Tree
  files: ChangedFiles
}

/** Which files the linter cares about. */
export interface Interest {
  /** Whether a file at this path is linted, so that its findings were reported before. */
  isLinted: (path: string) => boolean
  /** Whether the run cannot go on without knowing the file's changed lines. */
  needsLines: (path: string) => boolean
}

export interface ChangedLines {
  /** In a merge, only the lines that no parent has. */
  lines: LineRange[]
  /** `false` when one parent of a merge has the file just as it is. */
  isOwn: boolean
}

/**
 * git says which files changed. Their lines are compared here, once decoded, so that attributes,
 * encodings and line ends play no part, and line numbers are those that findings use. A file whose
 * text turns out to be as it was is left out.
 */
export async function compareFiles(
  paths: readonly string[],
  tree: Tree,
  bases: readonly BaseDiff[],
  interest: Interest,
): Promise<Map<string, ChangedLines>> {
  const compare = async (path: string): Promise<[string, ChangedLines][]> => {
    const current = await tree.read(path)
    const byBase = await Promise.all(
      bases.map(async (base) => {
        const file = base.files.get(path)
        return file && compareFile(file, current, base.tree, interest)
      }),
    )
    if (!byBase[0]) return []
    const lines = byBase.map((ranges) => ranges ?? []).reduce(intersectRanges)
    return [[path, { lines, isOwn: !byBase.includes(undefined) }]]
  }
  return new Map((await pMap(paths, compare, { concurrency: FILES_AT_ONCE })).flat())
}

/** Takes `oldPath` from a file that was not linted at the base, as all of it is new to the rules. */
async function compareFile(
  file: ChangedFile,
  current: ReadResult,
  base: Tree,
  { isLinted, needsLines }: Interest,
): Promise<LineRange[] | undefined> {
  const { path, oldPath, id } = file
  if (id === undefined || current.kind === 'skipped') return []
  // Some line must count as changed, or a file that cannot be read would pass.
  if (current.kind === 'unreadable') return [{ first: 1, last: 1 }]

  let old: ReadResult | undefined
  try {
    old = oldPath === undefined ? undefined : await base.read(oldPath)
  } catch (error) {
    if (error instanceof GptlintError && !needsLines(path)) return []
    throw error
  }
  const { text } = current.source
  const oldText = old?.kind === 'text' ? old.source.text : undefined
  if (
    oldPath === undefined ||
    oldText === undefined ||
    (isLinted(path) && !isLinted(oldPath)) ||
    (hasGeneratedHeader(oldText) && !hasGeneratedHeader(text))
  ) {
    file.oldPath = undefined
    return findChangedLines('', text)
  }
  const [before, after] = [collapseIdent(oldText), collapseIdent(text)]
  return before === after && oldPath === path ? undefined : findChangedLines(before, after)
}

function intersectRanges(a: LineRange[], b: LineRange[]): LineRange[] {
  const shared: LineRange[] = []
  for (let i = 0, j = 0, left = a[0], right = b[0]; left && right; left = a[i], right = b[j]) {
    const first = Math.max(left.first, right.first)
    const last = Math.min(left.last, right.last)
    if (first <= last) shared.push({ first, last })
    if (left.last < right.last) i++
    else j++
  }
  return shared
}

/** git finds no rename to an untracked file, which is what `mv` leaves before `git add`. */
export async function addUntrackedRenames(
  { tree: base, files }: BaseDiff,
  tree: Tree,
): Promise<void> {
  const all = [...files.values()].filter(({ path }) => !tree.isIgnored(path))
  const renamed = new Set(all.flatMap(({ oldPath, id }) => (id && oldPath) ?? []))
  const deleted = all.filter(({ path, id }) => id === undefined && !renamed.has(path))
  const added = all.filter(({ oldPath, id }) => oldPath === undefined && id !== undefined)
  if (deleted.length === 0 || added.length === 0) return
  const renames = findRenames(await readSources(base, deleted), await readSources(tree, added))
  for (const file of added) file.oldPath = renames.get(file.path)
}

async function readSources(tree: Tree, files: readonly ChangedFile[]): Promise<Source[]> {
  const read = async ({ path }: ChangedFile): Promise<Source[]> => {
    const result = await tree.read(path).catch(() => undefined)
    return result?.kind === 'text' ? [result.source] : []
  }
  return (await pMap(files, read, { concurrency: FILES_AT_ONCE })).flat()
}
