import type { Failure } from '../model/model.js'
import { compareText } from '../text/words.js'

/** Lines and columns count from 1, in UTF-16 units. `endColumn` is exclusive. */
export interface Location {
  line: number
  column: number
  endLine: number
  endColumn: number
  /** A few lines from `firstLine` on, credentials masked. They always include `line`. */
  frame: { firstLine: number; lines: string[] }
}

export interface RelatedPlace {
  file: string
  line?: number
  /** How the place bears on the finding, such as the change that caused it. */
  message?: string
}

export interface Finding {
  rule: string
  level: 'error' | 'warn'
  /** The rule's title, or a hook's message. */
  message: string
  /** Why this code breaks the rule, in the words of the model or the hook. */
  reason?: string
  /** Relative to the root, with forward slashes. A package's folder (`.`) when no file fits. */
  file: string
  /** Absent when the finding is about something missing. */
  location?: Location
  related?: RelatedPlace[]
  /** How `--fix` would fix the finding. Absent when it has no way to. */
  fixable?: 'rewrite' | 'model'
  /** The finding's own fix, as whole lines from `line` on, with no final line break. */
  suggestion?: { line: number; before: string; after: string }
  /** Why `--fix` left the finding. */
  notFixed?: string
}

/** Why some work has no verdict. */
export interface Gap {
  cause:
    | Failure['kind']
    | 'unreadable'
    | 'rule-failed'
    | 'early-exit'
    | 'syntax-error'
    | 'no-grammar'
    | 'unplaced'
  /** The cause and the remedy. */
  message: string
}

/** A rule that was not judged on all of a file, or of a package's folder. */
export interface Unchecked extends Gap {
  file: string
  rule: string
}

export function toGap({ kind, message }: Failure): Gap {
  return { cause: kind, message }
}

export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    (a.location?.line ?? 0) - (b.location?.line ?? 0) ||
    (a.location?.column ?? 0) - (b.location?.column ?? 0) ||
    compareText(a.rule, b.rule)
  )
}
