import fc from 'fast-check'
import { expect, it } from 'vitest'
import { findMatches } from '../../src/gritql/find-matches.js'
import { isMet } from '../../src/gritql/matching/requirement.js'
import { TextPattern } from '../../src/gritql/parser/text-pattern.js'
import { extractCode } from '../../src/languages/code.js'
import { found, ticks } from './support.js'

it.each([
  '~refund($_)~',
  'or { ~refund($_)~, ~$_.cancel()~ }',
  'call_expression(function = r"(?i)(?:refund|cancel)\\w*")',
  '~$f($_)~ where $f <: includes "refund"',
  '~pay($_)~ as $call where $call <: within ~retry($_)~',
  '~pay($_)~ where $program <: contains ~"stripe"~',
  '~$[name]Sync($_)~',
])('%s does not parse a file that lacks its text', async (pattern) => {
  const code = extractCode({ path: 'a.ts', text: 'pay(1)\n' })
  const getTree = () => Promise.reject(new Error('The file was parsed.'))
  expect(await findMatches(ticks(pattern), code, getTree, 'a.ts')).toEqual([])
})

it.each([
  '~pay($_)~ where $filename <: includes "src/"',
  '~pay($_)~ where { $filename <: r"(\\w+)/.*"($folder), $folder <: "src" }',
  '~pay($_)~ where { $kind = "card", $kind <: "card" }',
  '~pay($x)~ where $x <: not "absent"',
  '~pay($x)~ where $x <: maybe "absent"',
  '~pay($x)~ where or { $x <: "absent", $x > 0 }',
  '~pay($x)~ where { $x <: within ~$f($_)~ until ~absent~ }',
  'and { ~pay($_)~, within ~retry(pay($_), $n)~ } where $n <: "3"',
  'pattern folder($name) { $_ where $filename <: r"(\\w+)/.*"($name) }\nand { ~pay($_)~, folder($f) } where $f <: "src"',
  'call_expression(arguments = every or { "1", "absent" })',
])('%s is not skipped for text that need not be there', async (pattern) => {
  expect(await found(pattern, 'retry(pay(1), 3)\n')).toEqual(['pay(1)'])
})

it('a text that a regular expression matches holds what is required of it', () => {
  const piece = fc.constantFrom(
    ...String.raw`a b B ab \. . | ( ) (?: (?! (?= (?<! (?i) ? * + {0,2} {2} [ab] [^a] \w \b ^ $`.split(
      ' ',
    ),
  )
  const text = fc.string({ unit: fc.constantFrom(...'abAB. '), maxLength: 5 })
  let matched = 0
  const property = fc.property(
    fc.array(piece, { maxLength: 6 }),
    fc.boolean(),
    fc.array(text),
    (pieces, whole, texts) => {
      let regex
      try {
        regex = new TextPattern(pieces.join(''), { whole, line: 1, indices: false })
      } catch {
        return
      }
      for (const hit of texts.filter((it) => regex.exec(it))) {
        matched++
        expect(isMet(regex.required, hit)).toBe(true)
      }
    },
  )
  fc.assert(property, { seed: 14, numRuns: 3000 })
  expect(matched).toBeGreaterThan(500)
})

it.each([
  ['(?s).*[a-z]{3}.*', 'word '.repeat(400)],
  ['(?:.*\\n){30}', 'a line\n'.repeat(300)],
  ['\\w*\\s*\\w*\\s*\\w*=', 'word '.repeat(400)],
])('%s needs no timer on ordinary text', (source, text) => {
  const regex = new TextPattern(source, { whole: true, line: 1, indices: false })
  expect(regex.estimateRisk(text)).toBeLessThan(200_000_000)
})

it('many matches that each search the file stay within the budget of steps', async () => {
  const pattern = '~pay($_)~ where $program <: not contains ~pay(0, 0)~'
  expect(await found(pattern, 'pay(0)\n'.repeat(4000))).toHaveLength(4000)
})
