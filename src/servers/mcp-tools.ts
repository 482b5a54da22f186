import path from 'node:path'
import { createLevelLookup } from '../config/levels.js'
import type { ProjectLinter } from '../linter/linter.js'
import type { LintRunOptions, RunOptions } from '../linter/options.js'
import { type Input, planRun } from '../linter/plan.js'
import { statPath } from '../linter/reload.js'
import type { Workspace } from '../linter/workspace.js'
import { formatSummary } from '../report/summary.js'
import { formatList } from '../report/wording.js'
import { createRuleMatcher } from '../rules/applies.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import { findRepositoryRoot } from '../sources/repository.js'
import type { Skipped } from '../sources/source.js'
import { makePrintableLine } from '../text/printable.js'
import { GptlintError } from '../text/problem.js'
import { pluralize } from '../text/words.js'
import { describeFindings, describeRules } from './agent-text.js'
import { isWithin } from './project-paths.js'

// About 10,000 tokens, the size at which Claude Code warns of a tool's output.
const MAX_ANSWER_BYTES = 40_000

export interface ToolAnswer {
  text: string
  /** Findings are the tool's result. Work that it could not do is its error. */
  isError: boolean
}

export async function lintPaths(
  linter: ProjectLinter,
  paths: readonly string[],
  settings: LintRunOptions,
): Promise<ToolAnswer> {
  const { root } = await linter.load()
  const args = paths.map((given) => resolveInProject(root, given))
  if (args.length === 0 && !findRepositoryRoot(root)) {
    throw new GptlintError(
      `${root} is in no git repository, so what changed is unknown. Give "paths", such as ["src"].`,
    )
  }
  const report = await (args.length > 0
    ? linter.lint({ args }, settings)
    : linter.lint({ args: [root] }, { ...settings, since: 'HEAD' }))
  const summary = formatSummary(report, { cwd: root, color: false, stats: false })
  const findings = describeFindings(report.findings, report.rules, MAX_ANSWER_BYTES)
  return { text: `${summary}\n${findings}`.trim(), isError: report.unchecked.length > 0 }
}

export async function describeApplicableRules(
  linter: ProjectLinter,
  given: string,
): Promise<ToolAnswer> {
  const workspace = await linter.load()
  const target = resolveInProject(workspace.root, given)
  const isFolder = statPath(target)?.isDirectory()
  if (!isFolder && /[/\\]$/.test(given)) {
    const message = 'There is no such folder; give the path of the file that you will write.'
    throw new GptlintError([{ file: makePrintableLine(given), message }])
  }
  const input = isFolder ? { args: [target] } : { args: [], text: { path: target, content: '' } }
  const options = { ...linter.options, onlySelected: true, noErrorOnUnmatchedPattern: true }
  const { levels, skipped } = await findLevels(workspace, input, options)
  const rules = [...levels.keys()]
  const name = makePrintableLine(given)
  if (rules.length === 0) {
    const why = !isFolder && skipped[0] ? ` It is not linted (${skipped[0].reason}).` : ''
    return { text: `No rule applies to ${name}.${why}`, isError: false }
  }
  const warnings = rules.filter((rule) => levels.get(rule) === 'warn').map((rule) => rule.name)
  const lead = `${pluralize(rules.length, 'rule applies', 'rules apply')} to ${name}.`
  const note = warnings.length > 0 ? ` These only warn: ${formatList(warnings, Infinity)}.` : ''
  return { text: `${lead}${note}\n\n${describeRules(rules, MAX_ANSWER_BYTES)}`, isError: false }
}

/** Gives each rule that is on for some of the input's files, with its highest level there. */
async function findLevels(
  workspace: Workspace,
  input: Input,
  options: RunOptions,
): Promise<{ levels: Map<Rule, LintRuleLevel>; skipped: Skipped[] }> {
  const { job, skipped, nestedProjects } = await planRun(workspace, input, options)
  const getLevels = createLevelLookup(workspace.config, job.rules)
  const levels = new Map<Rule, LintRuleLevel>()
  for (const rule of job.rules) {
    const files = job.paths
      .filter(createRuleMatcher(rule))
      .filter((file) => job.filter?.selects(rule, file) ?? true)
    const found = new Set(files.map((file) => getLevels(file).get(rule.name)))
    if (found.has('error') || found.has('warn'))
      levels.set(rule, found.has('error') ? 'error' : 'warn')
  }
  for (const folder of nestedProjects) {
    const nested = await findLevels(await workspace.openNested(folder), input, options)
    for (const [rule, level] of nested.levels) levels.set(rule, level)
    skipped.push(...nested.skipped)
  }
  return { levels, skipped }
}

function resolveInProject(root: string, given: string): string {
  // The linter reads a backslash as a separator on every system, so this check must too.
  const absolute = path.resolve(root, given.replaceAll('\\', '/'))
  if (!given.includes('\0') && isWithin(root, absolute)) return absolute
  const message = `This is outside the project; give a path within ${root}.`
  throw new GptlintError([{ file: makePrintableLine(given), message }])
}
