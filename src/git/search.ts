import pMap from 'p-map'
import { stripFolder } from '../sources/paths.js'
import type { Tree } from '../sources/source.js'
import { GptlintError } from '../text/problem.js'
import { compareText } from '../text/words.js'
import { FILES_AT_ONCE, type ObjectReader } from './objects.js'

const GREP = ['grep', '-lwzF', '--full-name', '--no-color', '--no-recurse-submodules', '-f', '-']
// git tries each word in turn on every line. Past this many, reading the files here is quicker.
const MAX_GREP_WORDS = 100

export interface SearchOptions {
  objects: ObjectReader
  tree: Tree
  /** Lists the files whose text in `tree` may not be that of a tracked file in the work tree. */
  listDiffering: () => Promise<Iterable<string>>
  isSparse: boolean
}

/**
 * Finds the files that hold any of the words. git searches the work tree even for `--staged`,
 * because that is several times faster than unpacking every blob, and no filter has scrambled it.
 */
export async function searchWords(
  words: readonly string[],
  { objects: { git, prefix }, tree, listDiffering, isSparse }: SearchOptions,
): Promise<string[]> {
  const wanted = words.filter((word) => /^.+$/.test(word))
  if (wanted.length === 0) return []

  async function grep(...more: string[]): Promise<string[]> {
    const args = [...GREP, ...more, '--', `:(top,literal)${prefix}`]
    const { code, stdout, stderr } = await git.run(args, `${wanted.join('\n')}\n`)
    // Exit code 1 means that nothing matches.
    if (code !== 0 && code !== 1) throw new GptlintError(`git grep failed: ${stderr.trim()}`)
    return stdout.split('\0').flatMap((path) => stripFolder(prefix, path) || [])
  }

  const [onDisk, inIndex, differing] =
    wanted.length > MAX_GREP_WORDS
      ? [[], [], await tree.list()]
      : await Promise.all([grep(), isSparse ? grep('--cached') : [], listDiffering()])
  const found = new Set([...onDisk, ...inIndex])
  const escaped = wanted.map((word) => word.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))
  const expression = new RegExp(`(?<!\\w)(?:${escaped.join('|')})(?!\\w)`)
  const test = async (path: string): Promise<void> => {
    const result = tree.isIgnored(path) ? undefined : await tree.read(path)
    if (result?.kind === 'text' && expression.test(result.source.text)) found.add(path)
    else found.delete(path)
  }
  await pMap(differing, test, { concurrency: FILES_AT_ONCE })
  return [...found].filter((path) => !tree.isIgnored(path)).sort(compareText)
}
