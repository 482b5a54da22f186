import type { Source } from '../sources/source.js'
import { Lines, type LineRange, type Span } from '../text/lines.js'
import type { Problem } from '../text/problem.js'
import { scanComments } from './comments.js'
import { type Level, parseInstruction, type Switch } from './instruction.js'
import { listLeadingLines, listOwnLines } from './placement.js'
import { isSameRule } from './rule-aliases.js'
import { parseWaiver } from './waivers.js'

/** A comment that disables rules. An empty list means all. */
export interface Directive {
  line: number
  column: number
  rules: string[]
}

/** The names by which comments know a rule. */
interface RuleNames {
  name: string
  eslint?: readonly string[] | undefined
}

export interface Directives {
  disablesFile: boolean
  levels: ReadonlyMap<string, Level>
  /** The directive, or the waiver for another linter, that silences a finding on these lines. */
  findSuppression(rule: RuleNames, lines: LineRange): Directive | undefined
  /** The directives for gptlint. Waivers are left out, as only their linter knows if they are used. */
  all: Directive[]
  problems: Problem[]
}

const MAY_HOLD =
  /(?:gpt|es|ox)lint(?:-(?:disable|enable|ignore)|\s[\s*{]{0,200}["']?[@\w./-]{1,200}["']?\s{0,20}:)|biome-ignore/
const SUPPRESSIONS = [
  /(?:gpt|es|ts|ox|style|py|swift)lint[-:] ?disable|(?:rubocop:|shellcheck |phpcs:)(?:disable|ignore)/,
  /\b(?:gpt|es)lint\s{1,80}["']?[@\w/-]{1,200}["']?\s?:/,
  /@ts-(?:ignore|expect-error|nocheck)|\$FlowFixMe|@Suppress|#!?\[(?:allow|expect)\(/,
  /(?:biome|prettier|deno-lint|svelte|phpstan)-ignore|\b(?:istanbul|[cv]8) ignore/,
  /\b(?:noqa|nosec|nolint(?:nextline)?|nosonar|nosemgrep)\b/,
  /\b(?:type|pyright|mypy): ?ignore\b|pragma:? (?:warning disable|no cover)/,
]
const ANY_SUPPRESSION = new RegExp(SUPPRESSIONS.map(({ source }) => source).join('|'), 'gi')

/** A quick test for directives and waivers, so that most files need no parse. */
export function mayHoldDirectives(text: string): boolean {
  return (text.includes('lint') || text.includes('biome-')) && MAY_HOLD.test(text)
}

/** Counts the suppression comments of any tool, so that a fix cannot add one. */
export function countDirectives(text: string): number {
  return text.match(ANY_SUPPRESSION)?.length ?? 0
}

/** `parsed` are the comments that a syntax tree gives, where there is one. */
export function parseDirectives(source: Source, parsed: readonly Span[] | undefined): Directives {
  const { path, text } = source
  const lines = new Lines(text)
  const comments = mayHoldDirectives(text) ? scanComments(source, parsed) : []
  const stacked = findStackedLines(lines, comments)
  const own = new SilencedLines(lines, stacked)
  const waived = new SilencedLines(lines, stacked)
  const levels = new Map<string, Level>()
  const all: Directive[] = []
  const problems: Problem[] = []
  let wholeFile: Directive | undefined

  for (const span of comments) {
    const comment = text.slice(span.start, span.end)
    if (!/lint/.test(comment)) continue
    const instruction = parseInstruction(comment)
    if (!instruction) {
      const waiver = parseWaiver(comment)
      if (waiver) waived.add(waiver.kind, waiver.rules, span)
    } else if (instruction.kind === 'malformed') {
      problems.push({ file: path, line: lines.findLine(span.start), message: instruction.message })
    } else if (instruction.kind === 'levels') {
      for (const [rule, level] of instruction.levels) levels.set(rule, level)
    } else {
      const directive = own.add(instruction.kind, instruction.rules, span)
      if (instruction.kind === 'enable') wholeFile = undefined
      else all.push(directive)
      if (instruction.kind === 'disable' && directive.rules.length === 0) wholeFile ??= directive
    }
  }

  function findSuppression(
    { name, eslint = [] }: RuleNames,
    range: LineRange,
  ): Directive | undefined {
    const isWaived = (written: string): boolean => eslint.some((it) => isSameRule(written, it))
    return (
      wholeFile ?? own.find((written) => written === name, range) ?? waived.find(isWaived, range)
    )
  }

  return {
    disablesFile: wholeFile !== undefined,
    levels,
    findSuppression,
    all,
    problems,
  }
}

/**
 * Each tool wants its comment directly above the code, so such comments pile up. This gives, for
 * each line that holds only one of them, the first line below the pile.
 */
function findStackedLines(lines: Lines, comments: readonly Span[]): Map<number, number> {
  const below = new Map<number, number>()
  for (const span of comments.toReversed()) {
    if (countDirectives(lines.text.slice(span.start, span.end)) === 0) continue
    const { first, last } = lines.toRange(span)
    const isAlone =
      startsLine(lines, span) && /^[\s}]*$/.test(lines.text.slice(span.end, lines.getEnd(last)))
    if (isAlone) below.set(first, below.get(last + 1) ?? last + 1)
  }
  return below
}

/** The brace is that of a comment in JSX. */
function startsLine(lines: Lines, { start }: Span): boolean {
  return /^[\s{]*$/.test(lines.text.slice(lines.getStart(lines.findLine(start)), start))
}

/** From this line on, the rules are silenced by a directive, or by none. */
interface Region {
  from: number
  rules: string[]
  by: Directive | undefined
}

/** Where the comments of one linter turn rules off. */
class SilencedLines {
  readonly #wholeFile: Directive[] = []
  readonly #regions: Region[] = []
  readonly #byLine = new Map<number, Directive[]>()

  constructor(
    readonly lines: Lines,
    readonly stacked: ReadonlyMap<number, number>,
  ) {}

  add(kind: Switch['kind'] | 'disable-file', rules: string[], span: Span): Directive {
    const directive = { ...this.lines.toPosition(span.start), rules }
    const { line } = directive
    if (kind === 'disable-file') this.#wholeFile.push(directive)
    else if (kind === 'disable') this.#regions.push({ from: line, rules, by: directive })
    else if (kind === 'disable-line') this.#addToLine(line, directive)
    else if (kind === 'enable') {
      // Code before the comment on its line is still silenced.
      const from = startsLine(this.lines, span) ? line : line + 1
      this.#regions.push({ from, rules, by: undefined })
    } else {
      const next = this.lines.toRange(span).last + 1
      for (const target of new Set([next, this.stacked.get(next) ?? next]))
        this.#addToLine(target, directive)
    }
    return directive
  }

  find(isRule: (written: string) => boolean, range: LineRange): Directive | undefined {
    const namesRule = ({ rules }: { rules: string[] }): boolean =>
      rules.length === 0 || rules.some(isRule)
    const { lines } = this
    const targets =
      this.#byLine.size === 0
        ? []
        : [...listOwnLines(lines, range), ...listLeadingLines(lines, range.first)]
    return (
      targets.flatMap((line) => this.#byLine.get(line) ?? []).find(namesRule) ??
      this.#regions.findLast((region) => region.from <= range.first && namesRule(region))?.by ??
      this.#wholeFile.find(namesRule)
    )
  }

  #addToLine(line: number, directive: Directive): void {
    const directives = this.#byLine.get(line) ?? []
    directives.push(directive)
    this.#byLine.set(line, directives)
  }
}
