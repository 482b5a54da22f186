import path from 'node:path'
import { readConventions } from '../author/conventions.js'
import { type DraftResult, draftRule, importRules } from '../author/draft-rules.js'
import { surveyRepository } from '../author/survey.js'
import { type DraftTrial, tryDrafts } from '../author/trial.js'
import type { Finding } from '../engine/finding.js'
import type { RunOptions } from '../linter/options.js'
import { planRun } from '../linter/plan.js'
import { withEngine } from '../linter/start-engine.js'
import type { Workspace } from '../linter/workspace.js'
import { formatShare, formatUsage } from '../report/figures.js'
import { formatPlace } from '../report/places.js'
import { clip } from '../report/width.js'
import { needsModel } from '../rules/applies.js'
import { getRelativePath } from '../sources/paths.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { formatCount, pluralize } from '../text/words.js'
import type { Invocation } from './flags.js'
import { runWithStatus } from './progress.js'
import { logMessage, writeStdout } from './terminal.js'

// Enough to see what kind of code a pattern selects, in an import of dozens of rules too.
const SHOWN_MATCHES = 3
// With its place before it, a line of code then fits most terminals.
const LONGEST_CODE = 80
// Matches are sent with the lines around them, so from this share on all the code is sent.
const NEARLY_EVERYTHING = 0.5

/** `--new-rule` and `--import-rules`. Gives the exit code. */
export async function runDraftMode(
  workspace: Workspace,
  { flags, args }: Invocation,
  given: RunOptions,
): Promise<number> {
  const { root, rules } = workspace
  const { cwd } = given
  // A rule is for the whole project, whatever part of it the flags or the working folder select.
  const options: RunOptions = {
    ...given,
    staged: false,
    since: undefined,
    shard: undefined,
    updateBaseline: false,
    pruneCache: false,
    noErrorOnUnmatchedPattern: true,
  }
  const { tree, paths } = (await planRun(workspace, { args: [root] }, options)).job
  const isIgnored = (file: string): boolean => tree.isIgnored(file)
  const imported =
    flags.importRules &&
    (await readConventions([...flags.importRules, ...args], { root, cwd, isIgnored }))
  for (const warning of imported?.warnings ?? []) logMessage(`Warning: ${warning}`)
  // A config says which code may be sent. With none, the default knows only JavaScript's files.
  const linted = new Set(paths)
  const survey = await surveyRepository(tree, (file) => !workspace.file || linted.has(file))

  const { results, usage } = await withEngine(workspace, options, async (engine) => {
    const draft = (): Promise<DraftResult[]> =>
      imported
        ? importRules({ engine, rules, survey }, imported.documents)
        : draftRule({ engine, rules, survey }, [flags.newRule, ...args].join(' '))
    const results = await runWithStatus(() => 'Drafting', draft)
    return { results, usage: engine.parts.model.usage() }
  })

  const toName = (file: string): string => getRelativePath(cwd, path.join(root, file))
  const written = results.flatMap((it) => (it.kind === 'written' ? it.rule : []))
  const isTemplate = results.some(({ kind }) => kind === 'template')
  const trials =
    written.length > 0 && !isTemplate && !options.signal?.aborted
      ? await runWithStatus(
          () => 'Trying the drafts',
          () => tryDrafts(written, workspace, options),
        )
      : []

  const faults = new Set<string>()
  for (const result of results) {
    const text = makePrintableLine(describeResult(result, toName))
    if (result.kind === 'failed' || result.kind === 'invalid') faults.add(text)
    else writeStdout(`${text}\n`)
    if (result.kind !== 'written') continue
    const trial = trials.find(({ rule }) => rule.name === result.rule.name)
    const details = [result.correction ?? [], trial ? describeTrial(trial, toName) : []].flat()
    writeStdout(makePrintable(details.map((line) => `  ${line}\n`).join('')))
  }
  for (const text of faults) logMessage(text)
  logMessage(`\n${pluralize(written.length, 'rule')} written · ${formatUsage(usage)}`)
  if (written.length > 0) {
    logMessage(
      'Next: read what was written, run gptlint --test-rules, and raise "level" to error when you trust it.',
    )
  }
  return faults.size > 0 ? 2 : 0
}

function describeResult(result: DraftResult, toName: (file: string) => string): string {
  switch (result.kind) {
    case 'written':
      return `Created ${toName(result.file)}: ${result.rule.title}.`
    case 'present':
      return `Kept the rule ${result.rule.name}, which was already there.`
    case 'passed over':
      return `Passed over, as it cannot be checked in code: ${result.convention} (${result.reason})`
    case 'invalid':
      return `The draft "${result.title}" was not written: ${result.message}`
    case 'template':
    case 'failed':
      return result.message
  }
}

function describeTrial(trial: DraftTrial, toName: (file: string) => string): string[] {
  const { rule, files, usage, problems } = trial
  if (files === 0 && rule.scope === 'file') {
    return [
      'It applies to no linted file, so it selects nothing; check its "include" and "languages".',
    ]
  }
  const cost = needsModel(rule)
    ? `A run would take about ${formatUsage(usage)}, before verification.`
    : 'A run costs nothing, as the pattern is the judge.'
  return [
    ...describeSelection(trial, toName),
    ...problems.map((problem) => `Not tried on every file: ${makePrintableLine(problem)}`),
    cost,
  ]
}

function describeSelection(
  { rule, files, selection }: DraftTrial,
  toName: (file: string) => string,
): string[] {
  if (rule.scope !== 'file') return [`It judges each ${rule.scope} as a whole.`]
  const extent = pluralize(files, 'file')
  if (!selection) return [`It has no pattern, so it reads the whole of ${extent}.`]
  const { matches, lineShare } = selection
  if (matches.length === 0) {
    return [
      `Its pattern selects nothing in ${extent}: either no code breaks the rule, or the pattern is too narrow.`,
    ]
  }
  const firsts = matches.filter(({ file }, index) => file !== matches[index - 1]?.file)
  const formatMatch = ({ file, location }: Finding): string => {
    const code = location?.frame.lines[location.line - location.frame.firstLine] ?? ''
    const place = formatPlace(toName(file), location?.line, location?.column)
    return `  ${place}  ${clip(makePrintableLine(code), LONGEST_CODE)}`
  }
  return [
    `Its pattern selects ${pluralize(matches.length, 'place')} in ${formatCount(firsts.length)} of ${extent}:`,
    // Places in different files show more of the pattern's range than neighbours do.
    ...[...new Set([...firsts, ...matches])].slice(0, SHOWN_MATCHES).map(formatMatch),
    ...(lineShare >= NEARLY_EVERYTHING && matches.length > SHOWN_MATCHES
      ? [
          `That is nearly everything (${formatShare(lineShare, 1)} of the lines of code); narrow the pattern.`,
        ]
      : []),
  ]
}
