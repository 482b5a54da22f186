// The sources of regular expressions for the comments and strings that many languages share.
import type { Tokens } from './language.js'

export const HASH_COMMENT = String.raw`#[^\n]*`
export const SLASH_COMMENT = String.raw`//[^\n]*`
export const STAR_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`
export const MARKUP_COMMENT = String.raw`<!--[^]*?(?:-->|$)`

export const STAR_MARKS = { open: '/*', close: '*/' }
export const JSX_MARKS = { open: '{/*', close: '*/}' }
export const MARKUP_MARKS = { open: '<!--', close: '-->' }

// A quote after a letter is an apostrophe, and after & or < it starts a lifetime.
const SINGLE_QUOTES = String.raw`(?<![\w&<\\])[bfru]{0,2}'[^'\\\n]*(?:\\.[^'\\\n]*)*'`
const DOUBLE_QUOTES = String.raw`(?<!\\)"[^"\\\n]*(?:\\.[^"\\\n]*)*"`
export const QUOTES = [DOUBLE_QUOTES, SINGLE_QUOTES]
export const TRIPLE_QUOTES = String.raw`"""[^]*?(?:"""|$)|(?<![\w'])[bfru]{0,2}'''[^]*?(?:'''|$)`
export const BACKTICKS = '`[^`]*`'

/** Comments as in C. `strings` are the language's forms besides single and double quotes. */
export function createSlashTokens(...strings: string[]): Tokens {
  return {
    comments: [SLASH_COMMENT, STAR_COMMENT],
    strings: [...strings, ...QUOTES],
    marks: [{ open: '//' }, STAR_MARKS],
  }
}

/** Comments as in a shell. `strings` are the language's forms besides single and double quotes. */
export function createHashTokens(...strings: string[]): Tokens {
  return { comments: [HASH_COMMENT], strings: [...strings, ...QUOTES], marks: [{ open: '#' }] }
}
