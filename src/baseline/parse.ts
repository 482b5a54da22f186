import { Lines } from '../text/lines.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { type BaselineEntry, indexEntries } from './entries.js'

const LATEST_VERSION = 2
const REMEDY = 'Correct it or restore it from git, or delete it and run gptlint --update-baseline.'

const isText = (value: unknown): boolean => typeof value === 'string' && value !== ''
const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) > 0

// The checks are plain, because loading zod would take a tenth of a cached run.
const FIELDS: Record<keyof BaselineEntry, (value: unknown) => boolean> = {
  file: isText,
  rule: isText,
  code: (value) => value === null || typeof value === 'string',
  // Version 2 added these two. A merge may bring them into a file that still says version 1.
  rest: (value) => value === undefined || isText(value),
  message: (value) => value === undefined || typeof value === 'string',
  count: isCount,
}

/** Reads every version that was ever written. `file` is the name to give in errors. */
export function parseBaseline(text: string, file: string): BaselineEntry[] {
  const refuse = (message: string): GptlintError => new GptlintError([{ file, message }])
  const refuseDamaged = (cause: string): GptlintError =>
    refuse(`The baseline is damaged (${cause}). ${REMEDY}`)
  const { version, entries, ...others } = toRecord(parseJson(text, file))
  if (!isCount(version)) {
    throw refuse(
      'This is not a gptlint baseline: it has no "version" number. Name another file with --baseline.',
    )
  }
  if (version > LATEST_VERSION) {
    throw refuse(
      `The baseline has version ${version}, and this gptlint reads up to version ${LATEST_VERSION}. Upgrade gptlint.`,
    )
  }
  const [unknown] = Object.keys(others)
  if (unknown !== undefined)
    throw refuseDamaged(`it has the unknown key ${JSON.stringify(unknown)}`)
  if (!Array.isArray(entries)) throw refuseDamaged('"entries" is not a list')

  const checked = entries.map((entry: unknown, index) => {
    if (isEntry(entry)) return entry
    throw refuseDamaged(`entries[${index}]${findDamage(entry)}`)
  })
  return [...indexEntries(checked).values()]
}

function isEntry(value: unknown): value is BaselineEntry {
  return findDamage(value) === undefined
}

/** An unknown key counts as damage, because an update would lose it. */
function findDamage(value: unknown): string | undefined {
  const entry = toRecord(value)
  const unknown = Object.keys(entry).find((key) => !Object.hasOwn(FIELDS, key))
  if (unknown !== undefined) return ` has the unknown key ${JSON.stringify(unknown)}`
  const [wrong] = Object.entries(FIELDS).find(([key, isValid]) => !isValid(entry[key])) ?? []
  return wrong && `.${wrong} is missing or wrong`
}

function toRecord(value: unknown): Record<string, unknown> {
  return typeof value === 'object' ? { ...value } : {}
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const lines = new Lines(text)
    const marker = text.search(/^(<{7}|={7}|>{7})/m)
    if (marker >= 0) {
      const message =
        'The baseline has a merge conflict. Keep the entries of both sides, ' +
        'then run gptlint --update-baseline to drop those that are stale.'
      throw new GptlintError([{ file, line: lines.findLine(marker), message }])
    }
    const cause = getErrorMessage(error).replace(/\s+/g, ' ')
    const position = /at position (\d+)/.exec(cause)?.[1]
    const message = `The baseline is not valid JSON (${cause}). ${REMEDY}`
    throw new GptlintError([
      { file, ...(position && { line: lines.findLine(Number(position)) }), message },
    ])
  }
}
