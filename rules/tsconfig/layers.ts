import path from 'node:path'
import type { LintError } from '../../src/rules/hooks.js'
import type { ConfigFile, ConfigReader } from './config-reader.js'
import { readString, type JsonLocation } from './json-file.js'

export type TsconfigLayer =
  ({ kind: 'file' } & ConfigFile) | { kind: 'unreadable'; error: LintError }

/** Lists a tsconfig and all that it extends. An earlier layer overrides a later one. */
export async function listLayers(top: ConfigFile, reader: ConfigReader): Promise<TsconfigLayer[]> {
  const layers: TsconfigLayer[] = []
  const seen = new Set<string>()
  const open = new Set<string>()
  const addError = (place: JsonLocation, error: LintError): void => {
    layers.push({ kind: 'unreadable', error: { ...place, ...error } })
  }

  /** `entry` stands in for a place in a file that the project cannot edit. */
  async function addFile({ json, editable }: ConfigFile, entry: JsonLocation): Promise<void> {
    const name = path.basename(json.path)
    if (open.has(json.path)) {
      const reasoning = 'Remove one "extends" from the circle.'
      return addError(entry, { message: `${name} extends itself`, reasoning })
    }
    if (seen.has(json.path)) return
    seen.add(json.path)
    if (json.syntaxError) {
      return addError(editable ? json.syntaxError.place : entry, {
        message: `${name} is not a valid tsconfig: ${json.syntaxError.cause}`,
        reasoning: 'Correct its syntax.',
        cause: `syntax of ${json.path}`,
      })
    }

    layers.push({ kind: 'file', json, editable })
    open.add(json.path)
    const bases = json.get('extends')
    for (const node of bases?.type === 'array' ? (bases.children ?? []).toReversed() : [bases]) {
      if (!node || node.type === 'null') continue
      const place = editable ? json.locate(node) : entry
      const specifier = readString(node)
      const base = specifier ? await reader.openBase(specifier, json.path) : undefined
      if (base) await addFile(base, place)
      else if (specifier) addError(place, describeMissingBase(specifier, json.path))
      else {
        const reasoning = 'Give a path, or a list of paths.'
        addError(place, { message: `"extends" in ${name} names no file`, reasoning })
      }
    }
    open.delete(json.path)
  }

  await addFile(top, top.json.locate(undefined))
  return layers
}

/** A missing base is only a warning, because a fresh checkout has not installed or generated it. */
function describeMissingBase(specifier: string, from: string): LintError {
  const base = specifier.startsWith('.') ? path.resolve(path.dirname(from), specifier) : specifier
  return {
    level: 'warn',
    message: `Cannot find ${JSON.stringify(specifier)}, which ${path.basename(from)} extends`,
    reasoning: 'Its options are unknown. Install or generate it, or correct the path.',
    cause: `missing ${base}`,
  }
}
