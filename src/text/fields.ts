/** A field of a value whose shape is unknown, such as parsed JSON. */
export function getField(value: unknown, key: PropertyKey): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined
}
