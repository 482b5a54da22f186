import type { SourceFilter } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import type { Changes, Comparison, Tree } from '../sources/source.js'
import type { Finding } from './finding.js'

/** Which packages a run is about. */
export type Reach =
  | { kind: 'all' }
  /** Those that hold a file that the user named. */
  | { kind: 'named'; paths: readonly string[] }
  /** Those in which one of the rule's inputs changed. */
  | { kind: 'changed'; paths: readonly string[] }

/** What to lint. */
export interface Job {
  tree: Tree
  rules: readonly Rule[]
  paths: readonly string[]
  /** Absent when project and repo rules are not to run. */
  projects?: { rules: readonly Rule[]; reach: Reach } | undefined
  filter?: SourceFilter | undefined
  /** Narrows the findings to those that a change caused. */
  comparison?: Comparison | undefined
  /** The files of that change, also those outside `paths`. */
  changes?: Changes | undefined
  /** For warnings about the names in comments. Absent when only some rules are loaded. */
  knownRuleNames?: (() => readonly string[]) | undefined
  onFinding?: ((finding: Finding) => void) | undefined
  onFileDone?: ((path: string) => void) | undefined
}
