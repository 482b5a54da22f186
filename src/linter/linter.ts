import type { LintReport } from '../engine/result.js'
import { GptlintError } from '../text/problem.js'
import { runLint } from './lint.js'
import type { LintRunOptions, RunOptions } from './options.js'
import type { Input } from './plan.js'
import { WorkspaceLoader } from './reload.js'
import { openWorkspace, type Workspace } from './workspace.js'

export interface LinterSetup {
  /** What a config gets from `import 'gptlint'`. */
  library: object
  /** A linter for one run saves the time of noting what it was loaded from. */
  isSingleUse?: boolean
  /** `false` writes nothing to disk. */
  mayWrite?: boolean
}

type RunSettings = LintRunOptions & Pick<RunOptions, 'shouldFix' | 'shouldRun'>

/** The linter behind every front end. It loads a project once, and again when that changes. */
export class ProjectLinter {
  readonly #runs = new Map<AbortController, Promise<unknown>>()
  #onlyLoad: Promise<Workspace> | undefined
  readonly #loader = new WorkspaceLoader(() => openWorkspace(this.options, this.setup))
  #isClosed = false

  constructor(
    readonly options: RunOptions,
    private readonly setup: LinterSetup,
  ) {}

  /** Gives the config and the rules as they now are on disk: the same object, until they change. */
  load(): Promise<Workspace> {
    if (!this.setup.isSingleUse) return this.#loader.load()
    return (this.#onlyLoad ??= openWorkspace(this.options, this.setup))
  }

  /** As `load`, with the cache and the settings for one run. */
  async prepareRun(input: Input, { offline, pruneCache }: RunSettings = {}): Promise<Workspace> {
    const use = { isOffline: !!offline, isText: !!input.text, prunes: !!pruneCache }
    const workspace = await (this.setup.isSingleUse ? this.load() : this.#loader.prepareRun(use))
    const { config } = workspace
    const linterOptions = { ...config.linterOptions, offline: true }
    return offline ? { ...workspace, config: { ...config, linterOptions } } : workspace
  }

  async lint(input: Input, settings: RunSettings = {}): Promise<LintReport> {
    if (this.#isClosed) throw new GptlintError('This linter is closed; create another.')
    const controller = new AbortController()
    const abort = (): void => controller.abort()
    // Node 20 never frees what AbortSignal.any attaches to a signal that lives on.
    const signals = [this.options.signal, settings.signal]
    for (const signal of signals) signal?.addEventListener('abort', abort)
    if (signals.some((signal) => signal?.aborted)) abort()

    const given = Object.entries(settings).filter(([, value]) => value !== undefined)
    const options = { ...this.options, ...Object.fromEntries(given), signal: controller.signal }
    const run = this.prepareRun(input, options).then((ready) => runLint(ready, input, options))
    this.#runs.set(controller, run)
    try {
      return await run
    } finally {
      this.#runs.delete(controller)
      for (const signal of signals) signal?.removeEventListener('abort', abort)
    }
  }

  /** Stops the runs under way, and waits for them. */
  async close(): Promise<void> {
    this.#isClosed = true
    for (const controller of this.#runs.keys()) controller.abort()
    await Promise.allSettled(this.#runs.values())
  }
}
