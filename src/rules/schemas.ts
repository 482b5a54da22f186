import * as z from 'zod'
import { getField } from '../text/fields.js'
import { findNearestName } from '../text/nearest.js'

// Each schema checks a handful of values, which is quicker than zod can compile code for it.
export const PARSE_OPTIONS = { jitless: true }

// The message of each schema here is the remedy, to follow the word "use".
export const flag = z.boolean('true or false')
export const text = z.string('a string')
export const word = text.regex(/\S/, 'a string that is not empty')
export const words = z.array(word, 'a list of strings, in square brackets')
export const level = z.enum(['error', 'warn', 'off'], '"error", "warn" or "off"')

export function integerSchema(least: number): z.ZodInt {
  const remedy = `a whole number, ${least} or more`
  return z.int(remedy).min(least, remedy)
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** An object of these keys alone. A key whose value is `undefined` counts as absent. */
export function strictSchema<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape, z.core.$strict>>> {
  const known = Object.keys(shape)
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => findNearestName(key, known)).join(' ')
      : 'an object'
  return z.preprocess((value) => dropUndefined(value, known), z.strictObject(shape, { error }))
}

/** An object of any keys. A key whose value is `undefined` counts as absent. */
export function recordSchema<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  return z.preprocess((input) => dropUndefined(input), z.record(z.string(), value, 'an object'))
}

function dropUndefined(value: unknown, inherited: readonly string[] = []): unknown {
  if (!isRecord(value)) return value
  const keys = [...Object.keys(value), ...inherited]
  return Object.fromEntries(
    keys.flatMap((key) => (value[key] === undefined ? [] : [[key, value[key]]])),
  )
}

/** Something wrong with the value at a path of keys. */
export interface KeyProblem {
  path: PropertyKey[]
  message: string
}

/** Words what a schema refused. A value whose path is secret is named by its type alone. */
export function describeIssues(
  error: z.ZodError,
  input: unknown,
  isSecretPath: (path: readonly PropertyKey[]) => boolean = () => false,
): KeyProblem[] {
  return error.issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys') {
      const hints = issue.message.split(' ')
      return issue.keys.map((key, index) => {
        const path = [...issue.path, key]
        const message = `${describePath(path)} is not a known key; the nearest is "${hints[index]}".`
        return { path, message }
      })
    }
    const { path } = issue
    const value = path.reduce<unknown>(getField, input)
    const isSecret = isSecretPath(path)
    return [
      {
        path,
        message: `${describePath(path)} is ${describeValue(value, isSecret)}; use ${issue.message}.`,
      },
    ]
  })
}

function describePath(path: readonly PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
  return path.length === 0 ? 'The value' : quote(steps.join('').replace(/^\./, ''))
}

function describeValue(value: unknown, isSecret: boolean): string {
  if (value === undefined) return 'missing'
  if (value === null) return 'empty'
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'an object'
  if (isSecret) return `a ${typeof value}`
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'number' || typeof value === 'boolean') return String(value)
  return `a ${typeof value}`
}

export function quote(value: string): string {
  return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value)
}
