/** Keeps the values that were used last, up to a total weight. */
export class RecentValues<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>()
  #weight = 0

  constructor(readonly maxWeight: number) {}

  getOrCreate(key: string, weight: number, create: () => Value): Value {
    let entry = this.#entries.get(key)
    if (entry) this.#entries.delete(key)
    else {
      entry = { value: create(), weight }
      this.#weight += weight
      this.#makeRoom()
    }
    this.#entries.set(key, entry)
    return entry.value
  }

  #makeRoom(): void {
    for (const [key, { weight }] of this.#entries) {
      if (this.#weight <= this.maxWeight) return
      this.#entries.delete(key)
      this.#weight -= weight
    }
  }
}
