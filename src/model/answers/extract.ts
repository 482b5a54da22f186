import type { AnswerShape } from '../model.js'

const OPENING = /^\s*(?:<(think|thinking|thought|reasoning)>|\[(THINK)\])/i
const LANDMARK =
  /\{\s{0,200}(?:["']|\w{1,40}:|$)|<(\/?)(?:think|thinking|thought|reasoning)>|\[(\/?)THINK\]/gi
const CLOSING = /<\/(?:think|thinking|thought|reasoning)>|\[\/THINK\]/iy
const MAX_DEPTH = 100
const MAX_OBJECTS = 100

/** Gives `undefined` for invalid JSON, and for nesting that would overflow a reader's stack. */
export function parseJson(text: string): unknown {
  const isShallow = (value: unknown, room: number): boolean =>
    typeof value !== 'object' ||
    value === null ||
    (room > 0 && Object.values(value).every((item) => isShallow(item, room - 1)))
  try {
    const json: unknown = JSON.parse(text)
    return isShallow(json, MAX_DEPTH) ? json : undefined
  } catch {
    return undefined
  }
}

/** The text after a leading block of thoughts. A block that never ends leaves nothing. */
export function removeThoughts(text: string): string {
  const opening = OPENING.exec(text)
  if (!opening) return text
  const closing = opening[1] ? `</${opening[1]}>` : `[/${opening[2]}]`
  const end = text.indexOf(closing)
  return end === -1 ? '' : text.slice(end + closing.length)
}

/** Where the object that opens at `start` closes, or is interrupted. */
function findObjectEnd(text: string, start: number): number {
  let depth = 0
  let quoted = false
  for (let at = start; at < text.length; at++) {
    const char = text[at]
    if (quoted) {
      if (char === '\\') at++
      else if (char === '"' || char === '\n') quoted = false
    } else if (char === '"') quoted = true
    else if (char === '{') depth++
    else if (char === '}' && --depth === 0) return at + 1
    else if (char === '<' || char === '[') {
      CLOSING.lastIndex = at
      if (CLOSING.test(text)) return at
    }
  }
  return text.length
}

interface EmbeddedObject {
  source: string
  /** Words run up to it and go on after it, as when a sentence only mentions it. */
  mentioned: boolean
}

/** The outermost objects, whole or broken, that follow all reasoning. */
function findObjects(text: string): EmbeddedObject[] {
  let objects: EmbeddedObject[] = []
  let thinking = false
  LANDMARK.lastIndex = 0
  for (let match; (match = LANDMARK.exec(text));) {
    const slash = match[1] ?? match[2]
    if (slash !== undefined) {
      thinking = slash === ''
      objects = []
    } else if (!thinking) {
      const start = match.index
      const end = findObjectEnd(text, start)
      const mentioned =
        /[\p{L},] `?$/u.test(text.slice(Math.max(0, start - 3), start)) &&
        !/```\w* $/.test(text.slice(Math.max(0, start - 10), start)) &&
        /\p{L}/u.test(text.slice(end, end + 20))
      objects.push({ source: text.slice(start, end), mentioned })
      LANDMARK.lastIndex = end
    }
  }
  return objects
}

function readField(json: unknown, name: string): unknown {
  const fields: [string, unknown][] = typeof json === 'object' && json ? Object.entries(json) : []
  return fields.find(([key]) => key === name)?.[1]
}

/** The shape as a prompt shows it, with dots for its values. */
function isEcho(source: string): boolean {
  return /\[\s*(?:…|\.{3})\s*\]|"reason": ?"(?:…|\.{3})"|"old": ?"(?:…|\.{3})"/.test(source)
}

/**
 * Finds the answer among thoughts, fences and prose. Where the text leaves a doubt about which
 * object is the answer, there is none.
 */
export function extractAnswer<T>(content: string, shape: AnswerShape<T>): T | undefined {
  const text = removeThoughts(content)
  const whole = parseJson(text)
  if (whole !== undefined) return readField(whole, 'error') ? undefined : shape.read(whole)

  const answers = new Map<string, unknown>()
  let empty: unknown
  const objects = findObjects(text)
  if (objects.length > MAX_OBJECTS) return undefined
  for (const { source, mentioned } of objects) {
    const json = parseJson(source)
    const value = readField(json, shape.name)
    if (readField(json, 'error')) return undefined
    if (json === undefined) {
      const cutOff = !source.endsWith('}')
      if (cutOff || (source.includes(shape.name) && !isEcho(source))) return undefined
    } else if (Array.isArray(value) && value.length === 0) {
      if (!mentioned) empty = json
    } else if (value !== undefined && !isEcho(source)) {
      answers.set(JSON.stringify(json), json)
    }
  }
  if (answers.size > 1) return undefined
  const [json = empty] = answers.values()
  return json === undefined ? undefined : shape.read(json)
}
