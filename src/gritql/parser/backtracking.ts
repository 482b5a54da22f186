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

/** An upper bound on the ways that a regular expression may try, from one place in a text. */
export function countWays(regex: RegExp, length: number): number {
  const outer: RegexGroup[] = []
  let group: RegexGroup = { closed: 0, open: 1, last: 1 }
  const sumWays = ({ closed, open, last }: RegexGroup): number => closed + open * last
  const append = (ways: number): void => {
    group = { closed: group.closed, open: group.open * group.last, last: ways }
  }
  for (const token of splitRegex(regex)) {
    if (token.startsWith('(')) {
      outer.push(group)
      group = { closed: 0, open: 1, last: 1 }
    } else if (token === ')') {
      const ways = sumWays(group)
      group = outer.pop() ?? group
      append(ways)
    } else if (token === '|') group = { closed: sumWays(group), open: 1, last: 1 }
    else if (token.startsWith('?')) group.last += 1
    else if (/^[*+{]/.test(token)) {
      // Counts up to the least may all match nothing, so the text's length does not limit them.
      const most = length + Number(/\d+/.exec(token)?.[0] ?? 1)
      group.last = (most + 1) * group.last ** most
    } else append(/^\\[1-9k]/.test(token) ? length + 1 : 1)
  }
  return sumWays(group)
}

export function splitRegex({ source }: RegExp): string[] {
  return source.match(TOKEN) ?? []
}
