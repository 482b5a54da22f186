// Control characters but tab and LF, line separators, and the overrides that reorder text.
// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g
// GitHub and Azure read `::` at the start of a line; these read `##…[` anywhere in one.
const COMMAND_AT_START = /^([^\S\n]*):(?=:)/gm
const COMMAND_ANYWHERE = /#(?=#(?:vso|teamcity)?\[)/gi

/** Makes untrusted text safe for a terminal or a CI log. Every character keeps its position. */
export function makePrintable(text: string): string {
  return text
    .replace(UNPRINTABLE, '\ufffd')
    .replace(COMMAND_AT_START, '$1\u2236')
    .replace(COMMAND_ANYWHERE, '\u266f')
}

/** As `makePrintable`, folded into one line. */
export function makePrintableLine(text: string): string {
  return makePrintable(text.replace(/\s+/g, ' ').trim())
}
