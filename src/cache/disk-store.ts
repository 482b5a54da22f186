import zlib from 'node:zlib'
import { addTo } from '../text/group.js'
import { digest } from '../text/digest.js'
import { compareText } from '../text/words.js'
import type { CacheFolder, Segment } from './folder.js'
import { type CacheRecord, decodeRecord, encodeRecord, indexRecords } from './record.js'
import type { Store } from './store.js'

const MOST_SEGMENTS = 16
const SMALL_SEGMENT = 1024 * 1024
const UNUSED_LIFETIME = 30 * 24 * 60 * 60 * 1000
// A run seldom returns to a group after writing this many others, so it is compressed until then.
const MAX_WRITTEN_GROUPS = 2000

interface Entry {
  value: unknown
  time: number
  state: 'stored' | 'used' | 'new'
}

export interface DiskStoreOptions {
  /** Whether `get` sees what earlier runs stored. */
  reads: boolean
  writes: boolean
}

/** A store that appends each `set` to a file of its own at once. The newest entry of a key wins. */
export class DiskStore implements Store {
  readonly #segments: Segment[]
  readonly #lines = new Map<string, Buffer[]>()
  readonly #groups = new Map<string, Map<string, Entry>>()
  readonly #written = new Set<string>()
  readonly #compressed = new Map<string, string>()
  // Look-ups come in runs for one group.
  #recent = { group: '', id: digest('') }

  constructor(
    readonly folder: CacheFolder,
    readonly options: DiskStoreOptions,
  ) {
    this.#segments = folder.read()
    for (const { bytes } of this.#segments) indexRecords(bytes, this.#lines)
  }

  get(group: string, key: string): unknown {
    const entry = this.#open(this.#getId(group)).get(key)
    if (entry?.state === 'stored' && this.options.reads) entry.state = 'used'
    return entry?.state === 'stored' ? undefined : entry?.value
  }

  /** Whether an earlier run stored anything in the group. */
  has(group: string): boolean {
    return this.options.reads && this.#lines.has(this.#getId(group))
  }

  /** Whether any value of a group passes a test. None of them counts as used for that. */
  some(group: string, test: (value: unknown) => boolean): boolean {
    const entries = [...this.#open(this.#getId(group)).values()]
    return entries.some(
      ({ value, state }) => (this.options.reads || state === 'new') && test(value),
    )
  }

  set(group: string, values: Readonly<Record<string, unknown>>): void {
    const entries = Object.entries(values)
    const id = this.#getId(group)
    const known = this.#open(id)
    // Later than what it replaces, even if that came from a machine whose clock runs ahead.
    const time = entries.reduce(
      (latest, [key]) => Math.max(latest, (known.get(key)?.time ?? 0) + 1),
      Date.now(),
    )
    for (const [key, value] of entries) known.set(key, { value, time, state: 'new' })
    if (this.options.writes) this.folder.append(encodeRecord(id, { time, entries }))
    this.#written.add(id)
    if (this.#written.size > MAX_WRITTEN_GROUPS) this.#compressOldest()
  }

  /** Keeps only what this run used. */
  prune(): void {
    this.#rewrite(Infinity)
  }

  /** Merges the files once they are many. Only a run over everything knows what is unused. */
  compact(sawEverything: boolean): void {
    if (!this.options.writes || this.#segments.length <= MOST_SEGMENTS) return
    if (sawEverything) return this.#rewrite(Date.now() - UNUSED_LIFETIME)
    const small = this.#segments.filter(({ bytes }) => bytes.length < SMALL_SEGMENT)
    const text = small.map(({ bytes }) => `${bytes.toString().trimEnd()}\n`).join('')
    if (small.length > 1) this.folder.replace(small, text, false)
  }

  #rewrite(keepUnusedSince: number): void {
    if (!this.options.writes) return
    const ids = new Set([...this.#lines.keys(), ...this.#groups.keys(), ...this.#compressed.keys()])
    const lines = [...ids].sort().flatMap((id) => {
      const byTime = new Map<number, CacheRecord['entries']>()
      for (const [key, entry] of [...this.#open(id)].sort(([a], [b]) => compareText(a, b))) {
        if (entry.state === 'stored' && entry.time < keepUnusedSince) continue
        addTo(byTime, entry.time, [key, entry.value])
      }
      return [...byTime].map(([time, entries]) => encodeRecord(id, { time, entries }))
    })
    this.folder.replace(this.#segments, lines.join(''), true)
  }

  #getId(group: string): string {
    if (this.#recent.group !== group) this.#recent = { group, id: digest(group) }
    return this.#recent.id
  }

  #open(id: string): Map<string, Entry> {
    const opened = this.#groups.get(id)
    if (opened) return opened
    const compressed = this.#compressed.get(id)
    const known = compressed === undefined ? this.#decode(id) : decompressGroup(compressed)
    this.#compressed.delete(id)
    this.#groups.set(id, known)
    return known
  }

  #compressOldest(): void {
    const [id = ''] = this.#written
    this.#compressed.set(id, compressGroup(this.#open(id)))
    this.#groups.delete(id)
    this.#written.delete(id)
  }

  #decode(id: string): Map<string, Entry> {
    const known = new Map<string, Entry>()
    const records = (this.#lines.get(id) ?? []).flatMap((line) => decodeRecord(line) ?? [])
    for (const { time, entries } of records.sort((a, b) => a.time - b.time)) {
      for (const [key, value] of entries) {
        known.set(key, { value, time, state: 'stored' })
      }
    }
    return known
  }
}

/** Gives a string, since a small buffer would keep zlib's whole chunk alive. */
function compressGroup(group: ReadonlyMap<string, Entry>): string {
  return zlib.deflateRawSync(JSON.stringify([...group]), { level: 1 }).toString('latin1')
}

function decompressGroup(compressed: string): Map<string, Entry> {
  const text = zlib.inflateRawSync(Buffer.from(compressed, 'latin1')).toString()
  // eslint-disable-next-line @typescript-eslint/consistent-type-assertions -- this run wrote the text
  return new Map(JSON.parse(text) as [string, Entry][])
}
