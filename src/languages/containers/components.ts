import type { Span } from '../../text/lines.js'
import type { Language } from '../language.js'
import type { Code, Container } from './container.js'
import { scanMarkup, type Markup, type Script } from './markup.js'

const SCRIPT_TYPE =
  /^(?:|module|(?:text|application)\/(?:(?:java|ecma|type)script|babel|partytown)|ts)$/i
// Of the dialects of a file's scripts, the first in this list can read the others.
const DIALECTS = ['tsx', 'ts', 'js']

export const vue = createComponent('vue', 'js', (text) => scanMarkup(text, 0, 'blocks'))
export const svelte = createComponent('svelte', 'js', (text) => scanMarkup(text, 0, 'expressions'))
export const astro = createComponent('astro', 'ts', scanAstro)

function createComponent(
  name: string,
  defaultDialect: string,
  scan: (text: string) => Markup,
): Container {
  return {
    name,
    extension: name,
    languages: ['typescript', 'javascript'],
    findMarkupComments: (text) => scan(text).comments,
    extractCode(text, getLanguage): Code {
      const scripts = scan(text).scripts.filter(({ attributes }) => {
        return SCRIPT_TYPE.test(attributes.get('type') ?? '')
      })
      const languages = scripts.map((script) => getLanguage(getDialect(script) ?? defaultDialect))
      const language = chooseLanguage(languages, getLanguage) ?? getLanguage(defaultDialect)
      const spans = scripts.map(({ span }) => span)
      const code = blankOutside(text, spans)
      return { language, container: name, spans, text: code, parserText: endScripts(code, spans) }
    },
  }
}

function getDialect({ attributes }: Script): string | undefined {
  const isTypeScript = /typescript|^ts$/i.test(attributes.get('type') ?? '')
  return attributes.get('lang') || (isTypeScript ? 'ts' : undefined)
}

function chooseLanguage(
  languages: readonly Language[],
  getLanguage: (name: string) => Language,
): Language | undefined {
  const known = DIALECTS.map(getLanguage)
  return (
    languages.find((language) => !known.includes(language)) ??
    known.find((language) => languages.includes(language))
  )
}

function scanAstro(text: string): Markup {
  const [opening] = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---(?!-)/.exec(text) ?? []
  if (opening === undefined) return scanMarkup(text, 0, 'expressions')
  const span = { start: opening.length, end: findClosingFence(text, opening.length) }
  const { scripts, comments } = scanMarkup(text, span.end, 'expressions')
  return {
    scripts: [{ span, attributes: new Map() }, ...scripts],
    comments: [...scanMarkup(opening, 0, 'expressions').comments, ...comments],
  }
}

/** A fence within a template literal or a comment ends nothing, unless there is no other. */
function findClosingFence(text: string, from: number): number {
  const code = text.slice(from)
  const tokens =
    /(^[ \t]*---(?!-)|(?<![-\w])---[ \t]*$)|\/\/.*|\/\*[^]*?(?:\*\/|(?![^]))|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|\\./gm
  for (const { 1: fence, index } of code.matchAll(tokens)) {
    if (fence !== undefined) return from + index
  }
  return from + (/^---/m.exec(code)?.index ?? code.length)
}

function blankOutside(text: string, spans: readonly Span[]): string {
  let result = ''
  for (const { start, end } of [...spans, { start: text.length, end: text.length }]) {
    const gap = text.slice(result.length, start)
    result += gap.replace(/[^\n]+/g, (line) => ' '.repeat(line.length)) + text.slice(start, end)
  }
  return result
}

/** Keeps the last statement or comment of a script from running on into the next script. */
function endScripts(code: string, spans: readonly Span[]): string {
  let result = ''
  for (const [index, { end }] of spans.entries()) {
    const next = spans[index + 1]
    const runsOn = next !== undefined && /^\s*[([`+/<-]/.test(code.slice(next.start, next.end))
    result += code.slice(result.length, end) + (runsOn ? '\n;' : '\n')
  }
  return (result + code.slice(result.length)).slice(0, code.length)
}
