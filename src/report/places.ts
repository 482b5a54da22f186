import path from 'node:path'
import type { LintReport } from '../engine/result.js'
import { getRelativePath } from '../sources/paths.js'
import { makePrintable } from '../text/printable.js'

/** The same report, with its paths relative to another folder. */
export function rebaseReport(folder: string, report: LintReport): LintReport {
  if (path.relative(folder, report.root) === '') return report
  const move = (file: string): string =>
    getRelativePath(folder, path.resolve(report.root, file)) || '.'
  const moveItem = <T extends { file: string }>(item: T): T => ({ ...item, file: move(item.file) })
  return {
    ...report,
    root: folder,
    files: report.files.map(move),
    findings: report.findings.map((finding) => ({
      ...moveItem(finding),
      ...(finding.related && { related: finding.related.map(moveItem) }),
    })),
    unchecked: report.unchecked.map(moveItem),
    leftOut: report.leftOut.map(moveItem),
    skipped: report.skipped.map(moveItem),
  }
}

/** Gives the file on which a service shows a finding: for a package's folder, its manifest. */
export type FileResolver = (file: string) => string

export function createFileResolver(report: LintReport, folder: string): FileResolver {
  const packages = ['.', ...report.stats.projectReads.map((read) => read.folder)]
  const prefix = getRelativePath(folder, report.root)
  const folders = new Set(packages.map((name) => path.posix.join(prefix, name)))
  return (file) => (folders.has(file) ? path.posix.join(file, 'package.json') : file)
}

/** `src/pay.ts:5:10`, on one line. Spaces stay as they are, so that the path can be opened. */
export function formatPlace(file: string, line?: number, column?: number): string {
  const parts = [file.replace(/[\t\n]/g, '\ufffd'), line, column]
  return makePrintable(parts.filter((part) => part !== undefined).join(':'))
}
