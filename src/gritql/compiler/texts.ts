import { pluralize } from '../../text/words.js'
import { ABSENT, getSpan, getText, type MatchValue } from '../code/value.js'
import { createInvalidError, quoteExcerpt, createUnsupportedError } from '../fault.js'
import type { GritTerm, TermWithKind } from '../parser/ast.js'
import { TextPattern } from '../parser/text-pattern.js'
import { takeRisk } from '../matching/deadline.js'
import { combine } from '../matching/logic.js'
import { isMet, joinRequirements } from '../matching/requirement.js'
import { bind, type Matcher, type MatchFunction } from '../matching/state.js'
import type { CompileContext } from './context.js'
import { compileValue } from './values.js'

/** In a text longer than this, a look for the literal parts costs less than the risk's estimate. */
const LONG_TEXT = 100

export function compileRegexTerm(
  term: TermWithKind<'regex'>,
  whole: boolean,
  context: CompileContext,
): Matcher {
  const { source, captures, line } = term
  const regex = new TextPattern(source, { line, whole, indices: captures.length > 0 })
  const count = regex.groups
  if (captures.length > 0 && captures.length !== count) {
    throw createInvalidError(
      line,
      `The regular expression ${quoteExcerpt(source)} has ${pluralize(count, 'group')} but ${pluralize(captures.length, 'variable')}; give one for each group, or write (?:…).`,
    )
  }
  for (const name of captures) context.variables.bind(name, line, context)
  const match: MatchFunction = (subject, state, scope) => {
    const text = getText(subject)
    if (text.length > LONG_TEXT && !isMet(regex.required, text)) return undefined
    takeRisk(scope.run, regex.estimateRisk(text))
    const found = regex.exec(text)
    if (!found) return undefined
    return combine('and', captures.entries(), state, ([index, name], now) => {
      return bind(name, readCapture(found, index + 1, subject), now, scope)
    })
  }
  return { match, inText: regex.required, inFile: regex.required }
}

function readCapture(found: RegExpExecArray, group: number, subject: MatchValue): MatchValue {
  const text = found[group]
  if (text === undefined) return ABSENT
  const span = getSpan(subject)
  const offset = found.indices?.[group]?.[0] ?? 0
  return span ? { kind: 'slice', text, start: span.start + offset } : { kind: 'text', text }
}

/** `includes` looks for its operand anywhere in the text. */
export function compileIncludes(term: GritTerm, context: CompileContext): Matcher {
  switch (term.kind) {
    case 'regex':
      return compileRegexTerm(term, false, context)
    case 'and':
    case 'or':
    case 'any': {
      const parts = context.compilation.depth.descend(term.line, () => {
        return term.terms.map((part) => compileIncludes(part, context))
      })
      const required = joinRequirements(
        term.kind === 'and' ? 'all' : 'any',
        parts.map(({ inText }) => inText),
      )
      const match: MatchFunction = (subject, state, scope) => {
        return combine(term.kind, parts, state, (part, now) => part.match(subject, now, scope))
      }
      return { match, inText: required, inFile: required }
    }
    case 'string':
    case 'number':
    case 'snippet':
    case 'variable':
    case 'call': {
      const evaluate = compileValue(term, context)
      const match: MatchFunction = (subject, state, scope) => {
        const value = evaluate(state, scope)
        return value && getText(subject).includes(getText(value)) ? state : undefined
      }
      return term.kind === 'string' ? { match, inText: term.text, inFile: term.text } : { match }
    }
    default:
      throw createUnsupportedError(term.line, `"${term.kind}" inside "includes"`)
  }
}
