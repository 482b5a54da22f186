import { findMatches } from '../../src/gritql/find-matches.js'
import { extractCode } from '../../src/languages/code.js'
import { listBuiltInRules } from '../../src/rules/built-in.js'
import { parseCode } from '../../src/syntax/parse.js'

/** Tells whether a built-in rule's pattern selects any of a text. */
export async function selects(name, text, path = 'a.ts') {
  const { gritql } = listBuiltInRules().find((rule) => rule.name === name)
  const code = extractCode({ path, text })
  const matches = await findMatches(gritql, code, () => parseCode(code), path)
  if (!matches) throw new Error(`The pattern of ${name} has nothing for ${path}.`)
  return matches.length > 0
}
