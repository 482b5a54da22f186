import type { Rule, RuleExample } from '../../rules/rule.js'
import type { Span } from '../../text/lines.js'
import { DATA_FILLER } from '../../text/long-data.js'
import type { Document } from '../document.js'
import { type Listing, mergeListings, type Passage } from './passage.js'

// A longer quote only repeats the source that the verifier is shown.
const MAX_QUOTE_LENGTH = 300
const DATA_RUN = new RegExp(`${DATA_FILLER}+`, 'g')
const ONLY_DATA = new RegExp(`^${DATA_FILLER}+$`)

export function renderRule(rule: Rule): string {
  const renderExamples = (heading: string, list: readonly RuleExample[] = []): string[] =>
    list.length === 0
      ? []
      : [[heading, ...list.map(({ code, language }) => fence(code, language))].join('\n')]
  return [
    `# Rule ${rule.name}: ${rule.title}`,
    ...(rule.description ? [rule.description] : []),
    ...renderExamples('Examples that break it:', rule.negativeExamples),
    ...renderExamples('Examples that follow it:', rule.positiveExamples),
  ].join('\n\n')
}

/** The source to judge, and below it each declaration once. */
export function renderListings(listings: readonly Listing[]): string {
  const { targets, evidence } = mergeListings(listings)
  if (evidence.length === 0) return renderSource(targets)
  const declarations = evidence.map(renderDeclarations).join('\n')
  return `${renderSource(targets)}\n\nDeclarations, for reference and not to be judged:\n${fence(declarations)}`
}

export function renderSource(passages: readonly Passage[]): string {
  return passages
    .map((passage) => `File: ${escapePath(passage.file.path)}\n${fence(numberLines(passage))}`)
    .join('\n\n')
}

export function describePlace(file: Document, span: Span): string {
  const code = file.shown.slice(span.start, span.end).replace(DATA_RUN, '…')
  const quote =
    code.length > MAX_QUOTE_LENGTH
      ? `${[...code.slice(0, MAX_QUOTE_LENGTH + 1)].slice(0, -1).join('')}...`
      : code
  return `${escapePath(file.path)} line ${file.lines.findLine(span.start)} ${JSON.stringify(quote)}`
}

/** A path cannot start a line of its own, whatever the file is called. */
export function escapePath(path: string): string {
  return path.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '?').replaceAll('<|', '‹|')
}

/** The fence is longer than any run of backticks inside, so nothing there can close it. */
export function fence(text: string, language = ''): string {
  const longest = (text.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const mark = '`'.repeat(longest + 1)
  return `${mark}${language}\n${text}\n${mark}`
}

/** A dependency's path is given from its package on, which is the same on every machine. */
export function shortenPath(path: string): string {
  return path.slice(Math.max(0, path.lastIndexOf('node_modules/')))
}

/** Only the path stands at the margin, so that no source line can pass for one. */
function renderDeclarations({ file, spans }: Passage): string {
  const rows = spans.flatMap((span) => splitLines(file, span)).filter((row) => !ONLY_DATA.test(row))
  const indented = rows.map((row) => ` ${row.replace(DATA_RUN, '…')}`)
  return [`From ${escapePath(shortenPath(file.path))}`, ...indented].join('\n')
}

function numberLines({ file, spans }: Passage): string {
  const rows: string[] = []
  const nonSpace = /\S/g
  let reached = 0
  const markGap = (until: number): void => {
    nonSpace.lastIndex = reached
    if ((nonSpace.exec(file.text)?.index ?? until) < until) rows.push('...')
  }
  for (const span of spans) {
    markGap(span.start)
    const first = file.lines.findLine(span.start)
    for (const [index, text] of splitLines(file, span).entries()) {
      if (!text.includes(DATA_FILLER)) rows.push(`${first + index}|${text}`)
      else if (!ONLY_DATA.test(text)) rows.push(`${first + index}|${text.replace(DATA_RUN, '…')}`)
    }
    reached = span.end
  }
  markGap(file.text.length)
  return rows.join('\n')
}

function splitLines(file: Document, { start, end }: Span): string[] {
  return file.shown.slice(start, end).split('\n')
}
