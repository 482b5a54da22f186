import { countStep, type VariableScope, type MatchState } from './state.js'

/** A place in a list. It takes from `least` to `most` items. */
export interface SequenceSlot<Item> {
  least: number
  most: number
  take(items: readonly Item[], from: number, to: number, state: MatchState): MatchState | undefined
}

/** Deals all the items out to the places, in order, trying the shortest share first. */
export function matchSequence<Item>(
  places: readonly SequenceSlot<Item>[],
  items: readonly Item[],
  start: MatchState,
  { run }: VariableScope,
): MatchState | undefined {
  const deal = (first: number, offset: number, initial: MatchState): MatchState | undefined => {
    let state: MatchState | undefined = initial
    let from = offset
    for (let index = first; state; index++) {
      const place = places[index]
      if (!place) return from === items.length ? state : undefined
      countStep(run)
      if (place.least === place.most) {
        const to = from + place.least
        state = to <= items.length ? place.take(items, from, to, state) : undefined
        from = to
        continue
      }
      const later = places.slice(index + 1)
      const room = items.length - from
      const most = Math.min(place.most, room - later.reduce((sum, p) => sum + p.least, 0))
      const least = Math.max(place.least, room - later.reduce((sum, p) => sum + p.most, 0))
      for (let count = least; count <= most; count++) {
        const taken = place.take(items, from, from + count, state)
        const result = taken && deal(index + 1, from + count, taken)
        if (result) return result
      }
      return undefined
    }
    return undefined
  }
  return deal(0, 0, start)
}
