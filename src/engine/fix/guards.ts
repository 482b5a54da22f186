import { countDirectives, mayHoldDirectives } from '../../directives/directives.js'
import { languageOf } from '../../languages/names.js'
import { dialectOf } from '../../syntax/dialect.js'
import { earlyErrorCount } from '../../syntax/early-errors.js'
import { syntaxErrorCount } from '../../syntax/outline.js'
import { parseSource } from '../../syntax/parse.js'
import type { Document } from '../document.js'
import type { Edit } from './edits.js'

// eslint-disable-next-line no-control-regex
const HIDDEN = /[\0-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\p{Surrogate}/gu
// Both parse as JavaScript: a bitwise or, and tagged templates.
const DEBRIS = /^[ \t]*(?:\d+\||```)/gm

/** Why edits must not be made, as far as the two texts tell. */
export async function objection(
  before: Document,
  after: Document,
  edits: readonly Edit[],
): Promise<string | undefined> {
  const swaps = edits.map(({ span: { start, end }, text }) => ({
    old: before.text.slice(start, end),
    shown: before.shown.slice(start, end),
    text,
  }))
  const grows = (count: (text: string) => number): boolean =>
    count(after.text) > count(before.text) || swaps.some((it) => count(it.text) > count(it.old))

  // A changed context could also unmask a credential, which the next lint would then send.
  const touchesMask = swaps.some(({ old, shown }) => old !== shown)
  const copiesMask = before.masked !== before.text && grows(occurrences(/\*{6}/g))
  if (touchesMask || copiesMask || maskedCount(before) !== maskedCount(after)) {
    return 'the edit touches a masked credential'
  }
  if (
    grows(countDirectives) ||
    swaps.some(({ old, text }) => mayHoldDirectives(`${old}\n${text}`))
  ) {
    return 'the edit adds or changes a suppression comment'
  }
  if (grows(occurrences(DEBRIS))) return "the edit holds the prompt's line numbers, or a code fence"
  if (grows(occurrences(HIDDEN))) return 'the edit adds a control character'
  if ((await syntaxFaults(after)) > (await syntaxFaults(before))) {
    return 'the file would parse worse after the edit'
  }
  return undefined
}

function occurrences(pattern: RegExp): (text: string) => number {
  return (text) => text.match(pattern)?.length ?? 0
}

function maskedCount({ text, masked }: Document): number {
  const stars = occurrences(/\*/g)
  return text === masked ? 0 : stars(masked) - stars(text)
}

/** Without a parser for the language, brackets and quotes that do not pair up are what shows. */
async function syntaxFaults({ path, text }: Document): Promise<number> {
  const dialect = dialectOf(path)
  if (dialect) {
    const faults = await parseSource(text, dialect).then(syntaxErrorCount, () => Infinity)
    return faults + earlyErrorCount(text, dialect, /\.cjs$/i.test(path))
  }
  const count = (character: string): number => text.split(character).length - 1
  const unpaired = ['()', '[]', '{}'].map(([open = '', close = '']) => count(open) - count(close))
  const invalid = ['json', 'jupyter'].includes(languageOf(path)) && !isJson(text)
  return unpaired.reduce((sum, it) => sum + Math.abs(it), (count('"') % 2) + Number(invalid))
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
