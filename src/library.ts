import type { LintReport } from './engine/result.js'
import { type Format, FORMATS, formatReport as render } from './report/format.js'
import type { Rule } from './rules/rule.js'
import { build } from './linter/build.js'
import { runLint } from './linter/lint.js'
import { completeOptions, type LintOptions } from './linter/options.js'
import type { Input } from './linter/plan.js'
import { openWorkspace } from './linter/workspace.js'
import { repositoryRoot } from './sources/repository.js'
import { GptlintError } from './text/problem.js'

export interface ReportOptions {
  /** The paths of `stylish` start here. Default: the report's root. */
  cwd?: string | undefined
  color?: boolean | undefined
  /** Whether `stylish` ends with the summary, which tells of unchecked work. Default: `true`. */
  summary?: boolean | undefined
}

/** Lints files, folders and globs. With none, it lints the folder `cwd`. */
export function lintFiles(
  patterns: string | readonly string[] = [],
  options: LintOptions = {},
): Promise<LintReport> {
  return lintInput({ args: [patterns].flat() }, options)
}

/** Lints a text as if it were the file at `filePath`, which need not exist. File rules alone run. */
export function lintText(
  text: string | Uint8Array,
  filePath: string,
  options: LintOptions = {},
): Promise<LintReport> {
  return lintInput({ args: [], text: { path: filePath, content: text } }, options)
}

/** Reads a rule from markdown. `filePath` gives its default name, and the place in errors. */
export async function parseRule(markdown: string, filePath?: string): Promise<Rule> {
  return (await import('./rules/parse.js')).parseRule(markdown, filePath)
}

export function formatReport(
  report: LintReport,
  format: Format = 'stylish',
  { cwd = report.root, color = false, summary = true }: ReportOptions = {},
): string {
  if (!FORMATS.includes(format)) {
    throw new GptlintError(`There is no format "${format}"; use one of ${FORMATS.join(', ')}.`)
  }
  return render(report, format, {
    cwd,
    color,
    standalone: summary,
    version: build.version,
    repositoryRoot: repositoryRoot(report.root),
  })
}

async function lintInput(input: Input, given: LintOptions): Promise<LintReport> {
  if (input.text && typeof input.text.path !== 'string') {
    throw new GptlintError('lintText needs the path that the text stands for, such as "src/a.ts".')
  }
  const options = completeOptions(given, process.env)
  return runLint(await openWorkspace(options), input, options)
}
