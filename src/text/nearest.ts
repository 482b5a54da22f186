import { closest } from 'fastest-levenshtein'

/** The known name that a mistyped one most resembles, whatever its letter case. */
export function findNearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined
  const lowered = known.map((candidate) => candidate.toLowerCase())
  return known[lowered.indexOf(closest(name.toLowerCase().slice(0, 200), lowered))]
}
