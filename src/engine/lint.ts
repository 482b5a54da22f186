import { setImmediate } from 'node:timers/promises'
import { pMapIterable } from 'p-map'
import { needsModel } from '../rules/applies.js'
import { compareText } from '../text/words.js'
import type { Collector } from './collector.js'
import { reportUnusedDirectives } from './directives.js'
import type { Engine } from './engine.js'
import type { Job } from './job.js'
import { judgeFile, planFile, type PlannedFile } from './lint-file.js'
import { lintProjects } from './project/lint.js'
import { LintRun } from './run.js'
import type { OpenFile } from './snapshot.js'
import { warnOfStrayClaims } from './stray-claims.js'

export type { Job }

// Parsing holds the thread; answers and signals get their turn this often.
const TURN_MILLISECONDS = 10
// Files are parsed off the main thread, and this many at once keep the other cores busy.
const FILES_AT_ONCE = 32

export function lint(engine: Engine, job: Job): Promise<Collector> {
  return new Promise((resolve, reject) => {
    lintAll(new LintRun(engine, job, reject), reject).then(resolve, reject)
  })
}

async function lintAll(run: LintRun, crash: (error: unknown) => void): Promise<Collector> {
  const { job, judge, collector } = run
  const wantsUnused = run.engine.parts.config.linterOptions.reportUnusedDirectives
  const dependents = await listDependents(run)
  const plan = async (path: string): Promise<[string, PlannedFile | undefined]> => [
    path,
    await planFile(run, path, dependents.has(path)),
  ]
  const withDirectives: OpenFile[] = []
  const underWay: Promise<unknown>[] = []

  let turn = performance.now()
  const paths = [...job.paths, ...dependents]
  for await (const [path, planned] of pMapIterable(paths, plan, { concurrency: FILES_AT_ONCE })) {
    const judged = planned ? judgeFile(run, planned) : Promise.resolve()
    underWay.push(judged.then(() => dependents.has(path) || job.onFileDone?.(path), crash))
    if (wantsUnused && planned?.file.directives) withDirectives.push(planned.file)
    await judge.endFile()
    if (performance.now() - turn > TURN_MILLISECONDS) {
      await setImmediate()
      turn = performance.now()
    }
  }
  judge.endFiles()
  const projectRules = await lintProjects(run)
  await Promise.all(underWay)
  await warnOfStrayClaims(run)

  run.snapshot.saveFacts()
  if (run.bases.length === 0) reportUnusedDirectives(run, withDirectives, projectRules)
  return collector
}

/** The unchanged files that may use a declaration whose head has changed. */
async function listDependents({ job, engine, bases, snapshot }: LintRun): Promise<Set<string>> {
  const { comparison, changes, rules, paths } = job
  const usesEvidence = rules.some(
    (rule) => rule.scope === 'file' && needsModel(rule) && engine.getPlan(rule).usesEvidence,
  )
  // A finding must be new against every base, so the first one names all the files that matter.
  const [base] = bases
  if (!comparison || !changes?.size || !base || !usesEvidence) return new Set()
  if (comparison.isOneFile && paths.length > 0) return new Set()
  const { findDependents } = await import('../declarations/dependents.js')
  const found = await findDependents({
    changed: [...changes.keys()],
    before: base.snapshot,
    after: snapshot,
    search: (words) => comparison.search(words),
  })
  const planned = new Set(paths)
  const unplanned = found.filter((path) => !planned.has(path) && comparison.canLint(path))
  return new Set(unplanned.sort(compareText))
}
