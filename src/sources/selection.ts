import { compareText } from '../text/words.js'
import { findSkipReason } from './classify.js'
import type { Layout } from './layout.js'
import { getParentFolder } from './paths.js'
import type { Changes, Comparison, Skipped, SkipReason, Tree } from './source.js'

/** Whether the config's `files`, or a rule that asks for more, selects a file. */
export type IsSelected = (path: string) => boolean

/** The files in the scope of a run. Which are linted depends on rules that are not loaded yet. */
export interface Candidates {
  layout: Layout
  /** The packages with rules of their own that the run may touch. */
  ruleFolders: string[]
  /** Whether the project has no other such packages. */
  knowsAllPackages: boolean
  select(isSelected: IsSelected): Promise<Selection>
}

export interface Selection {
  tree: Tree
  /** The files to lint, sorted. Reading one may still find it binary, minified or too large. */
  paths: string[]
  /** The unignored files that the run is narrowCharacter to, also outside `files`. Undefined for all. */
  named: string[] | undefined
  skipped: Skipped[]
  /** The files that an argument asks for, which every rule may read whatever `files` says. */
  requested: ReadonlySet<string>
  /** The files that are linted even if they are generated. */
  forced: ReadonlySet<string>
  /** The folders with a config of their own that hold files of this run. */
  nestedProjects: string[]
  /** The folder of which every file is in scope, if there is one. The root is `''`. */
  wholeFolder?: string | undefined
  /** Present under `--staged` and `--since`. */
  diff?: Diff
}

export interface Diff {
  changes: Changes
  comparison: Comparison
  /** The old path of each renamed file, by its new path. */
  renames: ReadonlyMap<string, string>
  /** Every file that the change adds or edits, also rules and ignored files. */
  edited: ReadonlySet<string>
}

/**
 * What becomes of a file. One that is `unselected` is not linted and not counted as skipped, but
 * may be an input of a project rule.
 */
export type FileStatus = 'lint' | 'unselected' | SkipReason

const NO_INPUT: readonly FileStatus[] = ['ignored', 'link out of the project', 'another repository']

/** Collects what becomes of each file in the scope of a run. */
export class SelectionBuilder {
  readonly requested = new Set<string>()
  readonly forced = new Set<string>()
  readonly #statuses = new Map<string, FileStatus>()
  readonly #nestedProjects = new Set<string>()

  constructor(readonly layout: Layout) {}

  /** When several arguments reach a file, the one that does most with it counts. */
  add(path: string, status: FileStatus): void {
    const earlier = this.#statuses.get(path)
    if (earlier === undefined || earlier === 'unselected' || status === 'lint') {
      this.#statuses.set(path, status)
    }
  }

  /** Adds a selected file, which is linted unless it is generated or vendored. */
  addSelected(path: string): void {
    const origin = this.forced.has(path) ? undefined : this.layout.findOrigin(path)
    this.add(path, origin === 'generated' || origin === 'vendored' ? origin : 'lint')
  }

  /** Adds a file that a search would pass over. It counts as skipped only if it is wanted. */
  addHidden(path: string, isWanted = true): void {
    const boundary = this.layout.findBoundary(getParentFolder(path))
    const isIgnored = !boundary || this.layout.isIgnored(boundary.folder, true)
    if (!isIgnored && boundary.kind === 'project') this.addNestedProject(boundary.folder)
    else if (isWanted) this.add(path, isIgnored ? 'ignored' : 'another repository')
  }

  addNestedProject(folder: string): void {
    this.#nestedProjects.add(folder)
  }

  build(tree: Tree): Selection {
    const paths: string[] = []
    const named: string[] = []
    const skipped: Skipped[] = []
    for (const [file, given] of [...this.#statuses].sort(([a], [b]) => compareText(a, b))) {
      const status = given === 'lint' ? (findSkipReason(file) ?? given) : given
      if (!NO_INPUT.includes(status)) named.push(file)
      if (status === 'lint') paths.push(file)
      else if (status !== 'unselected') skipped.push({ file, reason: status })
    }
    const { requested, forced } = this
    const nestedProjects = [...this.#nestedProjects].sort(compareText)
    return { tree, paths, named, skipped, requested, forced, nestedProjects }
  }
}
