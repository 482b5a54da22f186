import { findPatternFault } from '../../src/gritql/compile.js'
import { findMatches } from '../../src/gritql/find-matches.js'
import { extractCode } from '../../src/languages/code.js'
import { findLanguage } from '../../src/languages/languages.js'
import { parseCode } from '../../src/syntax/parse.js'

/** In the tables of these tests, ~ stands for a backtick. */
export const ticks = (text) => text.replaceAll('~', '`')

/** The pattern's fault in these languages, or `{ kind: 'pattern' }`. */
export async function compile(gritql, languages = ['javascript']) {
  const records = languages.map((name) => findLanguage(name))
  return (await findPatternFault(ticks(gritql), records)) ?? { kind: 'pattern' }
}

/** As `matches`, but what the file's language lacks is no error. */
export function tryMatches(gritql, text, path) {
  const code = extractCode({ path, text })
  return findMatches(ticks(gritql), code, () => parseCode(code), path)
}

export async function matches(gritql, source, path = 'src/a.tsx') {
  const compiled = await compile(gritql, [path.split('.').at(-1)])
  if (compiled.kind !== 'pattern') throw new Error(JSON.stringify(compiled))
  return tryMatches(gritql, source, path)
}

export async function found(gritql, source, path = undefined) {
  const all = await matches(gritql, source, path)
  return all.map(({ span }) => source.slice(span.start, span.end))
}

/** For code with «» around each expected match: the code as the pattern marks it. */
export async function marked(gritql, expected, path = undefined) {
  const source = expected.replace(/[«»]/g, '')
  const marks = (await matches(gritql, source, path)).flatMap(({ span }) => [
    { at: span.start, mark: '«' },
    { at: span.end, mark: '»' },
  ])
  return marks
    .sort((a, b) => b.at - a.at || a.mark.charCodeAt(0) - b.mark.charCodeAt(0))
    .reduce((text, { at, mark }) => text.slice(0, at) + mark + text.slice(at), source)
}

export async function rewritten(gritql, source, path = undefined) {
  const edits = (await matches(gritql, source, path)).flatMap((match) => match.edits)
  return edits
    .sort((a, b) => b.span.start - a.span.start)
    .reduce(
      (code, { span, text }) => code.slice(0, span.start) + text + code.slice(span.end),
      source,
    )
}
