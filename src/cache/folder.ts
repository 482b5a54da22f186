import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { digest } from '../text/digest.js'
import { getErrorCode, getErrorMessage } from '../text/problem.js'

export interface Segment {
  name: string
  bytes: Buffer
}

/** The files of one cache. No fault of the disk gets past this class; `fault` keeps the first. */
export class CacheFolder {
  fault: string | undefined
  readonly #own = `${randomBytes(8).toString('hex')}.jsonl`
  #made = false

  constructor(
    readonly folder: string,
    readonly hiddenFromGit: boolean,
  ) {}

  read(): Segment[] {
    const files = attempt(() => fs.readdirSync(this.folder, { withFileTypes: true })) ?? []
    return files
      .filter((file) => file.isFile() && file.name.endsWith('.jsonl'))
      .map(({ name }) => name)
      .sort()
      .flatMap((name) => {
        const bytes = attempt(() => fs.readFileSync(this.#resolve(name)))
        return bytes ? [{ name, bytes }] : []
      })
  }

  /** Opens by name each time, in case another run has merged this file away. */
  append(text: string): void {
    this.#write(() => fs.appendFileSync(this.#resolve(this.#own), text))
  }

  /** Puts `text` in place of the segments, and of this run's own file if `text` covers it. */
  replace(segments: readonly Segment[], text: string, coversOwn: boolean): void {
    this.#write(() => {
      // Named by content, so that a committed cache that has not changed shows no diff.
      const name = `${Buffer.from(digest(text), 'base64url').toString('hex')}.jsonl`
      if (text) {
        const draft = this.#resolve(`${this.#own}.tmp`)
        try {
          fs.writeFileSync(draft, text)
          fs.renameSync(draft, this.#resolve(name))
        } finally {
          fs.rmSync(draft, { force: true })
        }
      }
      if (coversOwn) fs.rmSync(this.#resolve(this.#own), { force: true })
      for (const segment of segments) {
        const file = this.#resolve(segment.name)
        // A file that has grown belongs to a run that is still going.
        const size = fs.statSync(file, { throwIfNoEntry: false })?.size
        if (segment.name !== name && size === segment.bytes.length) fs.rmSync(file, { force: true })
      }
    })
  }

  #write(action: () => void): void {
    if (this.fault !== undefined) return
    try {
      if (!this.#made) {
        const top = fs.mkdirSync(this.folder, { recursive: true })
        if (this.hiddenFromGit) hideFromGit(this.folder)
        // A project that had no node_modules will not have told git to ignore it.
        if (top && path.basename(top) === 'node_modules') hideFromGit(top)
        this.#made = true
      }
      action()
    } catch (error) {
      this.fault = getErrorCode(error) ?? getErrorMessage(error)
    }
  }

  #resolve(name: string): string {
    return path.join(this.folder, name)
  }
}

function hideFromGit(folder: string): void {
  fs.writeFileSync(path.join(folder, '.gitignore'), '*\n')
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}
