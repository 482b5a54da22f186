import fs from 'node:fs/promises'
import { posix } from 'node:path'
import { decode } from '../sources/decode.js'
import { stripFolder, isOutside, getRelativePath } from '../sources/paths.js'
import { writeAtomically } from '../sources/write.js'
import { groupBy } from '../text/group.js'
import { getErrorCode, GptlintError, getErrorMessage } from '../text/problem.js'
import { compareText } from '../text/words.js'
import type { BaselineEntry } from './entries.js'
import { parseBaseline } from './parse.js'

export interface BaselineFile {
  /** Absolute. */
  path: string
  /** The path from the root, for messages. */
  name: string
  /** The package from which the paths in the file start. The root is `''`. */
  folder: string
  /** With paths from the root. Absent when there is no such file. */
  entries: BaselineEntry[] | undefined
}

export async function readBaseline(root: string, path: string, folder = ''): Promise<BaselineFile> {
  const name = getRelativePath(root, path)
  const bytes = await fs.readFile(path).catch((error: unknown) => {
    if (getErrorCode(error) === 'ENOENT') return undefined
    const message = `The baseline cannot be read (${getErrorMessage(error)}). Check its path and permissions.`
    throw new GptlintError([{ file: name, message }])
  })
  const stored = bytes && parseBaseline(decode(bytes) ?? bytes.toString(), name)
  const entries = folder
    ? stored?.map((it) => ({ ...it, file: posix.join(folder, it.file) }))
    : stored
  return { path, name, folder, entries }
}

/** Gives each entry to the baseline of its nearest package, or else to the first. */
export async function writeBaselines(
  files: readonly [BaselineFile, ...BaselineFile[]],
  entries: readonly BaselineEntry[],
): Promise<void> {
  const [main, ...others] = files
  const nearestFirst = others.toSorted((a, b) => b.folder.length - a.folder.length)
  const shares = groupBy(
    entries,
    ({ file }) =>
      nearestFirst.find(({ folder }) => stripFolder(folder, `${file}/`) !== undefined) ?? main,
  )
  for (const file of files) {
    const text = serialize(shares.get(file) ?? [], file.folder)
    // A file that needs no change keeps its line ends and its layout.
    const isSame = text === serialize(file.entries ?? [], file.folder)
    if (isSame && (file.entries || others.length > 0)) continue
    await writeAtomically(file.path, text).catch((error: unknown) => {
      const message = `The baseline cannot be written (${getErrorMessage(error)}). Check its path and permissions.`
      throw new GptlintError([{ file: file.name, message }])
    })
  }
}

/**
 * Each entry is one whole line, so a diff or a merge never mixes the fields of two. The version is
 * the lowest that holds the entries, so that an older release reads the file for as long as it can.
 */
function serialize(entries: readonly BaselineEntry[], folder: string): string {
  const rows = entries
    .toSorted(compareEntries)
    .map(({ file, rule, code, rest, message, count }) => {
      const local =
        folder && !isOutside(file) ? posix.relative(`/${folder}`, `/${file}`) || '.' : file
      const fields = Object.entries({ file: local, rule, code, rest, message, count })
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => `"${key}": ${JSON.stringify(value)}`)
      return `    { ${fields.join(', ')} }`
    })
  const version = entries.some(({ rest, message }) => (rest ?? message) !== undefined) ? 2 : 1
  const list = rows.length > 0 ? `[\n${rows.join(',\n')}\n  ]` : '[]'
  return `{\n  "version": ${version},\n  "entries": ${list}\n}\n`
}

function compareEntries(a: BaselineEntry, b: BaselineEntry): number {
  return (
    compareText(a.file, b.file) ||
    compareText(a.rule, b.rule) ||
    Number(b.code === null) - Number(a.code === null) ||
    compareText(a.code ?? '', b.code ?? '') ||
    compareText(a.rest ?? '', b.rest ?? '') ||
    compareText(a.message ?? '', b.message ?? '')
  )
}
