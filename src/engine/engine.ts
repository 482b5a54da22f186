import { createMemoryStore, type Store } from '../cache/store.js'
import type { Config } from '../config/resolve.js'
import type { PackageResolver } from '../declarations/declaration.js'
import { addUsage, type Model, NO_USAGE, type Outcome, type Usage } from '../model/model.js'
import { identifyEndpoint } from '../model/redact.js'
import type { Rule } from '../rules/rule.js'
import { digest } from '../text/digest.js'
import type { FactPool } from './facts.js'
import type { Gap } from './finding.js'
import { renderRule } from './questions/render.js'

/** All that the engine knows of the outside. */
export interface EngineParts {
  root: string
  config: Config
  model: Model
  verdicts: Store
  memo: Store
  resolver: PackageResolver
  factPool?: FactPool | undefined
  /** Changes with gptlint's own code, which makes the memo void. */
  buildId: string
  /** Changes with the code of the config and of the rules that it imports. */
  codeDigest(): Promise<string>
  signal: AbortSignal
  debugGrit: ((text: string) => void) | undefined
}

/** How one rule is put to the models, and where their verdicts are kept. */
export interface RulePlan {
  screenModel: string
  /** Absent for a single pass. */
  verifyModel: string | undefined
  /** The model for work that is asked once: the verifier, where there is one. */
  strongModel: string
  usesEvidence: boolean
  /** Stands for the rule's text, the models, their options and the endpoint. */
  key: string
  /** Stands for that, and for every setting that decides which questions a file yields. */
  questionsKey: string
  store: Store
}

/** The state that outlives one run over the files, as `--fix` makes several. */
export class Engine {
  readonly usageByRule = new Map<string, Usage>()
  /** The outcome of each rule's `init`. */
  readonly initialised = new Map<Rule, Promise<Gap | undefined>>()
  readonly #plans = new WeakMap<Rule, RulePlan>()
  readonly #thisRunOnly = createMemoryStore()

  constructor(readonly parts: EngineParts) {}

  getPlan(rule: Rule): RulePlan {
    const known = this.#plans.get(rule)
    if (known) return known
    const { llmOptions, linterOptions } = this.parts.config
    const screenModel = rule.model ?? llmOptions.weakModel ?? llmOptions.model
    const verifyModel = llmOptions.weakModel === null ? undefined : (rule.model ?? llmOptions.model)
    // Every key in a user's cache is made from this one, so its recipe must stay as it is.
    const key = digest(
      '1',
      renderRule(rule),
      screenModel,
      verifyModel ?? '',
      identifyEndpoint(llmOptions),
    )
    const usesEvidence = rule.evidence !== false && !linterOptions.noEvidence
    const { noGrit, maxSourceTokens, noInlineConfig, reportUnusedDirectives } = linterOptions
    const settings = [
      [
        rule.gritql,
        rule.gritqlNumLinesContext,
        rule.languages,
        rule.include,
        rule.eslint,
        usesEvidence,
      ],
      [noGrit, maxSourceTokens, noInlineConfig, reportUnusedDirectives],
    ]
    const plan = {
      screenModel,
      verifyModel,
      strongModel: verifyModel ?? screenModel,
      usesEvidence,
      key,
      questionsKey: digest(key, JSON.stringify(settings)),
      store: rule.cacheable === false ? this.#thisRunOnly : this.parts.verdicts,
    }
    this.#plans.set(rule, plan)
    return plan
  }

  /** Makes a request, and shares what it used among the rules that it serves, by their weights. */
  async spend<T>(
    rules: readonly Rule[],
    request: (model: Model) => Promise<Outcome<T>>,
    weigh: (rule: Rule) => number = () => 1,
  ): Promise<Outcome<T>> {
    const stop = this.parts.model.stopped()
    if (stop) return { ...stop, usage: NO_USAGE }
    const outcome = await request(this.parts.model)
    const weights = rules.map(weigh)
    const total = weights.reduce((sum, weight) => sum + weight, 0)
    for (const [index, { name }] of rules.entries()) {
      const before = this.usageByRule.get(name) ?? NO_USAGE
      this.usageByRule.set(name, addUsage(before, outcome.usage, (weights[index] ?? 0) / total))
    }
    return outcome
  }
}
