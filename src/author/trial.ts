import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { runLint } from '../linter/lint.js'
import type { RunOptions } from '../linter/options.js'
import { planRun } from '../linter/plan.js'
import type { Workspace } from '../linter/workspace.js'
import { NO_USAGE, type Usage } from '../model/model.js'
import { createRuleMatcher, needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import type { Tree } from '../sources/source.js'
import { groupBy } from '../text/group.js'

// Blank lines, lone braces and comments, as most languages write them, are not counted.
const CODE_LINE = /^(?!\s*(?:\/[/*]|[*#])).*\w/

/** What a drafted rule would do to the project. */
export interface DraftTrial {
  rule: Rule
  /** How many of the linted files it applies to. */
  files: number
  /** The places that its pattern selects, and their share of the lines of code. */
  selection: { matches: Finding[]; lineShare: number } | undefined
  /** Its part of a run, without verification. */
  usage: Usage
  /** Why some files could not be tried. */
  problems: string[]
}

/** Tries the rules with two dry runs, so that nothing is sent. */
export async function tryDrafts(
  drafts: Rule[],
  project: Workspace,
  given: RunOptions,
): Promise<DraftTrial[]> {
  const linterOptions = {
    ...project.config.linterOptions,
    dryRun: true,
    offline: false,
    earlyExit: false,
  }
  const workspace = {
    ...project,
    config: { ...project.config, linterOptions },
    rules: drafts,
    addPackages: () => Promise.resolve(undefined),
  }
  // Naming the rules also keeps nested projects out, which would be linted for real by their own configs.
  const options = { ...given, rules: drafts.map(({ name }) => name) }
  const input = { args: [workspace.root] }
  const dryRun = (rules: Rule[]): Promise<LintReport> =>
    runLint({ ...workspace, rules }, input, options)

  const { job } = await planRun(workspace, input, options)
  const estimate = await dryRun(drafts.filter(needsModel))
  // When its pattern is the judge, a rule's findings are its matches.
  const matching = await dryRun(
    drafts.flatMap((rule): Rule[] => (rule.gritql ? [{ ...rule, judge: 'pattern' }] : [])),
  )
  const linted = [...new Set([...estimate.files, ...matching.files])]
  const unchecked = [...estimate.unchecked, ...matching.unchecked]

  const trials: DraftTrial[] = []
  for (const rule of drafts) {
    const files = linted
      .filter(createRuleMatcher(rule))
      .filter((file) => job.filter?.selects(rule, file) ?? true)
    const matches = matching.findings.filter((finding) => finding.rule === rule.name)
    const gaps = unchecked.filter((gap) => gap.rule === rule.name)
    trials.push({
      rule,
      files: files.length,
      selection: rule.gritql
        ? { matches, lineShare: await measureLineShare(matches, files, job.tree) }
        : undefined,
      usage: estimate.stats.usageByRule[rule.name] ?? NO_USAGE,
      problems: [...new Set(gaps.map(({ message }) => message))],
    })
  }
  return trials
}

async function measureLineShare(
  matches: readonly Finding[],
  files: readonly string[],
  tree: Tree,
): Promise<number> {
  const matchesByFile = groupBy(matches, ({ file }) => file)
  let [selected, all] = [0, 0]
  for (const file of matches.length > 0 ? files : []) {
    const reading = await tree.read(file)
    const lines = reading.kind === 'text' ? reading.source.text.split('\n') : []
    const isSelected = lines.map(() => false)
    for (const { location } of matchesByFile.get(file) ?? []) {
      if (location) isSelected.fill(true, location.line - 1, location.endLine)
    }
    const flags = isSelected.filter((_, index) => CODE_LINE.test(lines[index] ?? ''))
    selected += flags.filter(Boolean).length
    all += flags.length
  }
  return all > 0 ? selected / all : 0
}
