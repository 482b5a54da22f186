import path from 'node:path'
import { findRoot } from '../../config/root.js'
import type { LintReport } from '../../engine/result.js'
import { statPath } from '../../linter/reload.js'
import type { Rule } from '../../rules/rule.js'
import { isReserved } from '../../sources/ignores.js'
import { getRelativePath } from '../../sources/paths.js'
import { findRepositoryRoot } from '../../sources/repository.js'
import { makePrintable } from '../../text/printable.js'
import { pluralize } from '../../text/words.js'
import { clipBytes, countBytes, describeFindings, describeUncheckedWork } from '../agent-text.js'
import { isSetUp, isWithin } from '../project-paths.js'
import { canFindWithoutModel } from '../rules.js'
import { describeFailure, type OpenLinter } from '../server.js'
import { type HookAnswer, TIMEOUT_SECONDS } from './agents.js'
import type { HookEvent } from './payload.js'
import { shouldBlock } from './stop-guard.js'

// Claude Code takes 10,000 characters, and Codex and Copilot 10,000 bytes. The others state no limit.
const MAX_ANSWER_BYTES = 9500
const MAX_NOTICE_BYTES = 1500
// A run ends this long before the agent would kill it, so that what it found is still reported.
const MARGIN_SECONDS = 15

export interface AgentHost {
  agentName: string
  cwd: string
  /** The folder that the agent was started in, if it tells. */
  startFolder: string | undefined
  openLinter: OpenLinter
}

/** Never rejects: a failure becomes the notice that work is unchecked. */
export async function answerHook(event: HookEvent, host: AgentHost): Promise<HookAnswer> {
  if (event.kind === 'other') return {}
  const folders = selectFolders(
    event.folders.map((given) => path.resolve(host.cwd, given)),
    host.cwd,
  )
  const limit = Math.floor(MAX_ANSWER_BYTES / folders.length) - 2
  const signal = AbortSignal.timeout((TIMEOUT_SECONDS[event.kind] - MARGIN_SECONDS) * 1000)
  const answerFolder = async (folder: string): Promise<HookAnswer> => {
    const start = event.folders.length > 1 ? folder : chooseStartFolder(folder, host)
    const run = { host, folder, start, limit, signal }
    try {
      return await (event.kind === 'edit' ? answerEdit(event.paths, run) : answerStop(event, run))
    } catch (error) {
      const notice = describeUncheckedHook(describeFailure(error))
      return { notice, context: event.kind === 'edit' ? clipBytes(notice, limit) : undefined }
    }
  }
  const answers = await Promise.all(folders.map(answerFolder))
  const join = (key: keyof HookAnswer): string | undefined =>
    answers.flatMap((answer) => answer[key] ?? []).join('\n\n') || undefined
  return { context: join('context'), block: join('block'), notice: join('notice') }
}

export function describeUncheckedHook(cause: string): string {
  return clipBytes(`gptlint left work unchecked. ${makePrintable(cause)}`, MAX_NOTICE_BYTES)
}

interface HookRun {
  host: AgentHost
  /** Where the agent works, and its paths start. */
  folder: string
  /** Where the search for the config begins. */
  start: string
  limit: number
  signal: AbortSignal
}

async function answerEdit(paths: readonly string[], run: HookRun): Promise<HookAnswer> {
  const repository = findRepositoryRoot(run.start)
  const edited = paths
    .map((given) => path.resolve(run.folder, given))
    .filter((file) => statPath(file)?.isFile())
  if (edited.length === 0) return {}
  const linter = run.host.openLinter(run.start)
  const { root } = await linter.load()
  const args = edited.filter(
    (file) => isWithin(root, file) && !isReserved(getRelativePath(root, file)),
  )
  if (args.length === 0) return {}

  // Without git there is no telling what is new, so the whole file counts.
  const since = repository && 'HEAD'
  const settings = { since, offline: true, onlySelected: true, signal: run.signal }
  // Putting a model rule's questions together is most of the work, and vain if it found nothing.
  const shouldRun = (rule: Rule, mayRecall: boolean): boolean =>
    canFindWithoutModel(rule) || (mayRecall && rule.scope === 'file')
  const report = await linter.lint({ args }, { ...settings, shouldRun })
  const gaps = describeUncheckedRun(report)
  const lead = `gptlint found ${pluralize(report.findings.length, 'problem')} in what you edited.`
  const context = report.findings.length > 0 ? compose(lead, report, gaps, run) : gaps
  return { context: context && clipBytes(context, run.limit) }
}

async function answerStop(
  { session, isRetry }: Extract<HookEvent, { kind: 'stop' }>,
  run: HookRun,
): Promise<HookAnswer> {
  if (!findRepositoryRoot(run.start)) {
    const cause = `${run.start} is in no git repository, so what changed is unknown. Run git init.`
    return { notice: describeUncheckedHook(cause) }
  }
  const linter = run.host.openLinter(run.start)
  const { root, config } = await linter.load()
  const report = await linter.lint({ args: [root] }, { since: 'HEAD', signal: run.signal })
  const errors = report.findings.filter(({ level }) => level === 'error')
  const gaps = describeUncheckedRun(report)
  const stop = { key: `${run.host.agentName} ${session} ${root}`, isRetry, errors }
  const count = pluralize(errors.length, 'error')

  if (await shouldBlock(config.linterOptions.cacheDir, stop)) {
    const lead = `gptlint found ${count} in the uncommitted changes. Fix the code before you stop, and leave the rules as they are. If a finding is wrong, tell the user why.`
    return { block: compose(lead, { ...report, findings: errors }, gaps, run), notice: gaps }
  }
  const left = `gptlint let the agent stop with ${count} left. Run gptlint --since HEAD to see what remains.`
  return { notice: [errors.length > 0 && left, gaps].filter(Boolean).join('\n') || undefined }
}

function compose(lead: string, report: LintReport, gaps: string | undefined, run: HookRun): string {
  const isElsewhere = !isWithin(run.folder, report.root) || !isWithin(report.root, run.folder)
  const head = `${lead}${isElsewhere ? ` Paths start at ${makePrintable(report.root)}.` : ''}\n\n`
  const tail = gaps === undefined ? '' : `\n\n${gaps}`
  const room = run.limit - countBytes(head + tail)
  return clipBytes(head + describeFindings(report.findings, report.rules, room) + tail, run.limit)
}

function describeUncheckedRun({ unchecked }: LintReport): string | undefined {
  return unchecked.length > 0 ? describeUncheckedHook(describeUncheckedWork(unchecked)) : undefined
}

/** Of a window's folders, each project counts once, and one that never chose gptlint not at all. */
function selectFolders(folders: readonly string[], cwd: string): string[] {
  if (folders.length < 2) return [folders[0] ?? cwd]
  const byRoot = new Map(folders.map((folder) => [findRoot(folder), folder]))
  const chosen = [...byRoot].filter(([root]) => isSetUp(root)).map(([, folder]) => folder)
  return chosen.length > 0 ? chosen : folders.slice(0, 1)
}

/** An agent may have moved into a subfolder, and a hook's command may have moved into the project. */
function chooseStartFolder(folder: string, { cwd, startFolder }: AgentHost): string {
  const repository = findRepositoryRoot(folder)
  const isInRepository = (other: string): boolean => findRepositoryRoot(other) === repository
  const isNear = repository ? isInRepository(cwd) : isWithin(folder, cwd)
  if (isNear && !isWithin(cwd, folder)) return cwd
  return startFolder && isWithin(startFolder, folder) && isInRepository(startFolder)
    ? startFolder
    : folder
}
