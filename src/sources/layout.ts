import { Folders } from './folders.js'
import { createOriginFinder, type Origin } from './generated.js'
import {
  createIgnoreTest,
  type IgnoreOptions,
  type IsIgnored,
  isReserved,
  RULES_FOLDER,
} from './ignores.js'
import { joinPath, isOutside, getParentFolder } from './paths.js'
import { findRepositoryRoot } from './repository.js'

export interface LayoutOptions extends IgnoreOptions {
  /** A folder below the root that holds a file of one of these names is a project of its own. */
  configNames?: readonly string[] | undefined
}

/** A folder below the root whose files do not belong to this project. */
export interface Boundary {
  kind: 'repository' | 'project'
  folder: string
}

/** What the folders on disk and the ignore rules say about a path, whichever tree it is read from. */
export class Layout {
  readonly root: string
  readonly folders: Folders
  readonly isIgnored: IsIgnored
  readonly findOrigin: (path: string) => Origin | undefined
  readonly #configNames: readonly string[]
  readonly #isInRepository: boolean
  readonly #boundaries = new Map<string, Boundary | undefined>([['', undefined]])

  constructor(options: LayoutOptions) {
    this.root = options.root
    this.folders = new Folders(options.root)
    this.isIgnored = createIgnoreTest(options)
    this.findOrigin = options.noIgnore ? () => 'own' : createOriginFinder(this.folders)
    this.#configNames = options.configNames ?? []
    this.#isInRepository = findRepositoryRoot(options.root) !== undefined
  }

  /** Finds the outermost boundary that is this folder or holds it. */
  findBoundary(folder: string): Boundary | undefined {
    if (this.#boundaries.has(folder)) return this.#boundaries.get(folder)
    if (isOutside(folder)) return undefined
    const boundary = this.findBoundary(getParentFolder(folder)) ?? this.#readBoundary(folder)
    this.#boundaries.set(folder, boundary)
    return boundary
  }

  /** Whether a search would pass over the file. */
  isHidden(path: string): boolean {
    if (isReserved(path) || this.isIgnored(path, false)) return true
    return this.findBoundary(getParentFolder(path)) !== undefined
  }

  /** Finds the packages with a `.gptlint/` of their own that hold any of the files. */
  findRuleFolders(paths: Iterable<string>): string[] {
    return this.findFoldersHolding(RULES_FOLDER, paths).filter((it) => this.#hasOwnRules(it))
  }

  /** Finds the folders between the root and any of the files that have an entry of this name. */
  findFoldersHolding(name: string, paths: Iterable<string>): string[] {
    const seen = new Set([''])
    for (const path of paths) {
      if (isOutside(path)) continue
      for (
        let folder = getParentFolder(path);
        !seen.has(folder);
        folder = getParentFolder(folder)
      ) {
        seen.add(folder)
      }
    }
    return [...seen].filter((folder) => folder !== '' && this.folders.findEntry(folder, name))
  }

  /** Searches the whole project for such packages, which a run of a few files cannot afford. */
  findAllRuleFolders(folder = ''): string[] {
    const inner = [...this.folders.listEntries(folder)]
      .filter((entry) => entry.isDirectory() && !isReserved(entry.name))
      .map(({ name }) => joinPath(folder, name))
      .filter((child) => !this.isIgnored(child, true) && !this.findBoundary(child))
    const own = this.#hasOwnRules(folder) ? [folder] : []
    return [...own, ...inner.flatMap((child) => this.findAllRuleFolders(child))]
  }

  #hasOwnRules(folder: string): boolean {
    const entry = folder === '' ? undefined : this.folders.findEntry(folder, RULES_FOLDER)
    if (!entry || entry.isFile()) return false
    return !isReserved(folder) && !this.isIgnored(folder, true) && !this.findBoundary(folder)
  }

  #readBoundary(folder: string): Boundary | undefined {
    const git = this.folders.findEntry(folder, '.git')
    // A plain folder of clones is linted as a whole. A `.git` file marks a worktree or a submodule.
    if (git && (this.#isInRepository || git.isFile())) return { kind: 'repository', folder }
    const hasConfig = this.#configNames.some((name) => this.folders.findEntry(folder, name))
    return hasConfig ? { kind: 'project', folder } : undefined
  }
}
