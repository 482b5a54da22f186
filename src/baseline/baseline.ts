import type { Finding } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import type { Changes } from '../sources/source.js'
import { groupBy } from '../text/group.js'
import { pluralize } from '../text/words.js'
import { type BaselineEntry, indexEntries, toEntryKey } from './entries.js'
import { type BaselineFile, writeBaselines } from './file.js'
import { type FindingMatch, matchFindings, type RuleTraits } from './match.js'
import { findMovedFiles, type RenameEvidence } from './renames.js'
import { SourceLines } from './source-lines.js'

const MAX_LISTED = 3

export interface BaselineOptions extends RenameEvidence {
  /** The project's own comes first. Any others are those of packages. */
  files: readonly [BaselineFile, ...BaselineFile[]]
  update: boolean
  /** The run was not narrowed to some files or rules. Only then are deleted files looked for. */
  isWhole: boolean
  isFullyChecked: (file: string, rule: string) => boolean
  describeRule: (file: string, rule: string) => RuleTraits | undefined
  /** Given when the run reports only what a change caused. */
  changes?: Changes | undefined
}

/** Hides the findings that the baseline knows. With `update`, it first comes to know them all. */
export async function applyBaseline(
  report: LintReport,
  options: BaselineOptions,
): Promise<LintReport> {
  const stored = options.files.flatMap((file) => file.entries ?? [])
  const moves = await findMovedFiles(stored, report.findings, options)
  const entries = indexEntries(stored.map((it) => ({ ...it, file: moves.get(it.file) ?? it.file })))
  const used = new Map<string, number>()
  const matches = await matchReport(report, options, { entries, used })
  const stale = [...entries]
    .map(([key, entry]) => ({ ...entry, count: entry.count - (used.get(key) ?? 0) }))
    .filter((entry) => entry.count > 0 && isStale(entry, options))

  if (options.update) {
    await writeBaselines(options.files, updateEntries(entries, matches, stale, options))
  }
  const fresh = new Set(matches.flatMap(({ finding, key }) => (key === undefined ? [finding] : [])))
  const findings = options.update ? [] : report.findings.filter((finding) => fresh.has(finding))
  const name = options.files.flatMap((file) => (file.entries ? [file.name] : [])).join(' or ')
  const warnings = options.update
    ? []
    : [...describeStale(name, stale), ...describeMoves(name, moves)]
  return {
    ...report,
    findings,
    warnings: [...report.warnings, ...warnings],
    stats: { ...report.stats, baselined: report.findings.length - findings.length },
  }
}

async function matchReport(
  { findings }: LintReport,
  options: BaselineOptions,
  ledger: Parameters<typeof matchFindings>[3],
): Promise<FindingMatch[]> {
  const matches: FindingMatch[][] = []
  const hasLine = ({ location }: Finding): boolean => location !== undefined
  for (const [file, inFile] of groupBy(findings, (finding) => finding.file)) {
    const text = inFile.some(hasLine) ? await options.readText(file) : undefined
    const source = new SourceLines(text ?? '', options.changes && (options.changes.get(file) ?? []))
    for (const [name, group] of groupBy(inFile, (finding) => finding.rule)) {
      matches.push(matchFindings(group, options.describeRule(file, name), source, ledger))
    }
  }
  return matches.flat()
}

/** An entry that the run did not meet is stale only if the run would have met it. */
function isStale({ file, rule }: BaselineEntry, options: BaselineOptions): boolean {
  return options.isFullyChecked(file, rule) || (options.isWhole && !options.exists(file))
}

/** Adds what is new, drops what is stale, and replaces each loose entry with exact ones. */
function updateEntries(
  entries: ReadonlyMap<string, BaselineEntry>,
  matches: readonly FindingMatch[],
  stale: readonly BaselineEntry[],
  { isFullyChecked }: BaselineOptions,
): BaselineEntry[] {
  const next = new Map(entries)
  const counted = new Set<string>()
  const change = (entry: Omit<BaselineEntry, 'count'>, by: number, line?: number): void => {
    const key = toEntryKey(entry)
    if (line !== undefined && counted.size === counted.add(`${by} ${line} ${key}`).size) return
    next.set(key, { ...entry, count: (next.get(key)?.count ?? 0) + by })
  }
  for (const entry of stale) change(entry, -entry.count)
  for (const { finding, own, key, isLoose } of matches) {
    const entry = key === undefined ? undefined : entries.get(key)
    // A loose entry may also stand for findings that a narrowed run did not report.
    if (entry && !(isLoose && isFullyChecked(finding.file, finding.rule))) continue
    if (entry) change(entry, -1, finding.location?.line)
    change(own, 1, finding.location?.line)
  }
  return [...next.values()].filter(({ count }) => count > 0)
}

function describeStale(name: string, stale: readonly BaselineEntry[]): string[] {
  if (stale.length === 0) return []
  const places = listSome([...new Set(stale.map(({ file, rule }) => `${rule} in ${file}`))])
  const count = pluralize(stale.length, 'stale entry', 'stale entries')
  return [
    `${name} has ${count}, no longer found (${places}). Run gptlint --update-baseline to drop what is stale.`,
  ]
}

function describeMoves(name: string, moves: ReadonlyMap<string, string>): string[] {
  if (moves.size === 0) return []
  const list = listSome([...moves].map(([old, path]) => `${old} is now ${path}`))
  return [
    `${name} has ${pluralize(moves.size, 'file')} under an old name (${list}). Run gptlint --update-baseline to record the new one.`,
  ]
}

function listSome(items: readonly string[]): string {
  return items.slice(0, MAX_LISTED).join(', ') + (items.length > MAX_LISTED ? ', …' : '')
}
