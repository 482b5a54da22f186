import type { Finding } from '../engine/finding.js'
import { createFindingIdentifier } from '../engine/fingerprint.js'
import { findRenames } from '../sources/renames.js'
import type { Source } from '../sources/source.js'
import { addTo, groupBy } from '../text/group.js'
import type { BaselineEntry } from './entries.js'

// Every pair of files that share a line is weighed, so a line that more files share is no clue.
const MAX_FILES_PER_LINE = 100

export interface RenameEvidence {
  /** The renames in the change that is linted: each old path by its new path. */
  renames?: ReadonlyMap<string, string> | undefined
  exists(file: string): boolean
  readText(file: string): Promise<string | undefined>
  /** Reads the last versions of files that are gone, as far as the history has them. */
  readVanished(files: readonly string[]): Promise<Source[]>
}

/** Finds the files that have entries and now go by another name. Gives each new path by its old. */
export async function findMovedFiles(
  entries: readonly BaselineEntry[],
  findings: readonly Finding[],
  evidence: RenameEvidence,
): Promise<Map<string, string>> {
  const byFile = groupBy(entries, ({ file }) => file)
  const moves = new Map<string, string>()
  for (const [path, old] of evidence.renames ?? []) if (byFile.has(old)) moves.set(old, path)
  const targets = new Set(moves.values())

  const identify = createFindingIdentifier()
  const holders = new Map<string, string[]>()
  for (const finding of findings.filter(({ file }) => !byFile.has(file) && !targets.has(file))) {
    const key = toLineKey(identify(finding))
    if (finding.location && holders.get(key)?.at(-1) !== finding.file) {
      addTo(holders, key, finding.file)
    }
  }
  const listHolders = (entry: BaselineEntry): string[] => holders.get(toLineKey(entry)) ?? []
  const vanished = [...byFile].filter(
    ([file, own]) =>
      own.some((entry) => listHolders(entry).length > 0) &&
      !moves.has(file) &&
      !evidence.exists(file),
  )
  if (vanished.length === 0) return moves

  const olds = await evidence.readVanished(vanished.map(([file]) => file))
  const lists = new Set(vanished.flatMap(([, own]) => own.map(listHolders)))
  const news: Source[] = []
  for (const path of new Set([...lists].flat())) {
    news.push({ path, text: (await evidence.readText(path)) ?? '' })
  }
  const add = (old: string, path: string): void => {
    moves.set(old, path)
    targets.add(path)
  }
  for (const [path, old] of findRenames(olds, news)) add(old, path)

  // With no history, as in a shallow clone, a file is known by having most of the accepted lines.
  const remembered = new Set(olds.map(({ path }) => path))
  for (const [old, own] of vanished.filter(([file]) => !remembered.has(file))) {
    const votes = own.map(listHolders).filter(({ length }) => length <= MAX_FILES_PER_LINE)
    const [best] = [...groupBy(votes.flat(), (path) => path)]
      .filter(([path]) => !targets.has(path))
      .sort((a, b) => b[1].length - a[1].length)
    if (best && best[1].length * 2 > own.length) add(old, best[0])
  }
  return moves
}

function toLineKey({ rule, code }: Pick<BaselineEntry, 'rule' | 'code'>): string {
  return JSON.stringify([rule, code])
}
