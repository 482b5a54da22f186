import type { Span } from './lines.js'
import { findPrivateKeys } from './private-keys.js'
import { SECRET_FORMATS } from './secret-formats.js'
import { findPasswords } from './url-passwords.js'

interface SecretMatch extends Span {
  format: string
  hidden: Span[]
  /** Whether it is surely a credential, and no placeholder. */
  real: boolean
}

const PREFIXES = new RegExp(SECRET_FORMATS.map(({ prefix }) => prefix.source).join('|'), 'g')
const FORMATS = SECRET_FORMATS.map((format) => ({
  ...format,
  prefix: new RegExp(format.prefix.source, 'y'),
}))
const WORD_START = /(?<![A-Za-z0-9])|(?<=\\[nrt]|%[0-9A-F]{2})|(?=[:S])/y

// An AWS secret has no prefix. It is known by a name, shortly before it, or by its access key.
const AWS_SECRET = /(?<![\w/+])[A-Za-z0-9/+]{40}(?![\w/+(]|=[=\s'"])/g
const AWS_ACCESS_KEY = /(?:AKIA|ASIA)[A-Z0-9*]{16}/
const AWS_LABEL = /secret.?access.?key|(?:aws|amazon|s3).{0,20}secret/i
const SECRET_LABEL =
  /secret.{0,12}key|secret["'\]]{0,2} ?[:=]|aws.{0,12}key|(?:aws|static|basic)\w{0,12}credentials/i
const LABEL_DISTANCE = 120

// Short words count in a writer's letter case alone: most RSA keys hold `AkEA`, and some `FAkEA`.
const PLACEHOLDER = /example|sample|placeholder|redacted|dummy|changeme|xxxxx|123456|abcdef|000000/i
const SHORT_PLACEHOLDER = /[Ff]ake|FAKE|[Yy]our|YOUR/
const MADE_UP_PASSWORD = /pass|pwd|secret|test|token|admin|\*\*\*/i
const MADE_UP_HOST = /^[^.]*$|^127\.|^0\.|example|\.(?:test|invalid|local|localhost)$/i
// The storage emulator's fixed key, and the claims of tokens that are samples or public by design.
const PUBLISHED = /^Eby8vdM02x/
const PUBLIC_CLAIMS = /1234567890|John Doe|example\.|"role": ?"anon"|supabase-demo/

function looksRandom(value: string): boolean {
  const start = value.slice(0, 200)
  const mixed = [/[a-z]/, /[A-Z]/, /\d/].filter((kind) => kind.test(start)).length > 1
  return (
    new Set(start).size >= 8 &&
    (mixed || /^[A-Z]{16}$/.test(value)) &&
    ![PLACEHOLDER, SHORT_PLACEHOLDER, PUBLISHED].some((sign) => sign.test(start))
  )
}

function isPublicToken(value: string): boolean {
  const [, claims = ''] = value.split('.')
  return claims.startsWith('eyJ') && PUBLIC_CLAIMS.test(Buffer.from(claims, 'base64url').toString())
}

function findMatchEnd(pattern: RegExp, text: string, at: number): number | undefined {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : undefined
}

function matchToken(text: string, at: number): SecretMatch | undefined {
  for (const { name, prefix, body, kind } of FORMATS) {
    const start = findMatchEnd(prefix, text, at)
    const end = start === undefined ? undefined : findMatchEnd(body, text, start)
    if (start === undefined || end === undefined) continue
    const value = text.slice(start, end)
    const real = kind !== 'loose' && looksRandom(value) && !isPublicToken(value)
    return {
      format: name,
      start: kind === 'label' ? start : at,
      end,
      hidden: [{ start, end }],
      real,
    }
  }
  return undefined
}

function findTokens(text: string): SecretMatch[] {
  const tokens: SecretMatch[] = []
  PREFIXES.lastIndex = 0
  for (let match; (match = PREFIXES.exec(text));) {
    const at = match.index
    const startsWord = at === tokens.at(-1)?.end || findMatchEnd(WORD_START, text, at) !== undefined
    const token = startsWord ? matchToken(text, at) : undefined
    if (token) tokens.push(token)
    PREFIXES.lastIndex = token?.end ?? at + 1
  }
  return tokens
}

function findKeys(text: string): SecretMatch[] {
  return findPrivateKeys(text).map(({ start, end, pieces }) => {
    const body = pieces.map((piece) => text.slice(piece.start, piece.end)).join('')
    // The first bytes of a key are a fixed header, and only the rest is random.
    const real = body.length >= 60 && looksRandom(body.slice(-200))
    return { format: 'Private key', start, end, hidden: pieces, real }
  })
}

function findAwsSecrets(text: string): SecretMatch[] {
  if (!/secret|aws|credentials|A[KS]IA/i.test(text)) return []
  return [...text.matchAll(AWS_SECRET)].flatMap(({ 0: value, index: start }) => {
    // Random base64 has some 16 capitals in 40. A hash has none, and a long name or a path has few.
    const capitals = value.replace(/[^A-Z]/g, '').length
    if (!/[a-z]/.test(value) || capitals < (/\d/.test(value) ? 4 : 10)) return []
    const before = text.slice(Math.max(0, start - LABEL_DISTANCE), start)
    const around = text.slice(Math.max(0, start - LABEL_DISTANCE), start + LABEL_DISTANCE)
    const isAws = AWS_LABEL.test(before) || AWS_ACCESS_KEY.test(around)
    if (!isAws && !SECRET_LABEL.test(before)) return []
    const span = { start, end: start + value.length }
    return [
      { format: 'AWS secret key', ...span, hidden: [span], real: isAws && looksRandom(value) },
    ]
  })
}

function findUrlSecrets(text: string): SecretMatch[] {
  return findPasswords(text).map(({ host, ...span }) => {
    const password = text.slice(span.start, span.end)
    const isMadeUp = MADE_UP_PASSWORD.test(password) || MADE_UP_HOST.test(host ?? '')
    const real = looksRandom(password) && !isMadeUp
    return { format: 'Password in a URL', ...span, hidden: [span], real }
  })
}

function hide(text: string, candidates: readonly SecretMatch[]): string {
  let masked = ''
  let at = 0
  for (const { start, end } of candidates.flatMap(({ hidden }) => hidden)) {
    // A star before a slash would end a block comment.
    masked += text.slice(at, start) + '*'.repeat(end - start - 1) + (text[end] === '/' ? '#' : '*')
    at = end
  }
  return masked + text.slice(at)
}

/** Each finder reads what the earlier ones have masked, so that none reports a part of another's. */
function scan(text: string): { masked: string; found: SecretMatch[] } {
  let masked = text
  const found = [findKeys, findTokens, findAwsSecrets, findUrlSecrets].flatMap((finder) => {
    const candidates = finder(masked)
    if (candidates.length > 0) masked = hide(masked, candidates)
    return candidates
  })
  return { masked, found }
}

/** Credentials of known formats, in order. Placeholders and documented examples are left out. */
export function findSecrets(text: string): (Span & { format: string })[] {
  return scan(text)
    .found.filter(({ real }) => real)
    .map(({ start, end, format }) => ({ start, end, format }))
    .sort((a, b) => a.start - b.start)
}

/** Stars out all that has a credential's format, but for its public prefix. Positions are kept. */
export function maskSecrets(text: string): string {
  return scan(text).masked
}
