import { Lines, type LineRange, type Span } from '../text/lines.js'
import type { Problem } from '../text/problem.js'
import { findComments } from './comments.js'
import { type Level, parseInstruction } from './instruction.js'
import type { Source } from '../sources/source.js'

/** A comment that disables rules. An empty list means all. */
export interface Directive {
  line: number
  column: number
  rules: string[]
}

export interface Directives {
  disablesFile: boolean
  levels: ReadonlyMap<string, Level>
  /** The directive that silences a rule on a line. */
  suppressor(rule: string, line: number): Directive | undefined
  /** The directive, or the waiver for another linter, that silences a finding on these lines. */
  findSuppression(
    rule: { name: string; eslint?: readonly string[] | undefined },
    lines: LineRange,
  ): Directive | undefined
  all: Directive[]
  problems: Problem[]
}

/** From this line on, the rules are silenced by a directive, or by none. */
interface Turn {
  from: number
  rules: string[]
  by: Directive | undefined
}

const MAY_HOLD =
  /gptlint(?:-(?:disable|enable|ignore)|\s[\s*]{0,200}["']?[@\w./-]{1,200}["']?\s{0,20}:)/
const SUPPRESSIONS = [
  /(?:gpt|es|ts|ox|style|py|swift)lint[-:] ?disable|(?:rubocop:|shellcheck |phpcs:)(?:disable|ignore)/,
  /\b(?:gpt|es)lint\s{1,80}["']?[@\w/-]{1,200}["']?\s?:/,
  /@ts-(?:ignore|expect-error|nocheck)|\$FlowFixMe|@Suppress|#!?\[(?:allow|expect)\(/,
  /(?:biome|prettier|deno-lint|svelte|phpstan)-ignore|\b(?:istanbul|[cv]8) ignore/,
  /\b(?:noqa|nosec|nolint(?:nextline)?|nosonar|nosemgrep)\b/,
  /\b(?:type|pyright|mypy): ?ignore\b|pragma:? (?:warning disable|no cover)/,
]

/** A quick test, so that most files need no parse. */
export function mayHoldDirectives(text: string): boolean {
  return MAY_HOLD.test(text)
}

/** Counts the suppression comments of any tool, so that a fix cannot add one. */
export function countDirectives(text: string): number {
  const any = new RegExp(SUPPRESSIONS.map(({ source }) => source).join('|'), 'gi')
  return text.match(any)?.length ?? 0
}

/** `comments` come from a syntax tree, where there is one. */
export function parseDirectives(source: Source, comments: readonly Span[] | undefined): Directives {
  const { path, text } = source
  const lines = new Lines(text)
  const levels = new Map<string, Level>()
  const all: Directive[] = []
  const problems: Problem[] = []
  const turns: Turn[] = []
  const byLine = new Map<number, Directive[]>()
  let wholeFile: Directive | undefined

  for (const span of comments ?? (mayHoldDirectives(text) ? findComments(source) : [])) {
    const comment = text.slice(span.start, span.end)
    const instruction = comment.includes('gptlint') ? parseInstruction(comment) : undefined
    if (!instruction) continue
    const { line, column } = lines.positionAt(span.start)
    if (instruction.kind === 'malformed') {
      problems.push({ file: path, line, message: instruction.message })
    } else if (instruction.kind === 'levels') {
      for (const [rule, level] of instruction.levels) levels.set(rule, level)
    } else if (instruction.kind === 'enable') {
      // Code before the comment on its line is still silenced.
      const leads = /^[\s{]*$/.test(text.slice(lines.startOf(line), span.start))
      turns.push({ from: leads ? line : line + 1, rules: instruction.rules, by: undefined })
      wholeFile = undefined
    } else {
      const { kind, rules } = instruction
      const directive = { line, column, rules }
      all.push(directive)
      if (kind === 'disable') {
        turns.push({ from: line, rules, by: directive })
        if (rules.length === 0) wholeFile ??= directive
      } else {
        const target = kind === 'disable-line' ? line : lines.rangeOf(span).last + 1
        byLine.set(target, byLine.get(target) ?? [])
        byLine.get(target)?.push(directive)
      }
    }
  }

  function suppressor(rule: string, line: number): Directive | undefined {
    const names = ({ rules }: { rules: string[] }): boolean =>
      rules.length === 0 || rules.includes(rule)
    return (
      wholeFile ??
      byLine.get(line)?.find(names) ??
      turns.findLast((turn) => turn.from <= line && names(turn))?.by
    )
  }

  return {
    disablesFile: wholeFile !== undefined,
    levels,
    suppressor,
    findSuppression: ({ name }, { first, last }) =>
      suppressor(name, first) ?? suppressor(name, last),
    all,
    problems,
  }
}
