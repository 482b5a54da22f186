import fs from 'node:fs'
import path from 'node:path'
import { getErrorCode, GptlintError, getErrorMessage } from '../text/problem.js'

type Contents = ReadonlyMap<string, fs.Dirent> | GptlintError

/** The folders on disk. Each is read once, however many questions a run has about it. */
export class Folders {
  readonly #contents = new Map<string, Contents>()

  constructor(readonly root: string) {}

  /** A folder that does not exist is empty, but one that cannot be listed is an error. */
  listEntries(folder: string): Iterable<fs.Dirent> {
    const contents = this.#read(folder)
    if (contents instanceof GptlintError) throw contents
    return contents.values()
  }

  findEntry(folder: string, name: string): fs.Dirent | undefined {
    const contents = this.#read(folder)
    return contents instanceof GptlintError ? undefined : contents.get(name)
  }

  #read(folder: string): Contents {
    const contents = this.#contents.get(folder) ?? readFolder(this.root, folder)
    this.#contents.set(folder, contents)
    return contents
  }
}

function readFolder(root: string, folder: string): Contents {
  const entries = new Map<string, fs.Dirent>()
  try {
    for (const entry of fs.readdirSync(path.resolve(root, folder), { withFileTypes: true })) {
      entries.set(entry.name, entry)
    }
  } catch (error) {
    const code = getErrorCode(error)
    if (code === 'ENOENT' || code === 'ENOTDIR') return entries
    const message = `Cannot list this folder (${code ?? getErrorMessage(error)}). Correct its permissions, or add it to .gptlintignore.`
    return new GptlintError([{ file: folder || '.', message }])
  }
  return entries
}
