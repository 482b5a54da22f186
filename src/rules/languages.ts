import { distance } from 'fastest-levenshtein'
import { pickExtension, normalizeLanguageName } from '../languages/names.js'
import { findNearestName } from '../text/nearest.js'
import type { RuleProblem } from './rule-problem.js'

// A name that gptlint does not know is taken as an extension. Short ones usually are.
const LONGEST_EXTENSION = 4
const COMMON = (
  'typescript javascript python markdown kotlin csharp shell terraform graphql dockerfile makefile ' +
  'astro cmake gleam gradle groovy liquid prisma razor scala svelte swift'
).split(' ')

/** Remarks on each of a rule's `languages` that would leave the rule without files. */
export function checkLanguages(languages: readonly string[] = []): RuleProblem[] {
  return languages.flatMap((given): RuleProblem[] => {
    const name = normalizeLanguageName(given)
    const isKnown = name !== given.trim().toLowerCase() || pickExtension(name) !== name
    if (isKnown || COMMON.includes(name)) return []

    const cause = `"languages" holds ${JSON.stringify(given.slice(0, 80))}`
    const remark = (kind: RuleProblem['kind'], rest: string): RuleProblem[] => [
      { kind, key: 'languages', message: `${cause}, ${rest}.` },
    ]
    if (/[\s.,/\\*]/.test(name)) {
      return remark('error', 'which no file can match; list names, as in [typescript, python]')
    }
    if (name.length <= LONGEST_EXTENSION) return []
    const near = findNearestName(name, COMMON) ?? ''
    if (distance(name.slice(0, 200), near) <= (near.length > 5 ? 2 : 1)) {
      return remark('error', `which is no language; the nearest is "${near}"`)
    }
    return remark(
      'warning',
      `which matches only *.${name} files; name a language, or use "include"`,
    )
  })
}
