const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|k<\w+>|[^])|\[(?:\\[^]|[^\]\\])*\]|\((?:\?(?:<\w+>|<?[=!]|:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]/gu

/** The ways through a group so far: its closed branches, its open one, and that one's last atom. */
interface RegexGroup {
  closed: number
  open: number
  last: number
}

export function countGroups(regex: RegExp): number {
  return splitRegex(regex).filter((token) => /^\((?:\?<\w+>)?$/.test(token)).length
}

/**
 * An upper bound on the ways that a regular expression may try, from one place in a text.
 * `measureRun` may know that a character or class repeats less often than the text is long.
 */
export function countWays(
  tokens: readonly string[],
  length: number,
  measureRun: (atom: string) => number = () => length,
): number {
  const outer: RegexGroup[] = []
  let group: RegexGroup = { closed: 0, open: 1, last: 1 }
  const sumWays = ({ closed, open, last }: RegexGroup): number => closed + open * last
  const append = (ways: number): void => {
    group = { closed: group.closed, open: group.open * group.last, last: ways }
  }
  // Once a match has come to an ending that takes anything, it cannot fail.
  const end = tokens.slice(-4).join('') === '[^]*)$' ? tokens.length - 3 : -1
  let scans = 1
  for (const [index, token] of tokens.entries()) {
    if (index === end) continue
    if (token.startsWith('(')) {
      outer.push(group)
      group = { closed: 0, open: 1, last: 1 }
    } else if (token === ')') {
      const ways = sumWays(group)
      group = outer.pop() ?? group
      append(ways)
    } else if (token === '|') group = { closed: sumWays(group), open: 1, last: 1 }
    else if (token.startsWith('?')) group.last += 1
    else if (/^[*+]/.test(token) && hasOneEnd(tokens, index)) {
      scans = Math.max(scans, measureRun(tokens[index - 1] ?? '') + 1)
    } else if (/^[*+{]/.test(token)) {
      const [least = 1, limit] = token.match(/\d+/g)?.map(Number) ?? []
      const atom = tokens[index - 1] ?? ''
      // Counts up to the least may all match nothing, so the text's length does not limit them.
      const possible = least + (/^\)|^\\[1-9k]/.test(atom) ? length : measureRun(atom))
      const most = Math.min(possible, limit ?? (/\d\}/.test(token) ? least : Infinity))
      const counts = token.startsWith('{') ? most - least + 1 : most + 1
      group.last = counts * group.last ** most
    } else append(/^\\[1-9k]/.test(token) ? length + 1 : 1)
  }
  return sumWays(group) * scans
}

/**
 * In `[^,]*,` the repeat can end in one place only, as it cannot take the character after it. Such
 * a repeat costs a scan of the text, but does not multiply the ways.
 */
function hasOneEnd(tokens: readonly string[], repeat: number): boolean {
  const [atom = '', , next = '', afterNext = ''] = tokens.slice(repeat - 1, repeat + 3)
  const escaped = /^\\u\{(\w+)\}$/.exec(next)?.[1]
  const character = escaped
    ? String.fromCodePoint(parseInt(escaped, 16))
    : next.replace('\\n', '\n')
  const isLiteral = /^[\n -~]$/.test(character) && !/^[.^$|()]$/.test(next)
  if (!isLiteral || /^[*?{]/.test(afterNext) || /^\)|^\\[1-9k]/.test(atom)) return false
  return !new RegExp(atom, 'u').test(character)
}

/** The tokens of each alternative at the top of a regular expression. */
export function splitAlternatives(tokens: readonly string[]): string[][] {
  const alternatives: string[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    depth += token.startsWith('(') ? 1 : token === ')' ? -1 : 0
    if (token === '|' && depth === 0) alternatives.push([])
    else alternatives.at(-1)?.push(token)
  }
  return alternatives
}

export function splitRegex({ source }: RegExp): string[] {
  return source.match(TOKEN) ?? []
}
