import { digest } from '../text/digest.js'
import { addTo } from '../text/group.js'

/** One line of a cache file: `["group","checksum",time,[["key",value],…]]`. */
export interface CacheRecord {
  time: number
  /** Pairs, as an object whose keys never repeat is several times slower to parse. */
  entries: (readonly [string, unknown])[]
}

const DIGEST_LENGTH = 16
const GROUP_AT = '["'.length
const CHECKSUM_AT = GROUP_AT + DIGEST_LENGTH + '","'.length
const BODY_AT = CHECKSUM_AT + DIGEST_LENGTH + '",'.length

/** `group` is a digest. */
export function encodeRecord(group: string, { time, entries }: CacheRecord): string {
  const body = `${time},${JSON.stringify(entries)}]`
  return `["${group}","${digest(group, body)}",${body}\n`
}

/** Gives `undefined` for a torn or altered line. */
export function decodeRecord(line: Buffer): CacheRecord | undefined {
  const text = line.toString().trimEnd()
  const checksum = text.slice(CHECKSUM_AT, CHECKSUM_AT + DIGEST_LENGTH)
  if (digest(readGroup(line), text.slice(BODY_AT)) !== checksum) return undefined
  const fields: unknown = JSON.parse(`[${text.slice(BODY_AT)}`)
  const [time, entries]: unknown[] = Array.isArray(fields) ? fields.map((it: unknown) => it) : []
  return typeof time === 'number' && isPairs(entries) ? { time, entries } : undefined
}

/** Sorts the lines of a file by group without decoding them, so that a large cache opens fast. */
export function indexRecords(bytes: Buffer, index: Map<string, Buffer[]>): void {
  for (let start = 0; start < bytes.length;) {
    const newline = bytes.indexOf(0x0a, start)
    const line = bytes.subarray(start, newline === -1 ? bytes.length : newline)
    start += line.length + 1
    if (line.length <= BODY_AT) continue
    addTo(index, readGroup(line), line)
  }
}

function readGroup(line: Buffer): string {
  return line.toString('latin1', GROUP_AT, GROUP_AT + DIGEST_LENGTH)
}

function isPairs(value: unknown): value is CacheRecord['entries'] {
  return Array.isArray(value) && value.every((it) => Array.isArray(it) && typeof it[0] === 'string')
}
