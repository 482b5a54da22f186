import path from 'node:path'
import { compareFindings, type Finding } from '../engine/finding.js'
import type { LintReport, LintStats } from '../engine/result.js'
import { addUsage, NO_USAGE, type Usage } from '../model/model.js'
import { GptlintError } from '../text/problem.js'
import { compareText } from '../text/words.js'
import type { Plan } from './plan.js'
import type { Workspace } from './workspace.js'

/**
 * Lints each package that has a config of its own just as a run inside it would, with its own
 * endpoint, rules, baseline and cache, and adds the results to the report.
 */
export async function addNestedProjects(
  report: LintReport,
  { workspace, nestedProjects }: Plan,
  lint: (nested: Workspace) => Promise<LintReport>,
): Promise<LintReport> {
  let merged = report
  for (const folder of nestedProjects) {
    try {
      const nested = inheritLimits(
        await workspace.openNested(folder),
        workspace,
        merged.stats.usage,
      )
      if (nested.hasChosenRules && nested.rules.length === 0) {
        const warning = `${folder} was not linted: it has a config of its own, and no rule that --rules names.`
        merged = { ...merged, warnings: [...merged.warnings, warning] }
        continue
      }
      merged = mergeReports(merged, await lint(nested), folder)
    } catch (error) {
      if (!(error instanceof GptlintError)) throw error
      throw new GptlintError(
        error.problems.map((it) => ({ ...it, file: joinPath(folder, it.file ?? '.') })),
      )
    }
  }
  return merged
}

/** What the outer run may not send or spend, the nested one may not either. */
function inheritLimits(nested: Workspace, outer: Workspace, used: Usage): Workspace {
  const limits = outer.config.linterOptions
  const options = { ...nested.config.linterOptions }
  options.offline ||= limits.offline
  options.dryRun ||= limits.dryRun
  const spent = { maxCost: used.cost ?? 0, maxTokens: used.inputTokens + used.outputTokens }
  for (const cap of ['maxCost', 'maxTokens'] as const) {
    const limit = limits[cap]
    if (limit === undefined) continue
    options[cap] = Math.min(options[cap] ?? Infinity, Math.max(0, limit - spent[cap]))
  }
  return { ...nested, config: { ...nested.config, linterOptions: options } }
}

function mergeReports(outer: LintReport, inner: LintReport, folder: string): LintReport {
  const move = <T extends { file: string }>(item: T): T => ({
    ...item,
    file: joinPath(folder, item.file),
  })
  const moveFinding = (finding: Finding): Finding => ({
    ...move(finding),
    ...(finding.related && { related: finding.related.map(move) }),
  })
  const join = <T extends { file: string }>(own: T[], more: T[]): T[] =>
    [...own, ...more.map(move)].sort((a, b) => compareText(a.file, b.file))
  const rules = inner.rules.map((rule) => {
    if (rule.source === undefined || rule.source === 'built-in') return rule
    return {
      ...rule,
      source: joinPath(folder, rule.source),
      folder: joinPath(folder, rule.folder ?? '.'),
    }
  })
  return {
    root: outer.root,
    files: [...outer.files, ...inner.files.map((file) => joinPath(folder, file))].sort(compareText),
    rules: [...new Set([...outer.rules, ...rules])].sort((a, b) => compareText(a.name, b.name)),
    findings: [...outer.findings, ...inner.findings.map(moveFinding)].sort(compareFindings),
    unchecked: join(outer.unchecked, inner.unchecked),
    leftOut: join(outer.leftOut, inner.leftOut),
    skipped: join(outer.skipped, inner.skipped),
    fixes: join(outer.fixes, inner.fixes),
    warnings: [...outer.warnings, ...inner.warnings.map((warning) => `In ${folder}: ${warning}`)],
    stats: mergeStats(outer.stats, inner.stats, folder),
  }
}

function mergeStats(outer: LintStats, inner: LintStats, folder: string): LintStats {
  const usageByRule = new Map(Object.entries(outer.usageByRule))
  for (const [name, usage] of Object.entries(inner.usageByRule)) {
    usageByRule.set(name, addUsage(usageByRule.get(name) ?? NO_USAGE, usage))
  }
  const reads = inner.projectReads.map((it) => ({ ...it, folder: joinPath(folder, it.folder) }))
  return {
    usage: addUsage(outer.usage, inner.usage),
    usageByRule: Object.fromEntries(usageByRule),
    excerpts: outer.excerpts + inner.excerpts,
    cachedExcerpts: outer.cachedExcerpts + inner.cachedExcerpts,
    droppedQuotes: outer.droppedQuotes + inner.droppedQuotes,
    baselined: outer.baselined + inner.baselined,
    projectReads: [...outer.projectReads, ...reads],
    milliseconds: outer.milliseconds + inner.milliseconds,
  }
}

function joinPath(folder: string, file: string): string {
  return path.isAbsolute(file) ? file : path.posix.join(folder, file)
}
