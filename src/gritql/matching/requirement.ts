/** What a text must hold for a pattern to match in it. Testing this is far cheaper than parsing. */
export type Requirement = string | RegExp | { kind: 'all' | 'any'; parts: readonly Requirement[] }

export const NO_REQUIREMENT: Requirement = { kind: 'all', parts: [] }
/** The requirement of a pattern that can match nothing. */
export const IMPOSSIBLE: Requirement = { kind: 'any', parts: [] }

/** Joins requirements. An undefined one, of which nothing is known, asks for nothing. */
export function joinRequirements(
  kind: 'all' | 'any',
  given: readonly (Requirement | undefined)[],
): Requirement {
  const [neutral, decisive] =
    kind === 'all' ? [NO_REQUIREMENT, IMPOSSIBLE] : [IMPOSSIBLE, NO_REQUIREMENT]
  const parts = [...new Set(given.map((part) => part ?? NO_REQUIREMENT))].filter((part) => {
    return part !== neutral
  })
  if (parts.includes(decisive)) return decisive
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral)
}

export function isMet(requirement: Requirement | undefined, text: string): boolean {
  if (requirement === undefined) return true
  if (typeof requirement === 'string') return text.includes(requirement)
  if (requirement instanceof RegExp) return requirement.test(text)
  const isAll = requirement.kind === 'all'
  for (const part of requirement.parts) if (isMet(part, text) !== isAll) return !isAll
  return isAll
}
