import type { LintReport } from '../engine/result.js'
import { formatGithub } from './github.js'
import { formatGitlab } from './gitlab.js'
import { formatJson } from './json.js'
import { formatJunit } from './junit.js'
import { formatMarkdown } from './markdown.js'
import { createAnchor, rebaseReport } from './places.js'
import { formatSarif } from './sarif.js'
import { formatStylish } from './stylish.js'
import { formatSummary } from './summary.js'

export const FORMATS = [
  'stylish',
  'json',
  'sarif',
  'github',
  'gitlab',
  'junit',
  'markdown',
] as const
export type Format = (typeof FORMATS)[number]

export interface FormatOptions {
  /** The paths of `stylish` are relative to it. */
  cwd: string
  /** The paths of the CI formats are relative to it. The default is the report's root. */
  repositoryRoot?: string | undefined
  color: boolean
  version: string
  /** For `stylish` in a file: appends the summary, which tells of unchecked work. */
  standalone?: boolean | undefined
}

export function formatReport(report: LintReport, format: Format, options: FormatOptions): string {
  const { cwd, repositoryRoot = report.root, color, version, standalone } = options
  const anchor = createAnchor(report, repositoryRoot)
  switch (format) {
    case 'stylish': {
      const summary = standalone ? formatSummary(report, { cwd, color, stats: false }) : ''
      return formatStylish(rebaseReport(cwd, report), color) + summary
    }
    case 'json':
      return formatJson(report)
    case 'sarif':
      return formatSarif(rebaseReport(repositoryRoot, report), anchor, version)
    case 'github':
      return formatGithub(rebaseReport(repositoryRoot, report), anchor)
    case 'gitlab':
      return formatGitlab(rebaseReport(repositoryRoot, report), anchor)
    case 'junit':
      return formatJunit(rebaseReport(repositoryRoot, report))
    case 'markdown':
      return formatMarkdown(rebaseReport(repositoryRoot, report))
  }
}
