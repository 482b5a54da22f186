/** Stands for each character of data that a model is not shown. */
export const DATA_FILLER = '\0'

// The lengths are well above those of keys, hashes and hand-written lists, which a rule may judge.
const LONG_DATA = new RegExp(
  [
    // The payload of a data URI.
    String.raw`(?<=;base64,)[\w+/=-]{40,}`,
    // SVG path data, which starts with a move.
    String.raw`(?<=["'\x60] ?)[Mm][ -]{0,2}\.?\d[\d ,.eMmLlHhVvCcSsQqTtAaZz-]{40,}(?=["'\x60\n])`,
    // Base64 or hex, after a start that shows which it is.
    String.raw`(?<=["'\x60][A-Za-z0-9+/]{12})[A-Za-z0-9+/]{250,}={0,2}(?=["'\x60])`,
    // A table of numbers, after its first two.
    String.raw`(?<=[[{("']\s{0,40}(?:-?\d[\w.]{0,24},\s{0,40}){2})(?:-?\d[\da-fA-Fx.]{0,24},\s{0,40}){100,100000}`,
  ].join('|'),
  'g',
)
// Most files have nothing like it, and this test is much quicker than the search.
const MAY_HOLD_DATA =
  /;base64,|["'`] ?[Mm][ -]{0,2}\.?\d|["'`][A-Za-z0-9+/]{250}|,\s*-?\d[\w.]*,\s*-?\d[\w.]*,\s*-?\d/

/** Overwrites long data literals, which cost many tokens and break no convention. Positions are kept. */
export function blankLongData(text: string): string {
  if (!MAY_HOLD_DATA.test(text)) return text
  return text.replace(LONG_DATA, (data) => data.replace(/[^\n]/g, DATA_FILLER))
}
