import { countDirectives, mayHoldDirectives } from '../../directives/directives.js'
import { getFileLanguageName } from '../../languages/names.js'
import { DATA_FILLER } from '../../text/long-data.js'
import type { Document } from '../document.js'
import type { Edit } from './edits.js'

// eslint-disable-next-line no-control-regex
const HIDDEN = /[\0-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]|\p{Surrogate}/gu
// Both parse as JavaScript: a bitwise or, and tagged templates.
const PROMPT_MARKUP = /^[ \t]*(?:\d+\||```)/gm
const MASK = /\*{6}/g
const TOUCHES_MASK = 'the edit touches a masked credential'
const SUPPRESSES = 'the edit adds or changes a suppression comment'

/** Gives the reason if one edit touches or writes text that no fix may. */
export function checkEdit(
  file: Document,
  { span: { start, end }, text }: Edit,
): string | undefined {
  const old = file.text.slice(start, end)
  const shown = file.shown.slice(start, end)
  const adds = (pattern: RegExp): boolean =>
    countMatches(text, pattern) > countMatches(old, pattern)
  if (shown.includes(DATA_FILLER) || (adds(/…/g) && file.shown.includes(DATA_FILLER))) {
    return 'the edit touches long data, which gptlint leaves out of requests'
  }
  if (old !== shown || (adds(MASK) && file.masked !== file.text)) return TOUCHES_MASK
  if (countDirectives(text) > countDirectives(old) || mayHoldDirectives(`${old}\n${text}`)) {
    return SUPPRESSES
  }
  if (adds(PROMPT_MARKUP)) return "the edit holds the prompt's line numbers, or a code fence"
  return adds(HIDDEN) ? 'the edit adds a control character' : undefined
}

/** Gives the reason if a whole file is the worse for its edits, short of linting it. */
export async function checkEditedFile(
  before: Document,
  after: Document,
): Promise<string | undefined> {
  // A changed context could unmask a credential, which the next lint would then send.
  if (countMasked(before) !== countMasked(after)) return TOUCHES_MASK
  if (countDirectives(after.text) > countDirectives(before.text)) return SUPPRESSES
  const { addsSyntaxErrors } = await import('../../syntax/edit-check.js')
  const isBroken = (await addsSyntaxErrors(before, after)) ?? upsetsBalance(before, after)
  return isBroken ? 'the edit adds a syntax error' : undefined
}

function countMatches(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0
}

function countMasked({ text, masked }: Document): number {
  return text === masked ? 0 : countMatches(masked, /\*/g) - countMatches(text, /\*/g)
}

/** Without a parser for the language, brackets and quotes that no longer pair up are what shows. */
function upsetsBalance(before: Document, after: Document): boolean {
  if (getFileLanguageName(before.path) === 'json' && isJson(before.text)) return !isJson(after.text)
  const measure = ({ text }: Document): string => {
    const count = (character: string): number => text.split(character).length - 1
    const open = ['()', '[]', '{}'].map((pair) => count(pair.charAt(0)) - count(pair.charAt(1)))
    return [...open, count('"') % 2].join()
  }
  return measure(before) !== measure(after)
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
