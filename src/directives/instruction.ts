export type Level = 'error' | 'warn' | 'off'

const SWITCHES = ['disable', 'enable', 'disable-line', 'disable-next-line'] as const

/** Turns rules off or on. An empty list of rules means all. */
export interface Switch {
  kind: (typeof SWITCHES)[number]
  rules: string[]
}

/** What one comment asks for. */
export type Instruction =
  Switch | { kind: 'levels'; levels: [string, Level][] } | { kind: 'malformed'; message: string }

const RULE_NAME = /^(?:@?[\w.-]+\/)?[a-z][\w-]*$/i
const LEVELS = new Map<string, Level>([
  ['off', 'off'],
  ['warn', 'warn'],
  ['error', 'error'],
  ['0', 'off'],
  ['1', 'warn'],
  ['2', 'error'],
])

/** Undefined for a comment that is not meant as a directive. */
export function parseInstruction(comment: string): Instruction | undefined {
  const { head, items } = splitComment(comment)
  if (head === 'gptlint') return parseLevels(items)

  const kind = parseSwitch(head, 'gptlint')
  if (kind) {
    const wrong = items.find((item) => !RULE_NAME.test(item))
    if (wrong === undefined) return { kind, rules: items }
    return reject(
      `${quote(wrong)} is no rule name. Put commas between rules, and " -- " before a reason.`,
    )
  }
  if (!/^gptlint-(?:disable|enable|ignore)(?![a-z])/.test(head)) return undefined
  const known = SWITCHES.map((name) => `gptlint-${name}`).join(', ')
  return reject(`${quote(head)} is no directive. Use one of ${known}.`)
}

/** Reads a word such as `gptlint-disable-line`, for any linter that has ESLint's spelling. */
export function parseSwitch(head: string, linter: string): Switch['kind'] | undefined {
  return SWITCHES.find((kind) => head === `${linter}-${kind}`)
}

/** Cuts a comment into its first word and the list after it, and drops the reason. */
export function splitComment(comment: string): { head: string; items: string[] } {
  const [words = ''] = stripMarks(comment).split(/ -{2,}(?: |$)/, 1)
  const [head = '', ...rest] = words.split(' ')
  const items = rest.join(' ').replace(/["']/g, '').split(',')
  return { head, items: items.map((item) => item.trim()).filter(Boolean) }
}

/** The words of a comment, one space apart, without its marks or the stars down its side. */
export function stripMarks(comment: string): string {
  const inner = comment.startsWith('/*')
    ? comment
        .slice(2)
        .replace(/(?<!\*)\*+\/$/, '')
        .replace(/^[ \t]*\*+/gm, '')
    : // A notebook's markdown comes as line comments, which may hold a comment of markup.
      comment.replace(/^(?:\/\/+!?|#+|--)/, '').replace(/^ ?<!--([^]*?)(?:-->\s*)?$/, '$1')
  return inner.replace(/\s+/g, ' ').trim()
}

function parseLevels(items: readonly string[]): Instruction | undefined {
  const pairs = items.map((item) => {
    const [rule = '', ...value] = item.split(':')
    return { item, rule: rule.trim(), value: value.join(':').trim() }
  })
  // Prose may start with the word too, so the first pair must look like a rule and its level.
  const { rule = '', value = '' } = pairs[0] ?? {}
  const looksLikeLevel = /^(?:off|warn(?:ing)?|error|\d)(?:$| \S+:)/i.test(value)
  if (!RULE_NAME.test(rule) || !(looksLikeLevel || (/[-/]/.test(rule) && /^\S+$/.test(value))))
    return undefined

  const levels: [string, Level][] = []
  for (const { item, rule, value } of pairs) {
    const level = LEVELS.get(value)
    if (!level || !RULE_NAME.test(rule)) {
      return reject(
        `${quote(item)} sets no level. Write "rule-name: off", with "error", "warn" or "off".`,
      )
    }
    levels.push([rule, level])
  }
  return { kind: 'levels', levels }
}

function reject(cause: string): Instruction {
  return { kind: 'malformed', message: `This comment has no effect: ${cause}` }
}

function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`
}
