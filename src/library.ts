import { classicConfig, recommendedConfig, strictConfig } from './config/presets.js'
import { copyProcessEnv } from './config/process-env.js'
import { defineConfig } from './config/schema.js'
import { createCacheKey } from './engine/hooks/cache-key.js'
import type { LintReport } from './engine/result.js'
import { type Format, FORMATS, formatReport as render } from './report/format.js'
import type { Rule } from './rules/rule.js'
import { build } from './linter/build.js'
import { ProjectLinter } from './linter/linter.js'
import {
  checkRunOptions,
  completeOptions,
  type LintOptions,
  type LintRunOptions,
} from './linter/options.js'
import { findRepositoryRoot } from './sources/repository.js'
import { GptlintError } from './text/problem.js'

export interface ReportOptions {
  /** The paths of `stylish` start here. Default: the report's root. */
  cwd?: string | undefined
  color?: boolean | undefined
  /** Whether `stylish` ends with the summary, which tells of unchecked work. Default: `true`. */
  summary?: boolean | undefined
}

/** A project's config, rules and cache, loaded once for many runs. Runs may overlap. */
export interface Linter {
  /** Lints files, folders and globs. With none, it lints the folder `cwd`. */
  lintFiles(patterns?: string | readonly string[], options?: LintRunOptions): Promise<LintReport>
  /** Lints a text as if it were the file at `filePath`, which need not exist. File rules alone run. */
  lintText(
    text: string | Uint8Array,
    filePath: string,
    options?: LintRunOptions,
  ): Promise<LintReport>
  /** Stops the runs under way, and refuses further ones. */
  close(): Promise<void>
}

/** What a config gets from `import 'gptlint'`: every value that index.ts exports. */
export const library = {
  classicConfig,
  createCacheKey,
  createLinter,
  defineConfig,
  formatReport,
  GptlintError,
  lintFiles,
  lintText,
  parseRule,
  recommendedConfig,
  strictConfig,
}

/** The first run loads the project, and a later one loads it again if a config or a rule changed. */
export function createLinter(options: LintOptions = {}): Linter {
  return openLinter(options, false)
}

/** Lints files, folders and globs. With none, it lints the folder `cwd`. */
export async function lintFiles(
  patterns: string | readonly string[] = [],
  options: LintOptions = {},
): Promise<LintReport> {
  return openLinter(options, true).lintFiles(patterns)
}

/** Lints a text as if it were the file at `filePath`, which need not exist. File rules alone run. */
export async function lintText(
  text: string | Uint8Array,
  filePath: string,
  options: LintOptions = {},
): Promise<LintReport> {
  return openLinter(options, true).lintText(text, filePath)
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
    repositoryRoot: findRepositoryRoot(report.root),
  })
}

function openLinter(options: LintOptions, isSingleUse: boolean): Linter {
  const linter = new ProjectLinter(completeOptions(options, copyProcessEnv()), {
    library,
    isSingleUse,
  })
  return {
    async lintFiles(patterns = [], run = {}) {
      const args = [patterns].flat()
      if (args.some((arg) => typeof arg !== 'string')) {
        throw new GptlintError('lintFiles needs a path or a list of paths, such as ["src"].')
      }
      return linter.lint({ args }, checkRunOptions(run))
    },
    async lintText(content, path, run = {}) {
      if (typeof path !== 'string') {
        throw new GptlintError(
          'lintText needs the path that the text stands for, such as "src/a.ts".',
        )
      }
      if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
        throw new GptlintError('lintText needs the text as a string or as bytes.')
      }
      return linter.lint({ args: [], text: { path, content } }, checkRunOptions(run))
    },
    close: () => linter.close(),
  }
}
