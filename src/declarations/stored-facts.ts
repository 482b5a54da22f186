// Facts are as long as their source, and a large project's are all in memory with its cache.
// Deflating them takes a tenth of a millisecond, and saves well over half.
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib'
import type { ModuleFacts } from './facts.js'

/** The empty text stands for a file that does not parse. */
export function encodeFacts(facts: ModuleFacts | undefined): string {
  if (!facts) return ''
  return deflateRawSync(JSON.stringify(facts), { level: constants.Z_BEST_SPEED }).toString('base64')
}

export function decodeFacts(stored: string): ModuleFacts | undefined {
  if (stored === '') return undefined
  const value: unknown = JSON.parse(inflateRawSync(Buffer.from(stored, 'base64')).toString())
  return isModuleFacts(value) ? value : undefined
}

// The cache ties a fact to the build that wrote it, so a deeper check would only cost time.
function isModuleFacts(value: unknown): value is ModuleFacts {
  if (typeof value !== 'object' || value === null) return false
  return ['bindings', 'terms', 'uses', 'holes'].every((key) =>
    Array.isArray(Reflect.get(value, key)),
  )
}
