import type { SyntaxTree } from '../syntax/tree.js'
import type { Span } from '../text/lines.js'

/** A file that declarations are read from. */
export interface ModuleFile {
  /** Relative to the project's root, with forward slashes. */
  readonly path: string
  readonly text: string
  /** Changes with the text. */
  readonly digest: string
  /** Gives `undefined` for a language with no grammar, or a file past the parser's limits. */
  parse(): Promise<SyntaxTree | undefined>
  /** Keeps a fact of the text in the local cache, so that the next run need not parse it. */
  remember(key: string, compute: () => Promise<string>): Promise<string>
}

/** The files of one tree: the disk, git's index, a commit or an editor. */
export interface ModuleFiles {
  /** Gives `undefined` for a file that is missing, or that the user keeps from the model. */
  open(path: string): Promise<ModuleFile | undefined>
  /** Opens a declaration file of an installed package, which is on disk whatever the tree. */
  openDependency(path: string): Promise<ModuleFile | undefined>
  /** The names of the files directly in a folder, sorted. The root is `''`. */
  listFolder(folder: string): Promise<readonly string[]>
}

/** Follows what only the disk can tell: path aliases, workspace packages and dependencies. */
export interface PackageResolver {
  /** Both paths are relative to the root. A dependency's path leads to a declaration file. */
  resolve(
    importer: string,
    specifier: string,
  ): Promise<{ path: string; isDependency: boolean } | undefined>
}

/** Where a name is declared. */
export interface Declaration {
  file: ModuleFile
  /**
   * A function's head without its body, or the definition of a type, enum or constant. A member
   * comes after the head of its class. The spans are sorted, and may start or end within a line.
   */
  signature: Span[]
  /** All of a first-party function, with its head. */
  body: Span | undefined
}

/** A use of a name, and what decides its meaning. */
export interface Reference {
  /** The name as it stands in the file. */
  span: Span
  isCall: boolean
  /** Whether a switch decides on it. */
  isSubject: boolean
  /** The name's own declaration first, then those of the types that explain it. Never empty. */
  declarations: Declaration[]
}

/** Finds the declarations behind the names in one file. */
export interface FileLookup {
  /** The uses that start in a span and can be resolved, in source order. */
  findReferences(span: Span): Promise<Reference[]>
  /** Stands for all the other files and imports that the answers so far depend on. */
  describeInputs(): string
  /** The first-party paths that the answers so far have looked at. */
  listPaths(): string[]
}

export interface DeclarationFinder {
  lookUp(file: ModuleFile): FileLookup
  /** Whether a text from `describeInputs` still holds, so that the answers would be the same. */
  areInputsCurrent(file: ModuleFile, inputs: string): Promise<boolean>
}
