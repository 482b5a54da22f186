import { parseSwitch, splitComment, stripMarks, type Switch } from './instruction.js'
import { BIOME_PREFIX } from './rule-aliases.js'

/** What a comment for ESLint, oxlint or Biome turns off or on. */
export interface Waiver {
  kind: Switch['kind'] | 'disable-file'
  /** Empty only where every rule is turned on again. */
  rules: string[]
}

const BIOME_KINDS = new Map<string, Waiver['kind']>([
  ['biome-ignore', 'disable-next-line'],
  ['biome-ignore-all', 'disable-file'],
  ['biome-ignore-start', 'disable'],
  ['biome-ignore-end', 'enable'],
])
const BIOME_RULE = /^lint[/(]\w+\/(\w+)/
const TURNED_OFF = /^\{? ?([@\w./-]+) ?: ?\[? ?(?:off|0) ?\]? ?\}?$/

/** Undefined for any other comment, and for one that turns rules off without naming any. */
export function parseWaiver(comment: string): Waiver | undefined {
  const waiver = parseBiomeWaiver(comment) ?? parseEslintWaiver(comment)
  return waiver && (waiver.rules.length > 0 || waiver.kind === 'enable') ? waiver : undefined
}

function parseEslintWaiver(comment: string): Waiver | undefined {
  const { head, items } = splitComment(comment)
  if (head === 'eslint' && comment.startsWith('/*')) {
    return {
      kind: 'disable-file',
      rules: items.flatMap((item) => TURNED_OFF.exec(item)?.[1] ?? []),
    }
  }
  const kind = parseSwitch(head, 'eslint') ?? parseSwitch(head, 'oxlint')
  // oxlint also takes names with only spaces between them.
  return kind && { kind, rules: items.flatMap((item) => item.split(' ')) }
}

function parseBiomeWaiver(comment: string): Waiver | undefined {
  const [words = ''] = stripMarks(comment).split(':', 1)
  const [head = '', ...categories] = words.split(' ')
  const kind = BIOME_KINDS.get(head)
  const names = categories.flatMap((category) => BIOME_RULE.exec(category)?.[1] ?? [])
  return kind && names.length > 0
    ? { kind, rules: names.map((name) => BIOME_PREFIX + name) }
    : undefined
}
