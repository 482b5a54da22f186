import { addTo } from '../text/group.js'
import type { Source } from './source.js'

// git calls a file renamed when half of it is the same.
const MIN_SIMILARITY = 0.5
// A line that this many files share, such as a closing brace, says nothing about any of them.
const MAX_FILES_PER_LINE = 20

/** Pairs files that appeared with files that vanished. Gives each old path by its new path. */
export function findRenames(
  vanished: readonly Source[],
  appeared: readonly Source[],
): Map<string, string> {
  const olds = vanished.map(({ path, text }) => ({ path, lines: listDistinctLines(text) }))
  const holders = new Map<string, typeof olds>()
  for (const old of olds) for (const line of old.lines) addTo(holders, line, old)

  const pairs = appeared.flatMap(({ path, text }) => {
    const lines = listDistinctLines(text)
    const related = [...lines].flatMap((line) => {
      const files = holders.get(line) ?? []
      return files.length > MAX_FILES_PER_LINE ? [] : files
    })
    return [...new Set(related)].map((old) => ({
      path,
      oldPath: old.path,
      similarity: measureSimilarity(old.lines, lines),
    }))
  })

  const renames = new Map<string, string>()
  const taken = new Set<string>()
  for (const { path, oldPath, similarity } of pairs.sort((a, b) => b.similarity - a.similarity)) {
    if (similarity < MIN_SIMILARITY || renames.has(path) || taken.has(oldPath)) continue
    renames.set(path, oldPath)
    taken.add(oldPath)
  }
  return renames
}

function listDistinctLines(text: string): Set<string> {
  return new Set(text.split('\n').flatMap((line) => line.trim() || []))
}

/** The share of the larger file's characters that are in lines which both files have. */
function measureSimilarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const count = (lines: string[]): number => lines.reduce((sum, line) => sum + line.length, 0)
  return count([...a].filter((line) => b.has(line))) / Math.max(count([...a]), count([...b]))
}
