import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { findRoot } from '../../config/root.js'
import type { ProjectLinter } from '../../linter/linter.js'
import { isReserved } from '../../sources/ignores.js'
import { getRelativePath } from '../../sources/paths.js'
import { isSetUp, isWithin } from '../project-paths.js'
import type { OpenLinter } from '../server.js'

/** A document's file, and the linter of the project that holds it. */
export interface LintTarget {
  file: string
  linter: ProjectLinter
}

/** The editor's workspace folders, and a linter for each project in them. */
export class Projects {
  readonly #folders = new Set<string>()
  readonly #linters = new Map<string, ProjectLinter>()
  #hadFolders = false

  constructor(private readonly openLinter: OpenLinter) {}

  addFolder(uri: string): void {
    const folder = toFilePath(uri)
    if (folder !== undefined) this.#folders.add(folder)
    this.#hadFolders = true
  }

  async removeFolder(uri: string): Promise<void> {
    const folder = toFilePath(uri)
    if (folder === undefined || !this.#folders.delete(folder)) return
    const unused = [...this.#linters].filter(
      ([root]) => ![...this.#folders].some((kept) => isWithin(kept, root) || isWithin(root, kept)),
    )
    for (const [root] of unused) this.#linters.delete(root)
    await Promise.all(unused.map(([, linter]) => linter.close()))
  }

  /** A config is code, so that of a file outside the workspace, or of a dependency, is never run. */
  findTarget(uri: string): LintTarget | undefined {
    const file = toFilePath(uri)
    if (file === undefined) return undefined
    const [folder = this.#hadFolders ? undefined : path.dirname(file)] = [...this.#folders]
      .filter((candidate) => isWithin(candidate, file))
      .sort((a, b) => b.length - a.length)
    if (folder === undefined || isReserved(getRelativePath(findRoot(folder), file)))
      return undefined

    const nearest = findRoot(path.dirname(file))
    const root = isSetUp(nearest) ? nearest : findRoot(folder)
    const linter = this.#linters.get(root) ?? this.openLinter(root)
    this.#linters.set(root, linter)
    return { file, linter }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#linters.values()].map((linter) => linter.close()))
  }
}

/** Gives `undefined` for what is no file, such as an untitled buffer or one side of a diff. */
function toFilePath(uri: string): string | undefined {
  try {
    const file = path.resolve(fileURLToPath(uri))
    return file.includes('\0') ? undefined : file
  } catch {
    return undefined
  }
}
