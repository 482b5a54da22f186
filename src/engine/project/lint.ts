import pMap from 'p-map'
import type { ProjectHookContext } from '../../rules/hooks.js'
import type { Rule } from '../../rules/rule.js'
import { spansOverlap } from '../../text/lines.js'
import type { Base } from '../changes/base.js'
import { keepNewViolations } from '../changes/model-free.js'
import type { HookHost } from '../hooks/context.js'
import { type HookStage, initialise, runFirstHooks, runPostHook } from '../hooks/run.js'
import { recordJudgement } from '../record.js'
import type { LintRun } from '../run.js'
import { CLEAN, getPath, type Judgement, type Violation } from '../violation.js'
import { listUnits, type Unit } from './units.js'

/** Runs project and repo rules, and gives those that had something to judge. */
export async function lintProjects(run: LintRun): Promise<Rule[]> {
  if (!run.job.projects) return []
  const { rules, reach } = run.job.projects
  const { concurrency } = run.engine.parts.config.linterOptions
  const units = (await Promise.all(rules.map((rule) => listUnits(run, rule, reach)))).flat()
  const lintUnit = async (unit: Unit): Promise<void> => {
    run.collector.rules.add(unit.rule)
    const origin = { path: unit.folder, levelPath: unit.inputs[0] ?? unit.folder }
    await recordJudgement(run, unit.rule, origin, await judgeUnit(run, unit))
  }
  await pMap(units, lintUnit, { concurrency })
  return [...new Set(units.map(({ rule }) => rule))]
}

async function judgeUnit(run: LintRun, unit: Unit): Promise<Judgement> {
  const { rule } = unit
  const halt = run.findHalt() ?? (rule.init && (await initialise(run, rule)))
  if (halt) return { violations: [], gap: halt }

  let byModel: Violation[] = []
  const judgement = await runHooks(run, unit, async () => {
    const judged = await (await import('./judge.js')).judgeWithModel(run, unit)
    byModel = judged.violations
    return judged
  })
  // What the model found has been compared with the base already.
  const isByModel = (it: Violation): boolean => byModel.some((other) => isSamePlace(it, other))
  if (run.bases.length === 0) return judgement
  let byHooks = judgement.violations.filter((it) => !isByModel(it))
  for (const base of run.bases) byHooks = await keepNewFromHooks(run, base, unit, byHooks)
  return { ...judgement, violations: [...judgement.violations.filter(isByModel), ...byHooks] }
}

async function runHooks(
  host: HookHost,
  { rule, folder, inputs }: Unit,
  askModel: () => Promise<Judgement>,
): Promise<Judgement> {
  const stage: HookStage<Pick<ProjectHookContext, 'files'>> = {
    scope: 'Project',
    home: { folder, file: folder },
    extend: () => ({
      files: inputs.map((input) => (folder === '.' ? input : input.slice(folder.length + 1))),
    }),
    pre: rule.preProcessProject,
    process: rule.processProject,
    post: rule.postProcessProject,
  }
  const first = await runFirstHooks(host, rule, stage)
  if (first?.isFinal) return first.judgement
  return runPostHook(host, rule, stage, first?.judgement ?? (await askModel()))
}

async function keepNewFromHooks(
  run: LintRun,
  base: Base,
  unit: Unit,
  violations: readonly Violation[],
): Promise<Violation[]> {
  if (violations.length === 0) return []
  const { describeChange, getOldUnit } = await import('./changes.js')
  const findOld = async (): Promise<Violation[]> => {
    let readsTree = false
    const host = { engine: run.engine, snapshot: base.snapshot, onRead: () => (readsTree = true) }
    const old = await runHooks(host, getOldUnit(base, unit), () => Promise.resolve(CLEAN))
    // A hook that reads the disk by itself has seen today's files again, and proves nothing old.
    const isOutsideChange = (it: Violation): boolean =>
      it.span !== undefined && !run.job.changes?.has(getPath(it))
    return readsTree ? old.violations : old.violations.filter(isOutsideChange)
  }
  return keepNewViolations(run, base, unit.rule, violations, findOld, describeChange(unit))
}

function isSamePlace(a: Violation, b: Violation): boolean {
  return (
    getPath(a) === getPath(b) &&
    (a.span && b.span ? spansOverlap(a.span, b.span) : a.span === b.span)
  )
}
