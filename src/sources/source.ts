import type { LineRange } from '../text/lines.js'

export interface Source {
  /** Relative to the project's root, with forward slashes. */
  path: string
  /** Decoded, without a BOM, and with LF line ends. */
  text: string
}

export type SkipReason =
  | 'binary'
  | 'minified'
  | 'lock file'
  | 'over 2 MB'
  | 'credentials file'
  | 'link out of the project'
  | 'another repository'
  | 'generated'
  | 'vendored'
  | 'ignored'
  | 'not in "files"'
  | 'disabled by a comment'

export interface Skipped {
  file: string
  reason: SkipReason
}

export type ReadResult =
  | { kind: 'text'; source: Source }
  | { kind: 'skipped'; reason: SkipReason }
  | { kind: 'unreadable'; message: string }

/** The files of a project: those on disk, in git's index, in a commit, or in memory. */
export interface Tree {
  /** Every file that is not ignored, sorted, whether or not it is linted. */
  list(): Promise<readonly string[]>
  /** The names of the files directly in a folder that are not ignored, sorted. The root is `''`. */
  listFolder(folder: string): Promise<readonly string[]>
  /** Reads ignored files too. Only the tree of a `Base` ever rejects. */
  read(path: string): Promise<ReadResult>
  /** Reads a declaration file of an installed package, always from disk and through links. */
  readDependency(path: string): Promise<ReadResult>
  /** Whether an ignore rule covers the file, or it belongs to a nested repository or project. */
  isIgnored(path: string): boolean
}

/** The lines that changed in each changed file. A deleted file has none. */
export type Changes = ReadonlyMap<string, readonly LineRange[]>

/** A commit that a change is measured against. */
export interface BaseTree {
  /** Its `read` rejects with a `GptlintError` when git cannot produce a file that the commit has. */
  tree: Tree
  /** Follows renames. Gives `undefined` for a file that is new, or that was not linted before. */
  findOldPath(path: string): string | undefined
}

/** What the engine needs to tell the findings that a change caused from those that it did not. */
export interface Comparison {
  /** There is one base, or one for each parent while a merge is concluded. */
  bases: BaseTree[]
  /** Whether a file, changed or not, is in the scope of this run. */
  canLint(path: string): boolean
  /** Whether the arguments name a single file, so that no other can be linted. */
  isOneFile: boolean
  /** The files of the linted tree that hold any of the words and are not ignored, sorted. */
  search(words: readonly string[]): Promise<string[]>
}
