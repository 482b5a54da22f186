import { decode } from './decode.js'
import { getFileLanguageName } from '../languages/names.js'
import { isMinified } from './minified.js'
import type { ReadResult, SkipReason } from './source.js'

// People do not write larger source files, and one of this size already takes about 100 requests.
export const MAX_BYTES = 2 * 1024 * 1024

const LOCK_FILE =
  /\.lock[bs]?$|\.lockfile$|[-.]lock\.(?:json|ya?ml|hcl)$|^(?:npm-shrinkwrap\.json|go(?:\.work)?\.sum|package\.resolved)$/
const MINIFIED_NAME = /\.min\.(?:[cm]?js|css)$|\.(?:[cm]?js|css|d\.[cm]?ts)\.map$/
const CREDENTIALS_NAME =
  /^(?:\.envrc|\.npmrc|\.pypirc|[._]netrc|\.pgpass|\.htpasswd|\.git-credentials|\.dev\.vars|id_(?:rsa|dsa|ecdsa|ed25519)(?:_sk)?)$|\.(?:env|pem|key|p8|p12|pfx|ppk|jks|keystore)$/
// `.env.local` holds values, but `.env.d.ts` is code.
const ENV_FILE = /^\.env(?!\.d\.ts$)[._-]/
const PRIVATE_KEY =
  /^(?:-{4,5} ?BEGIN [A-Z0-9 ]{0,40}PRIVATE KEY|PuTTY-User-Key-File-|AGE-SECRET-KEY-)/
// Git LFS leaves this in place of a file that it has not fetched.
const LFS_POINTER =
  /^version https:\/\/git-lfs\.github\.com\/spec\/v1\n(?:.*\n){1,9}?size (\d+)\n?$/

// Long lines are ordinary in these.
const PROSE = new Set(['markdown', 'text', 'rst', 'adoc', 'tex', 'jupyter', 'csv', 'tsv'])

/** Why a file is no source, where its name is enough to tell. */
export function findSkipReason(path: string): SkipReason | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase()
  if (CREDENTIALS_NAME.test(name) || ENV_FILE.test(name)) return 'credentials file'
  if (LOCK_FILE.test(name)) return 'lock file'
  if (MINIFIED_NAME.test(name)) return 'minified'
  return undefined
}

/** The result for a file that a tree does not have. It can be told by its identity. */
export const MISSING: ReadResult = { kind: 'unreadable', message: 'There is no such file.' }

export function skipped(reason: SkipReason): ReadResult {
  return { kind: 'skipped', reason }
}

export function classifyBytes(path: string, bytes: Uint8Array): ReadResult {
  const reason = findSkipReason(path)
  if (reason) return skipped(reason)
  if (bytes.length > MAX_BYTES) return skipped('over 2 MB')
  const text = decode(bytes)
  if (text === undefined) return skipped('binary')
  const storedSize = LFS_POINTER.exec(text)?.[1]
  if (storedSize !== undefined) {
    if (Number(storedSize) > MAX_BYTES) return skipped('over 2 MB')
    return { kind: 'unreadable', message: 'It is only a pointer of Git LFS. Run git lfs pull.' }
  }
  if (PRIVATE_KEY.test(text.trimStart())) return skipped('credentials file')
  if (!PROSE.has(getFileLanguageName(path)) && isMinified(text)) return skipped('minified')
  return { kind: 'text', source: { path, text } }
}
