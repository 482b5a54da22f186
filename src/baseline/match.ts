import type { Finding, Location } from '../engine/finding.js'
import { createFindingIdentifier } from '../engine/fingerprint.js'
import { maskSecrets } from '../text/secrets.js'
import { type Accepted, type BaselineEntries, toEntryKey } from './entries.js'
import type { SourceLines } from './source-lines.js'
import { needsRest, STATEMENT_REACH } from './statement.js'

export interface RuleTraits {
  title: string
  usesModel: boolean
}

export interface FindingMatch {
  finding: Finding
  /** How an update would enter the finding. */
  own: Accepted
  /** The key of the entry that allows the finding, unless it is new. */
  key?: string | undefined
  /** Whether that entry says less than `own`, as those of version 1 do. */
  isLoose?: boolean
}

/**
 * Gives the entries to the findings of one rule in one file, which come in the order of their
 * lines. `used` counts, for each entry, the copies that the run met or knows to be there.
 */
export function matchFindings(
  findings: readonly Finding[],
  rule: RuleTraits | undefined,
  source: SourceLines,
  ledger: { entries: BaselineEntries; used: Map<string, number> },
): FindingMatch[] {
  const allowance = new Allowance(ledger.entries, ledger.used, source, findings)
  const identify = createFindingIdentifier()
  const matches = findings.map((finding): FindingMatch & { exact: Accepted } => {
    const { location } = finding
    const rest = location && source.readRest(location.line)?.digest
    const exact = { ...identify(finding), rest, message: readMessage(finding, rule) }
    const own =
      location && rest && !dependsOnRest(location, exact.message !== undefined)
        ? { ...exact, rest: undefined }
        : exact
    return { finding, own, exact }
  })

  // An entry goes to the finding that it describes best, before a vaguer one may use it up.
  for (const omitted of [[], ['rest'], ['message'], ['rest', 'message']] as const) {
    for (const match of matches) {
      if (match.key !== undefined || omitted.some((it) => match.exact[it] === undefined)) continue
      const wanted = { ...match.exact, ...Object.fromEntries(omitted.map((it) => [it, undefined])) }
      match.key = allowance.take(wanted, match.finding.location?.line)
      match.isLoose = match.key !== undefined && omitted.some((it) => match.own[it] !== undefined)
    }
  }

  for (const match of matches) {
    const code = match.key === undefined ? toggleCellEnd(match.exact) : undefined
    if (code) match.key = allowance.take({ ...match.own, code }, match.finding.location?.line)
  }

  // A pattern or a hook points at the same place every time, and a model need not.
  if (rule && !rule.usesModel) return matches
  for (const match of matches) {
    const { location } = match.finding
    if (match.key !== undefined || !location) continue
    for (const { line, ...other } of listOtherStarts(location, source)) {
      match.key ??= allowance.take({ ...match.exact, ...other }, line, location.line)
    }
  }
  return matches
}

/** A notebook saves the last line of a cell as `"a"`, and the same line as `"a\n",` once one follows. */
function toggleCellEnd({ file, code }: Accepted): string | undefined {
  if (!code?.startsWith('"') || !file.endsWith('.ipynb')) return undefined
  return code.endsWith(',') ? code.replace(/\\n",$/, '"') : code.replace(/"$/, '\\n",')
}

/** Hands out the copies that the entries allow. */
class Allowance {
  /** A line is one copy, however many findings are made of it. */
  readonly #holders = new Map<string, number>()
  readonly #reportedLines: Set<number | undefined>
  readonly #unreported = new Map<string, Map<string | undefined, number>>()

  constructor(
    readonly entries: BaselineEntries,
    readonly used: Map<string, number>,
    readonly source: SourceLines,
    findings: readonly Finding[],
  ) {
    this.#reportedLines = new Set(findings.map(({ location }) => location?.line))
  }

  /** Takes the copy on `line` for a finding that starts on `holder`. Gives the entry's key. */
  take(wanted: Accepted, line: number | undefined, holder = line): string | undefined {
    const key = toEntryKey(wanted)
    const entry = this.entries.get(key)
    if (!entry) return undefined
    const place = `${line} ${key}`
    if (this.#holders.has(place)) return this.#holders.get(place) === holder ? key : undefined

    const used = this.used.get(key) ?? this.#countUnreported(wanted, line)
    this.used.set(key, used)
    if (used >= entry.count) return undefined
    this.used.set(key, used + 1)
    if (holder !== undefined) this.#holders.set(place, holder)
    return key
  }

  /** A run on a change does not report old copies, yet they use up the count before a new one. */
  #countUnreported({ code, rest }: Accepted, line: number | undefined): number {
    if (code === null) return 0
    let counts = this.#unreported.get(code)
    if (!counts) {
      counts = new Map()
      for (const other of this.source.listUnchanged(code)) {
        if (other === line || this.#reportedLines.has(other)) continue
        for (const key of new Set([undefined, this.source.readRest(other)?.digest])) {
          counts.set(key, (counts.get(key) ?? 0) + 1)
        }
      }
      this.#unreported.set(code, counts)
    }
    return counts.get(rest) ?? 0
  }
}

/** A rule that is code may report several things on one line, which only their messages tell apart. */
function readMessage({ message }: Finding, rule: RuleTraits | undefined): string | undefined {
  if (!rule || message === rule.title) return undefined
  return maskSecrets(message).replace(/\b\d+\b/g, '#')
}

/** A hook often gives a whole line for want of a column, and its message says what it means. */
function dependsOnRest(
  { line, endLine, endColumn, frame }: Location,
  hasMessage: boolean,
): boolean {
  const text = frame.lines[line - frame.firstLine] ?? ''
  return needsRest(text, endLine > line || (!hasMessage && endColumn > text.trimEnd().length))
}

/** Where the entry of a violation starts if the model has since quoted more of it, or a later part. */
function* listOtherStarts(
  { line: first, endLine, endColumn }: Location,
  source: SourceLines,
): Generator<Pick<Accepted, 'code' | 'rest'> & { line: number }> {
  const last = Math.min(endColumn === 1 ? endLine - 1 : endLine, first + STATEMENT_REACH)
  for (let line = Math.max(1, first - STATEMENT_REACH); line <= last; line++) {
    const code = source.readCode(line)
    if (line === first || code === undefined) continue
    const rest = source.readRest(line)
    if (rest && (line > first || rest.lastLine >= first)) yield { line, code, rest: rest.digest }
    if (line > first) yield { line, code, rest: undefined }
  }
}
