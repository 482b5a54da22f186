import type { Engine } from '../engine/engine.js'
import type { Finding } from '../engine/finding.js'
import { type Job, lint } from '../engine/lint.js'
import type { LintReport } from '../engine/result.js'
import type { Rule } from '../rules/rule.js'
import { getField } from '../text/fields.js'
import { GptlintError } from '../text/problem.js'
import { pluralize } from '../text/words.js'
import { type Baselines, filterByBaselines, findBaselines } from './baseline.js'
import { describeIdleRules } from './idle-rules.js'
import { addNestedProjects } from './nested-projects.js'
import type { RunOptions } from './options.js'
import { type Input, type Plan, planRun } from './plan.js'
import { createReport } from './report.js'
import { withEngine } from './start-engine.js'
import type { Workspace } from './workspace.js'

/** The whole pipeline, from an open workspace to a report. */
export async function runLint(
  opened: Workspace,
  input: Input,
  options: RunOptions,
): Promise<LintReport> {
  const started = performance.now()
  const { disabled, debug } = opened.config.linterOptions
  const planned = await planRun(opened, input, options)
  const { workspace } = planned
  const plan: Plan = disabled
    ? {
        ...planned,
        job: { ...planned.job, paths: [], projects: undefined },
        skipped: [],
        isWhole: false,
        wholeFolder: undefined,
        nestedProjects: [],
      }
    : narrowRules(planned, options)
  refuseConflicts(workspace, input, plan, options)
  const baseline = await findBaselines(plan, options)
  if (debug) options.onDebug?.(describeSetup(workspace, plan))

  const report = await withEngine(workspace, options, (engine, stop) =>
    lintAndFix({ workspace, plan, options, baseline, engine }, stop),
  )

  const { verdicts, memo } = workspace.cache
  const sawEverything = plan.isWhole && report.unchecked.length + report.leftOut.length === 0
  const warnings = [
    ...report.warnings,
    ...describeEmptyRun(workspace, report),
    ...describeIdleRules(plan, report),
  ]
  if (options.pruneCache && !sawEverything) {
    warnings.push('The cache was not pruned, because some work was not checked.')
  } else if (options.pruneCache) for (const store of [verdicts, memo]) store.prune()
  else for (const store of [verdicts, memo]) store.compact(sawEverything)
  const { fault, folder } = verdicts.folder
  if (fault) {
    warnings.push(
      `${folder} cannot be written (${fault}), so the next run pays again. Set --cache-dir.`,
    )
  }
  const all = await addNestedProjects({ ...report, warnings }, plan, (nested) =>
    runLint(nested, input, { ...options, baseline: undefined }),
  )
  return { ...all, stats: { ...all.stats, milliseconds: performance.now() - started } }
}

interface PlannedRun {
  workspace: Workspace
  plan: Plan
  options: RunOptions
  baseline: Baselines | undefined
  engine: Engine
}

async function lintAndFix(run: PlannedRun, stop: () => void): Promise<LintReport> {
  const { workspace, plan, options, baseline, engine } = run
  // A finding that the baseline hides or a fix removes must not end the run.
  const mayExitEarly =
    workspace.config.linterOptions.earlyExit && !baseline && !options.fix && !options.pruneCache
  const progress = { filesDone: 0, files: plan.job.paths.length, findings: 0 }
  const reportProgress = (): void =>
    options.onProgress?.({ ...progress, usage: engine.parts.model.usage() })
  let exitedEarly = false
  const onFinding = ({ level }: Finding): void => {
    progress.findings++
    if (!mayExitEarly || level !== 'error' || engine.parts.signal.aborted) return
    exitedEarly = true
    stop()
  }
  const onFileDone = (): void => {
    progress.filesDone++
    reportProgress()
  }
  const lintJob = async (job: Job): Promise<LintReport> =>
    createReport(workspace, engine, plan, await lint(engine, job), exitedEarly)
  const applyBaselines = async (
    report: LintReport,
    job: Job,
    update = false,
  ): Promise<LintReport> =>
    baseline
      ? filterByBaselines(report, { ...plan, job }, baseline, {
          ...options,
          updateBaseline: update,
        })
      : report

  reportProgress()
  const first = await lintJob({ ...plan.job, onFinding, onFileDone })
  if (!options.fix) return applyBaselines(first, plan.job, options.updateBaseline)

  const { fixFindings } = await import('./fix.js')
  const { findings: reported } = await applyBaselines(first, plan.job)
  const findings = { all: first.findings, reported: reported.filter(options.shouldFix ?? Boolean) }
  const { fixes, job, explain } = await fixFindings(engine, plan.job, findings, options)
  // Findings move when files change, also those of project rules. The cache makes this pass cheap.
  const last = job === plan.job ? first : await lintJob(job)
  const usageByRule = Object.fromEntries(engine.usageByRule)
  const stats = { ...first.stats, usage: engine.parts.model.usage(), usageByRule }
  const report = { ...last, findings: last.findings.map(explain), fixes, stats }
  return applyBaselines(report, job, options.updateBaseline)
}

function narrowRules(plan: Plan, { shouldRun }: RunOptions): Plan {
  if (!shouldRun) return plan
  const { job, workspace } = plan
  // A cached finding starts from a stored candidate. One of an older release names no rule.
  const mayRecall = ({ name }: Rule): boolean => {
    const isSuspected = (value: unknown): boolean =>
      Array.isArray(value) && value.some((it) => (getField(it, 'rule') ?? name) === name)
    return job.paths.some((path) => workspace.cache.verdicts.some(path, isSuspected))
  }
  const narrow = (rules: readonly Rule[]): Rule[] =>
    rules.filter((rule) => shouldRun(rule, mayRecall(rule)))
  const projects = job.projects && { ...job.projects, rules: narrow(job.projects.rules) }
  return { ...plan, job: { ...job, rules: narrow(job.rules), projects } }
}

function refuseConflicts(
  { config }: Workspace,
  input: Input,
  plan: Plan,
  options: RunOptions,
): void {
  const { fix, updateBaseline, pruneCache } = options
  if (config.linterOptions.dryRun && (fix || updateBaseline || pruneCache)) {
    throw new GptlintError(
      '--dry-run judges and writes nothing, so it cannot fix, update the baseline or prune; leave one out.',
    )
  }
  if (input.text && (fix === true || updateBaseline)) {
    throw new GptlintError(
      'A text from --stdin is no file to fix or to enter in the baseline; use --fix-dry-run, or name the file.',
    )
  }
  if (pruneCache && !plan.isWhole) {
    throw new GptlintError(
      '--prune-cache must see every file and rule; run it from the root, with no paths, --rules, --ignore-pattern, --shard, --staged or --since.',
    )
  }
}

function describeEmptyRun({ config, rules }: Workspace, report: LintReport): string[] {
  if (config.linterOptions.disabled) return ['Nothing was linted: "linterOptions.disabled" is set.']
  if (rules.length > 0 || report.files.length === 0) return []
  return ['No rule is on. Add one to .gptlint/, or spread recommendedConfig into the config.']
}

function describeSetup({ root, file, config, rules }: Workspace, { job }: Plan): string {
  const { model, weakModel } = config.llmOptions
  return [
    `Root: ${root}`,
    `Config: ${file ?? 'none'}`,
    `Cache: ${config.linterOptions.cacheDir}`,
    `Models: ${weakModel === null ? model : `${weakModel} to screen, ${model} to verify`}`,
    `Rules: ${rules.map(({ name }) => name).join(', ')}`,
    `Linting ${pluralize(job.paths.length, 'file')}`,
  ].join('\n')
}
