import { makePrintable, makePrintableLine } from '../text/printable.js'
import { clip } from './width.js'

// One long reason must not use up the room of a comment.
const LONGEST_TEXT = 1000
// GitHub and GitLab find mentions, references, links, emoji and maths even in escaped text.
const ACTIVE_WORD = /[@#$]|:.|[!~%&^][\w"]|www\.|gh-\d/i

/** Untrusted text as one line of markdown that shows only that text. Its `code` stays code. */
export function escapeProse(text: string): string {
  const parts: { code: boolean; text: string }[] = []
  for (const token of makePrintableLine(clip(text, LONGEST_TEXT)).match(/`[^`]+`|[^ `]+|./g) ??
    []) {
    const quoted = token.length > 2 && token.startsWith('`')
    const code = quoted || ACTIVE_WORD.test(token)
    const content = quoted ? token.slice(1, -1) : token
    const previous = parts.at(-1)
    // The backticks of two spans that touch would run together.
    if (previous?.code === code) previous.text += content
    else parts.push({ code, text: content })
  }
  const line = parts
    .map((part) =>
      part.code ? formatCodeSpan(part.text) : part.text.replace(/[\\`*_~[\]<>|&]/g, '\\$&'),
    )
    .join('')
  // At the start of a line these would open a list, a heading or a GitLab quick action.
  return line.replace(/^[-+=/]/, '\\$&').replace(/^(\d+)([.)])/, '$1\\$2')
}

export function formatCodeSpan(text: string): string {
  const content = makePrintableLine(clip(text, LONGEST_TEXT)) || ' '
  const ticks = '`'.repeat(countLongestTicks(content) + 1)
  return content.includes('`') ? `${ticks} ${content} ${ticks}` : `${ticks}${content}${ticks}`
}

export function formatCodeBlock(text: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, countLongestTicks(text) + 1))
  return `${fence}${/^[\w+-]+$/.test(language) ? language : ''}\n${makePrintable(text)}\n${fence}`
}

function countLongestTicks(text: string): number {
  let longest = 0
  for (const [ticks] of text.matchAll(/`+/g)) longest = Math.max(longest, ticks.length)
  return longest
}
