import type { RuleData } from './rule-data.js'

type MaybePromise<T> = T | Promise<T>

export interface LintError {
  /** Defaults to the rule's title. */
  message?: string | undefined
  level?: 'error' | 'warn' | 'off' | undefined
  /** Absolute, or relative to `cwd`. Defaults to the file that the hook was given. */
  filePath?: string | undefined
  /** Locates the error when it has no `line`. */
  codeSnippet?: string | undefined
  reasoning?: string | undefined
  confidence?: 'low' | 'medium' | 'high' | undefined
  /** Errors of one rule that have the same cause are reported once, in the first file. */
  cause?: string | undefined
  /** Lines and columns count from 1. */
  line?: number | undefined
  column?: number | undefined
  endLine?: number | undefined
  endColumn?: number | undefined
}

export interface HookResult {
  lintErrors?: LintError[]
  skipped?: boolean
}

export interface SourceFile {
  /** Absolute. */
  filePath: string
  fileRelativePath: string
  fileName: string
  language: string
  content: string
  /** The lines that the rule's pattern selects, when it has one. */
  partialContent?: string
  ranges?: { start: { line: number; column: number }; end: { line: number; column: number } }[]
}

export interface HookConfig {
  files: string[]
  ignores: string[]
  rules: Record<string, string>
  llmOptions: { model: string; weakModel: string | null } & Record<string, unknown>
  linterOptions: Record<string, unknown>
}

export interface HookContext {
  rule: RuleData & RuleHooks
  config: HookConfig
  /** The package's folder for a project hook, else the project's root. */
  cwd: string
  /** Holds JSON values. It starts empty again when the rule's code changes. */
  cache: {
    get(key: unknown): Promise<unknown>
    set(key: unknown, value: unknown): Promise<void>
  }
  chatModel: {
    run(request: {
      model?: string
      messages: { role: 'system' | 'user' | 'assistant'; content: string }[]
    }): Promise<{ message: { role: 'assistant'; content: string } }>
  }
}

export interface FileHookContext extends HookContext {
  file: SourceFile
  /** Reads a file, given relative to `cwd`, as it is linted: from the index under `--staged`. */
  readFile: (path: string) => Promise<string | undefined>
}

export interface ProjectHookContext extends HookContext {
  /** The files that the rule's `include` and `exclude` choose, relative to `cwd`. */
  files: string[]
  /** Reads a file, given relative to `cwd`, as it is linted: from the index under `--staged`. */
  readFile: (path: string) => Promise<string | undefined>
}

type Hook<Context> = (context: Context) => MaybePromise<HookResult | undefined | void>
type PostHook<Context> = Hook<Context & { lintResult: { lintErrors: LintError[] } }>

export interface RuleHooks {
  init?: (context: HookContext) => MaybePromise<unknown>
  preProcessFile?: Hook<FileHookContext>
  processFile?: Hook<FileHookContext>
  postProcessFile?: PostHook<FileHookContext>
  preProcessProject?: Hook<ProjectHookContext>
  processProject?: Hook<ProjectHookContext>
  postProcessProject?: PostHook<ProjectHookContext>
}
