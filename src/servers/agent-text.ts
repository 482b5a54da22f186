import type { Finding, Unchecked } from '../engine/finding.js'
import { describeGap, summarizeGaps } from '../report/gaps.js'
import { formatCodeBlock } from '../report/markdown-text.js'
import { formatPlace } from '../report/places.js'
import { describeFinding, LEVEL_NAMES, listNotes } from '../report/wording.js'
import type { Rule } from '../rules/rule.js'
import { groupBy } from '../text/group.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { maskSecrets } from '../text/secrets.js'
import { pluralize } from '../text/words.js'
import { findBrokenRule } from './rules.js'

// Room for a title and a reason of a few sentences, and for a line of code that is not minified.
const MAX_MESSAGE_BYTES = 700
const MAX_CODE_BYTES = 200
// Room for the line that counts the findings which did not fit.
const FOOTNOTE_BYTES = 120
const SEPARATOR = '\n\n'

/** Words findings for a coding agent, then the rules that they break, in at most `limit` bytes. */
export function describeFindings(
  findings: readonly Finding[],
  rules: readonly Rule[],
  limit: number,
): string {
  const selectRules = (some: readonly Finding[]): Rule[] => [
    ...new Set(some.flatMap((finding) => findBrokenRule(rules, finding) ?? [])),
  ]
  const rulesBytes = countBytes(describeRules(selectRules(findings), limit))
  const entries = selectEntries(findings, Math.max(limit / 2, limit - rulesBytes) - FOOTNOTE_BYTES)
  const shown = findings.filter((finding) => entries.has(finding))
  const rest = findings.length - shown.length
  const list = [
    ...shown.map((finding) => entries.get(finding)),
    ...(rest > 0 ? [`${pluralize(rest, 'more finding')} did not fit here. Fix these first.`] : []),
  ].join('\n')
  const room = limit - countBytes(list + SEPARATOR)
  return `${list}${SEPARATOR}${describeRules(selectRules(shown), room)}`.trimEnd()
}

/** Gives each rule's text and a good example. Short rules leave their spare room to long ones. */
export function describeRules(rules: readonly Rule[], limit: number): string {
  const bySize = rules
    .map((rule) => ({ rule, size: countBytes(describeRule(rule, Infinity)) }))
    .sort((a, b) => a.size - b.size)
  const texts = new Map<Rule, string>()
  let room = limit
  for (const [index, { rule }] of bySize.entries()) {
    const text = describeRule(rule, Math.floor(room / (bySize.length - index)) - SEPARATOR.length)
    texts.set(rule, text)
    room -= countBytes(text + SEPARATOR)
  }
  return rules.flatMap((rule) => texts.get(rule) || []).join(SEPARATOR)
}

export function describeUncheckedWork(unchecked: readonly Unchecked[]): string {
  const gaps = summarizeGaps(unchecked).map((gap) => describeGap('Not checked', gap))
  return makePrintable(gaps.join('\n'))
}

/** Cuts a text to `limit` bytes of UTF-8, between characters. */
export function clipBytes(text: string, limit: number): string {
  if (countBytes(text) <= limit) return text
  const room = Math.floor(limit) - countBytes('…')
  if (room <= 0) return ''
  return `${text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(room)).read)}…`
}

export function countBytes(text: string): number {
  return Buffer.byteLength(text)
}

/** Takes findings from each rule in turn, so that one noisy rule cannot crowd out the others. */
function selectEntries(findings: readonly Finding[], limit: number): Map<Finding, string> {
  const ranked = [...groupBy(findings, ({ rule }) => rule).values()]
    .flatMap((group) => group.map((finding, turn) => ({ finding, turn })))
    .sort((a, b) => rankLevel(a.finding) - rankLevel(b.finding) || a.turn - b.turn)
  const entries = new Map<Finding, string>()
  let room = limit
  for (const { finding } of ranked) {
    const entry = describeEntry(finding)
    room -= countBytes(entry) + 1
    if (room < 0) break
    entries.set(finding, entry)
  }
  return entries
}

function rankLevel({ level }: Finding): number {
  return level === 'error' ? 0 : 1
}

function describeEntry(finding: Finding): string {
  const { file, location, level, rule } = finding
  const place = formatPlace(file, location?.line, location?.column)
  const message = makePrintableLine([describeFinding(finding), ...listNotes(finding)].join(' '))
  const head = `- ${place} ${LEVEL_NAMES[level]} [${makePrintableLine(rule)}] ${clipBytes(message, MAX_MESSAGE_BYTES)}`
  const code = location?.frame.lines[location.line - location.frame.firstLine]
  return code?.trim() ? `${head}\n    ${clipBytes(makePrintableLine(code), MAX_CODE_BYTES)}` : head
}

function describeRule(rule: Rule, limit: number): string {
  const clean = (text: string): string => makePrintable(maskSecrets(text.trim()))
  const head = `## ${makePrintableLine(rule.name)}: ${makePrintableLine(rule.title)}`
  const description = clean(rule.description ?? '')
  const [example] = rule.positiveExamples ?? []
  const code = clean(example?.code ?? '')
  const wrap = (text: string): string =>
    text && `Good example:\n${formatCodeBlock(text, example?.language)}`

  const room = limit - countBytes(head + SEPARATOR + SEPARATOR)
  const exampleRoom = Math.max(room / 2, room - countBytes(description))
  const good = wrap(clipBytes(code, exampleRoom - (countBytes(wrap(code)) - countBytes(code))))
  const parts = [head, clipBytes(description, room - countBytes(good)), good]
  return clipBytes(parts.filter(Boolean).join(SEPARATOR), limit)
}
