import { createLevelLookup } from '../config/levels.js'
import type { Directives } from '../directives/directives.js'
import { INTERRUPTED } from '../model/model.js'
import { createRuleMatcher } from '../rules/applies.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import { digest } from '../text/digest.js'
import { Base } from './changes/base.js'
import { Collector } from './collector.js'
import type { Engine } from './engine.js'
import { describeNeeds } from './facts.js'
import { type Gap, toGap } from './finding.js'
import type { Job } from './job.js'
import { Judge } from './judge/judge.js'
import { Snapshot } from './snapshot.js'
import type { SourceCode } from './source-code.js'

// Cached verdicts and model-free rules are worth this long, once the endpoint has failed for good.
const GRACE_MILLISECONDS = 3000
// With fewer files, a run is over before another thread has paid for its start.
const MIN_FILES_FOR_POOL = 400

/** The parts that work on one job. */
export class LintRun {
  readonly snapshot: Snapshot
  /** What the job's tree is compared with. Empty when all findings are wanted. */
  readonly bases: Base[]
  readonly collector: Collector
  readonly judge: Judge
  readonly #getLevels: (path: string) => ReadonlyMap<string, LintRuleLevel>
  readonly #fileRules: { rule: Rule; applies: (path: string) => boolean }[]
  #deadline: number | undefined

  /** `crash` gets the error of a bug in work that nothing waits for. */
  constructor(
    readonly engine: Engine,
    readonly job: Job,
    crash: (error: unknown) => void,
  ) {
    const { parts } = engine
    this.snapshot = new Snapshot(job.tree, parts, this.#createPrefetcher())
    this.collector = new Collector(job.onFinding)
    this.judge = new Judge(engine, this.collector.counts, crash)
    this.bases = (job.comparison?.bases ?? []).map(
      (base) =>
        new Base(
          new Snapshot(base.tree, parts),
          (path) => base.findOldPath(path),
          new Judge(engine, this.collector.counts, crash),
        ),
    )
    this.#getLevels = createLevelLookup(parts.config, job.rules)
    this.#fileRules = job.rules
      .filter(({ scope }) => scope === 'file')
      .map((rule) => ({ rule, applies: createRuleMatcher(rule) }))
  }

  getLevel(rule: Rule, path: string, directives?: Directives): LintRuleLevel {
    return directives?.levels.get(rule.name) ?? this.#getLevels(path).get(rule.name) ?? rule.level
  }

  /** The file rules that are on for a path. */
  listFileRules(path: string, directives?: Directives): Rule[] {
    const { filter } = this.job
    return this.#fileRules
      .filter(({ rule, applies }) => applies(path) && (filter?.selects(rule, path) ?? true))
      .map(({ rule }) => rule)
      .filter((rule) => this.getLevel(rule, path, directives) !== 'off')
  }

  /** Why no further file should be opened. */
  findHalt(): Gap | undefined {
    const { signal, model } = this.engine.parts
    if (signal.aborted) return toGap(INTERRUPTED)
    const stop = model.stopped()
    if (stop?.kind !== 'endpoint') return undefined
    this.#deadline ??= Date.now() + GRACE_MILLISECONDS
    return Date.now() > this.#deadline ? toGap(stop) : undefined
  }

  /** In a large run, has the pool work out the facts of each new file as soon as it is opened. */
  #createPrefetcher(): ((source: SourceCode) => Promise<void>) | undefined {
    const { factPool, buildId, config } = this.engine.parts
    if (!factPool || this.job.paths.length < MIN_FILES_FOR_POOL) return undefined
    const paths = new Set(this.job.paths)
    const mark = digest('prefetched', ...this.job.rules.map(({ gritql = '' }) => gritql))
    return async (source) => {
      const { path, text } = source.original
      // An optional grammar is registered once for the whole process, which threads would race for.
      const grammar = source.code?.language.grammar
      if (
        !grammar ||
        grammar.package ||
        !paths.has(path) ||
        source.recallSummary(mark) !== undefined
      )
        return
      const { noGrit } = config.linterOptions
      const rules = this.listFileRules(path).map((rule) =>
        describeNeeds(rule, source, {
          noGrit,
          usesEvidence: this.engine.getPlan(rule).usesEvidence,
        }),
      )
      source.addFacts((await factPool.compute({ source: { path, text }, buildId, rules })) ?? {})
      source.saveSummary(mark, '')
    }
  }
}
