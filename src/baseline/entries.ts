import type { Identity } from '../engine/fingerprint.js'

/** What an entry says of a finding. An entry without `rest` or `message` allows any. */
export interface Accepted extends Identity {
  /** A digest of the lines that continue the statement. */
  rest?: string | undefined
  /** The message of a rule that is code, with `#` for each number. */
  message?: string | undefined
}

export interface BaselineEntry extends Accepted {
  /** The lines like this that break the rule, or else the findings that have no line. */
  count: number
}

/** Entries by `toEntryKey`. */
export type BaselineEntries = ReadonlyMap<string, BaselineEntry>

export function toEntryKey({ file, rule, code, rest, message }: Accepted): string {
  return JSON.stringify([file, rule, code, rest, message])
}

/** A merge that keeps both sides repeats entries, and must not allow more than either did. */
export function indexEntries(list: Iterable<BaselineEntry>): Map<string, BaselineEntry> {
  const entries = new Map<string, BaselineEntry>()
  for (const entry of list) {
    const key = toEntryKey(entry)
    if (entry.count > (entries.get(key)?.count ?? 0)) entries.set(key, entry)
  }
  return entries
}
