import type { Span } from './lines.js'

interface PrivateKey extends Span {
  /** The pieces of base64, without the quotes, comment marks or code that stand between them. */
  pieces: Span[]
}

const BEGIN = /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----/
/** How keys start in base64, for those whose marker is missing or is added elsewhere. */
const KEY_STARTS = [
  /MII\w{2}[AQgw]IBA(?:AK[BC]|DANBgkqhkiG9w0)/, // RSA, as PKCS #1 or PKCS #8
  /MHcCAQEE|MIGkAgEBBD|MIG[H2]AgEAMB[MA]G/, // P-256 and P-384
  /MC4CAQAwBQYDK2V/, // Ed25519
  /b3BlbnNzaC1rZXktdjE/, // OpenSSH
  /LS0tLS1CRUdJTiB(?:QUklWQVRF|SU0EgUFJJVkFUR|FQyBQUklWQVRF|PUEVOU1NIIFBSSVZBVEU)/, // A whole PEM file
]
const START = new RegExp([BEGIN, ...KEY_STARTS].map(({ source }) => source).join('|'), 'g')
const TOKEN =
  /(?<marker>-----(?:BEGIN|END)(?: [A-Z0-9 ]{1,40}-----)?)|\\{1,2}[nr]|(?<piece>(?:[A-Za-z0-9+/=]|\\\/){4,20000})/g

// A piece of a key fills its string literal or its line. A name in the code between pieces does not.
const OPENS_TEXT = /(?<=["'`]|\\[nr]|----- ?|^[ \t*#>/\d|]{0,80})/my
const CLOSES_TEXT = /["'`]|\\{1,2}[nr]|[ \t\\]{0,80}$| ?-----END/my
/** Room for a statement that appends the next piece, or for the headers of an encrypted key. */
const LONGEST_GAP = 300
/** Half a line of PEM. A shorter piece belongs to the key only if it looks random, or ends it. */
const LONG_PIECE = 32
const SHORTEST_RANDOM_PIECE = 16

function matchesAtOffset(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset
  return pattern.test(text)
}

/** Some 40% of random base64 is upper case, and under 25% of a name in camel case. */
function looksLikeBase64(piece: string): boolean {
  const capitals = piece.replace(/[^A-Z]/g, '').length
  return (
    piece.length >= SHORTEST_RANDOM_PIECE && capitals * 4 >= piece.length && /[a-z]/.test(piece)
  )
}

/** Collects the pieces from `from` on, up to the closing marker or to where they stop coming. */
function readKey(text: string, start: number, from: number): PrivateKey | undefined {
  const pieces: Span[] = []
  let doubtful: Span[] = []
  let end = from
  TOKEN.lastIndex = from
  for (let match; (match = TOKEN.exec(text)) && match.index - end <= LONGEST_GAP;) {
    const { marker, piece } = match.groups ?? {}
    const span = { start: match.index, end: TOKEN.lastIndex }
    if (marker?.includes('END') && pieces.length > 0) {
      return { start, end: span.end, pieces: [...pieces, ...doubtful] }
    }
    if (marker) break
    // `"a"+NEWLINE+"b"` has what looks like a piece between two quotes.
    if (!piece || /^\+\w{1,20}\+$/.test(piece)) continue

    const isRandom = looksLikeBase64(piece)
    const isLong = piece.length >= LONG_PIECE
    const isText =
      matchesAtOffset(OPENS_TEXT, text, span.start) && matchesAtOffset(CLOSES_TEXT, text, span.end)
    const continuesKey = isText && pieces.length > 0
    if ((isRandom && (isText || isLong)) || (continuesKey && (isLong || piece.endsWith('=')))) {
      pieces.push(...doubtful, span)
      doubtful = []
      end = span.end
    } else if (continuesKey || (pieces.length > 0 && text.startsWith(' -----END', span.end))) {
      doubtful.push(span)
    }
  }
  return pieces.length > 0 ? { start, end, pieces } : undefined
}

/** Private keys, also inside comments, built up from several strings, or without their markers. */
export function findPrivateKeys(text: string): PrivateKey[] {
  const keys: PrivateKey[] = []
  for (const { 0: opening, index: start } of text.matchAll(START)) {
    if (start < (keys.at(-1)?.end ?? 0)) continue
    const key = readKey(text, start, opening.startsWith('-') ? start + opening.length : start)
    if (key) keys.push(key)
  }
  return keys
}
