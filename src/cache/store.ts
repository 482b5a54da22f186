/** JSON values by key. The entries of a group (one source file, as a rule) are read together. */
export interface Store {
  get(group: string, key: string): unknown
  has(group: string): boolean
  set(group: string, entries: Readonly<Record<string, unknown>>): void
}

export function createMemoryStore(): Store {
  const groups = new Map<string, Map<string, unknown>>()
  return {
    get: (group, key) => groups.get(group)?.get(key),
    has: (group) => groups.has(group),
    set(group, entries) {
      const values = groups.get(group) ?? new Map<string, unknown>()
      for (const [key, value] of Object.entries(entries)) values.set(key, value)
      groups.set(group, values)
    },
  }
}
