import { LruMap } from '../../text/lru.js'
import type { Document } from '../document.js'
import type { Judge } from '../judge/judge.js'
import type { OpenFile, Snapshot } from '../snapshot.js'
import { FileDiff } from './file-diff.js'

// Files are compared while their questions are under way, which this many cover.
const MAX_DIFFS = 500

/** The project as it was before a change. Its facts are not saved, or they would replace today's. */
export class Base {
  readonly #diffs = new LruMap<Document, Promise<FileDiff | undefined>>(MAX_DIFFS)

  /** A judge of its own keeps old code out of the requests that show today's. */
  constructor(
    readonly snapshot: Snapshot,
    readonly findOldPath: (path: string) => string | undefined,
    readonly judge: Judge,
  ) {}

  /** Gives `undefined` for a file that was not there, or that was ignored or disabled. */
  async openOldFile(path: string): Promise<OpenFile | undefined> {
    const oldPath = this.findOldPath(path)
    if (oldPath === undefined || this.snapshot.tree.isIgnored(oldPath)) return undefined
    const file = await this.snapshot.read(oldPath)
    return file.kind === 'open' ? file : undefined
  }

  compare(document: Document): Promise<FileDiff | undefined> {
    const compute = async (): Promise<FileDiff | undefined> => {
      const old = (await this.openOldFile(document.path))?.source
      return old && FileDiff.compute(document.container ? old.document : old.original, document)
    }
    return this.#diffs.get(document) ?? this.#diffs.set(document, compute())
  }

  /** Says that a file has come from another path, if it has. */
  describeMove(path: string): { file: string; message: string } | undefined {
    const oldPath = this.findOldPath(path)
    const isMoved = oldPath !== undefined && oldPath !== path
    return isMoved ? { file: path, message: `Caused by the move from ${oldPath}.` } : undefined
  }
}
