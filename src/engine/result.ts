import type { Usage } from '../model/model.js'
import type { Rule } from '../rules/rule.js'
import type { Skipped } from '../sources/source.js'
import type { Finding, Unchecked } from './finding.js'

export interface LintStats {
  usage: Usage
  /** A request that serves several rules counts for each, and its tokens are shared out. */
  usageByRule: Record<string, Usage>
  /** The questions that needed a model's verdict, and how many of them the cache held. */
  excerpts: number
  cachedExcerpts: number
  /** Findings that the model could not place in the code, which leaves their work unchecked. */
  droppedQuotes: number
  /** Findings that the baseline hid. */
  baselined: number
  /** How much of its files each project or repo rule showed the model. */
  projectReads: { rule: string; folder: string; filesRead: number; files: number }[]
  milliseconds: number
}

/** A file as `fix` rewrote it, or would in a dry run. The texts have LF line ends. */
export interface FileFix {
  file: string
  before: string
  after: string
  /** How many findings its edits fix. */
  fixed: number
}

/** Every list is sorted, and every path is relative to `root`, with forward slashes. */
export interface LintReport {
  root: string
  /** The files that were linted. */
  files: string[]
  /** The rules that are on for at least one file. */
  rules: Rule[]
  findings: Finding[]
  /** Work that should have been done and was not. The run does not pass. */
  unchecked: Unchecked[]
  /** Work that was left out on request: by `offline`, `dryRun` or `earlyExit`. */
  leftOut: Unchecked[]
  skipped: Skipped[]
  fixes: FileFix[]
  /** Notes for the user that change no result. */
  warnings: string[]
  stats: LintStats
}
