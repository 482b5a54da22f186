import type { LintReport } from '../engine/result.js'
import { formatCompact } from './compact.js'
import { formatGithub } from './github.js'
import { formatGitlab } from './gitlab.js'
import { formatJson } from './json.js'
import { formatJunit } from './junit.js'
import { formatMarkdown } from './markdown.js'
import { createFileResolver, rebaseReport } from './places.js'
import { formatRdjson } from './rdjson.js'
import { formatSarif } from './sarif.js'
import { formatStylish } from './stylish.js'
import { formatSummary } from './summary.js'

export const FORMATS = [
  'stylish',
  'compact',
  'json',
  'sarif',
  'github',
  'gitlab',
  'rdjson',
  'junit',
  'markdown',
] as const
export type Format = (typeof FORMATS)[number]

export interface FormatOptions {
  /** The paths of `stylish` and `compact` are relative to it. */
  cwd: string
  /** The paths of the CI formats are relative to it. The default is the report's root. */
  repositoryRoot?: string | undefined
  color: boolean
  version: string
  /** No summary is printed beside the report, so `stylish` and `compact` must tell of unchecked work. */
  standalone?: boolean | undefined
  /** Hears of what a format had no room for. */
  onOmission?: ((message: string) => void) | undefined
}

export function formatReport(report: LintReport, format: Format, options: FormatOptions): string {
  const { cwd, repositoryRoot = report.root, color, version, standalone } = options
  const resolveFile = createFileResolver(report, repositoryRoot)
  switch (format) {
    case 'stylish': {
      const summary = standalone ? formatSummary(report, { cwd, color, stats: false }) : ''
      return formatStylish(rebaseReport(cwd, report), color) + summary
    }
    case 'compact':
      return formatCompact(rebaseReport(cwd, report), createFileResolver(report, cwd), standalone)
    case 'json':
      return formatJson(report)
    case 'sarif':
      return formatSarif(
        rebaseReport(repositoryRoot, report),
        resolveFile,
        version,
        options.onOmission,
      )
    case 'github':
      return formatGithub(rebaseReport(repositoryRoot, report), resolveFile)
    case 'gitlab':
      return formatGitlab(rebaseReport(repositoryRoot, report), resolveFile)
    case 'rdjson':
      return formatRdjson(rebaseReport(repositoryRoot, report), resolveFile)
    case 'junit':
      return formatJunit(rebaseReport(repositoryRoot, report))
    case 'markdown':
      return formatMarkdown(rebaseReport(repositoryRoot, report))
  }
}
