// A snippet is parsed with a name in place of each variable. Where the grammar allows no name, as
// after `from` in an import, another placeholder is needed.
import type { Placeholders } from '../../languages/patterns/pattern-facts.js'
import { REST, type TemplatePiece } from './template.js'

/** The code that stands for each variable that is not parsed as a name. */
export type PlaceholderChoice = ReadonlyMap<TemplatePiece, string>

// Each try costs several parses. These bounds keep a snippet that is no code at all under a second.
const MAX_VARIABLES = 24
const MAX_ROUNDS = 4
/** No hint looks further than this many characters from its variable. */
const HINT_REACH = 200

/** The placeholders that the code around each variable calls for. */
export function chooseByHints(
  pieces: readonly TemplatePiece[],
  { hints = [] }: Placeholders,
): PlaceholderChoice {
  const choice = new Map<TemplatePiece, string>()
  const texts = pieces.map((piece) => (typeof piece === 'string' ? piece : '_'))
  const whole = texts.join('')
  let at = 0
  for (const piece of pieces) {
    if (typeof piece !== 'string') {
      const before = whole.slice(Math.max(0, at - HINT_REACH), at)
      const after = whole.slice(at + 1, at + HINT_REACH)
      const hint = hints.find((it) => it.before.test(before) && (it.after?.test(after) ?? true))
      if (hint) choice.set(piece, hint.code)
    }
    at += typeof piece === 'string' ? piece.length : 1
  }
  return choice
}

/** Makes a statement of each `$...` that is not an item of a list in parentheses or with commas. */
export function chooseRestStatements(
  pieces: readonly TemplatePiece[],
  { statement }: Placeholders,
  chosen: PlaceholderChoice,
): PlaceholderChoice {
  const rests = pieces.filter((piece, index) => {
    const next = pieces[index + 1]
    const isItem = typeof next === 'string' && /^\s*[,)\]]/.test(next)
    return typeof piece !== 'string' && piece.name === REST && !isItem
  })
  return new Map([...rests.map((rest) => [rest, statement] as const), ...chosen])
}

/** Tries each placeholder on each variable in turn, and keeps those that leave fewer errors. */
export function searchPlaceholders(
  pieces: readonly TemplatePiece[],
  { others }: Placeholders,
  countErrors: (choice: PlaceholderChoice) => number,
): PlaceholderChoice {
  const variables = pieces.filter((piece) => typeof piece !== 'string').slice(0, MAX_VARIABLES)
  let best = new Map<TemplatePiece, string>()
  let fewest = countErrors(best)
  for (let round = 0; round < MAX_ROUNDS && fewest > 0; round++) {
    const base = best
    for (const variable of variables) {
      for (const placeholder of others) {
        const tried = new Map(base).set(variable, placeholder)
        const errors = fewest > 0 ? countErrors(tried) : Infinity
        if (errors < fewest) [best, fewest] = [tried, errors]
      }
    }
    if (best === base) break
  }
  return best
}
