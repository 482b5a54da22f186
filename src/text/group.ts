export function addTo<Key, T>(groups: Map<Key, T[]>, key: Key, item: T): void {
  const group = groups.get(key)
  if (group) group.push(item)
  else groups.set(key, [item])
}

/** Groups come in the order of their first items. */
export function groupBy<Key, T>(items: readonly T[], getKey: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>()
  for (const item of items) addTo(groups, getKey(item), item)
  return groups
}
