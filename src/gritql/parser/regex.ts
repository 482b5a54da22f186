import { getErrorMessage } from '../../text/problem.js'
import { createInvalidError, quoteExcerpt, createUnsupportedError } from '../fault.js'

const WORD = '\\p{L}\\p{M}\\p{N}_'
const IN_WORD = `[${WORD}]`
/** JavaScript reads these as ASCII, and Rust as Unicode. */
const WORD_ESCAPES = new Map([
  ['\\w', IN_WORD],
  ['\\W', `[^${WORD}]`],
  ['\\b', `(?:(?<=${IN_WORD})(?!${IN_WORD})|(?<!${IN_WORD})(?=${IN_WORD}))`],
  ['\\B', `(?:(?<=${IN_WORD})(?=${IN_WORD})|(?<!${IN_WORD})(?!${IN_WORD}))`],
])
const ESCAPE = String.raw`\\(?:[pPxu]\{[\w= ]{1,40}\}|[pP]\w|x\w\w|u\w{4}|k<\w{1,40}>|[^])`
const OUTSIDE = new RegExp(
  String.raw`${ESCAPE}|\(\?[a-zA-Z-]{1,12}[:)]|\(\?(?:P?<\w{1,40}>|<?[=!]|:)|\[\^?\]?|\{\d{1,9}(?:,\d{0,9})?\}|[^]`,
  'uy',
)
const INSIDE = new RegExp(String.raw`${ESCAPE}|\[:\^?[a-z]{1,9}:\]|&&|--|~~|\p{L}-\p{L}|[^]`, 'uy')
const POSIX = new Map([
  ['alnum', '0-9A-Za-z'],
  ['alpha', 'A-Za-z'],
  ['ascii', '\\x00-\\x7f'],
  ['blank', ' \\t'],
  ['cntrl', '\\x00-\\x1f\\x7f'],
  ['digit', '0-9'],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`{-~'],
  ['space', '\\t-\\r '],
  ['upper', 'A-Z'],
  ['word', '0-9A-Za-z_'],
  ['xdigit', '0-9A-Fa-f'],
])

export interface RegexOptions {
  line: number
  /** Whether it must match all of the text. */
  whole: boolean
  /** Whether a match tells where its groups are. */
  indices: boolean
  /** Whether words may hold letters beyond ASCII. */
  unicode: boolean
}

/** Grit's regular expressions are Rust's. Node 20 has no inline flags, so they are spelled out. */
export function compileRegex(source: string, options: RegexOptions): RegExp {
  const { line, whole, indices } = options
  const translated = translate(source, options)
  const flags = indices ? 'du' : 'u'
  try {
    // Checked alone first: the anchors' parentheses could balance a stray one.
    const anywhere = new RegExp(translated, flags)
    return whole ? new RegExp(`^(?:${translated})$`, flags) : anywhere
  } catch (error) {
    const cause = getErrorMessage(error).split(': ').at(-1)?.toLowerCase()
    throw createInvalidError(
      line,
      `The regular expression ${quoteExcerpt(source)} is malformed (${cause}); correct it.`,
    )
  }
}

function translate(source: string, { line, unicode }: RegexOptions): string {
  const outerFlags: string[] = []
  let flags = ''
  let inClass = false
  let result = ''
  for (let at = 0; at < source.length;) {
    const form: RegExp = inClass ? INSIDE : OUTSIDE
    form.lastIndex = at
    const token: string = form.exec(source)?.[0] ?? source.slice(at)
    at += token.length
    if (flags.includes('x') && /^[\s#]$/.test(token)) {
      if (token === '#') at = source.indexOf('\n', at) + 1 || source.length
    } else if (inClass) {
      inClass = token !== ']'
      if (unicode && token === '\\w') result += WORD
      else result += inClass ? translateClassMember(token, flags, line) : token
    } else if (token.startsWith('[')) {
      inClass = true
      result += token.replace(']', '\\]')
    } else if (/^\(\?[a-zA-Z-]+[:)]$/.test(token)) {
      if (token.endsWith(':')) {
        outerFlags.push(flags)
        result += '(?:'
      }
      flags = changeFlags(flags, token.slice(2, -1), line)
    } else {
      if (token.startsWith('(')) outerFlags.push(flags)
      if (token === ')') flags = outerFlags.pop() ?? flags
      result += (unicode ? WORD_ESCAPES.get(token) : undefined) ?? translateAtom(token, flags)
    }
  }
  return result
}

function changeFlags(flags: string, change: string, line: number): string {
  if (/[UR]/.test(change))
    throw createUnsupportedError(line, `the regular expression flags (?${change})`)
  if (/[^imsxu-]/.test(change)) {
    throw createInvalidError(line, `(?${change}) holds an unknown flag; use i, m, s or x.`)
  }
  const [on = '', off = ''] = change.split('-')
  return [...new Set(flags + on)].filter((flag) => !off.includes(flag)).join('')
}

function translateAtom(token: string, flags: string): string {
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]'
  if (token === '^' && flags.includes('m')) return '(?<![^\\n])'
  if (token === '$' && flags.includes('m')) return '(?![^\\n])'
  if (token === '\\A') return '^'
  if (token === '\\z') return '$'
  if (token.startsWith('\\')) return translateEscape(token)
  if (token.startsWith('(?P')) return token.replace('P', '')
  if (token === ']' || token === '{' || token === '}') return `\\${token}`
  const cases = flags.includes('i') && /^\p{L}$/u.test(token) ? addOtherCase(token) : token
  return cases === token ? token : `[${cases}]`
}

function translateClassMember(token: string, flags: string, line: number): string {
  const posix = token.startsWith('[:') ? POSIX.get(token.slice(2, -2)) : undefined
  if (posix) return flags.includes('i') && /lower|upper/.test(token) ? 'A-Za-z' : posix
  if (/^(?:\[|&&|--|~~)/.test(token)) {
    throw createUnsupportedError(line, `"${token}" in a character class of a regular expression`)
  }
  if (token.startsWith('\\')) return translateEscape(token)
  return flags.includes('i') ? addOtherCase(token) : token
}

function translateEscape(token: string): string {
  if (/^\\[pP]\w$/.test(token)) return `${token.slice(0, 2)}{${token.slice(2)}}`
  if (token.startsWith('\\x{')) return token.replace('x', 'u')
  if (/^\\[pP]\{[A-Z][a-z]{2,}\}$/.test(token) && !isRegex(token)) {
    return token.replace('{', '{Script=')
  }
  // Rust lets any punctuation be escaped; JavaScript's Unicode mode does not.
  return /^\\[^A-Za-z0-9]$/u.test(token) ? `\\u{${token.codePointAt(1)?.toString(16)}}` : token
}

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source, 'u'))
  } catch {
    return false
  }
}

/** A letter or a range of letters, with the same in the other case. */
function addOtherCase(letters: string): string {
  const others = [letters.toLowerCase(), letters.toUpperCase()].filter((other) => {
    return other !== letters && other.length === letters.length && isRegex(`[${other}]`)
  })
  return letters + others.join('')
}
