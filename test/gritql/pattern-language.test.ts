import { describe, expect, it } from 'vitest'
import { listPatternLanguages } from '../../src/gritql/pattern-language.js'
import { PATTERN_FACTS } from '../../src/languages/patterns/index.js'
import { LANGUAGES } from '../../src/languages/languages.js'
import { checkRule } from '../../src/rules/check.js'
import { project } from '../support/project.js'
import { compile, marked, ticks, tryMatches } from './support.js'

it('every language has the facts that patterns need', () => {
  expect(Object.keys(PATTERN_FACTS).sort()).toEqual(
    [...new Set(LANGUAGES.map((it) => it.family))].sort(),
  )
})

it.each([
  [{}, 'javascript'],
  [{ languages: ['typescript', 'js', 'Python'] }, 'javascript python'],
  [{ languages: ['all', 'go', 'swift'] }, 'javascript go'],
  [{ languages: ['vue', 'jupyter'] }, 'javascript python'],
  [{ languages: ['go'], gritql: '// why\nengine marzano(0.1)\nlanguage python\n`a`' }, 'python'],
  [{ languages: ['go'], gritql: 'language universal\n`a`' }, 'go'],
  [{ gritql: '// language python\n`a`' }, 'javascript'],
  [{ include: ['**/*.py', '!**/*.rb'] }, 'python'],
  [{ include: ['cmd/*.{go,rs}'] }, 'go rust'],
  [{ include: ['**/*.test.py', 'src/**'] }, 'python javascript'],
  [{ include: ['**/*.py'], languages: ['ruby'] }, 'ruby'],
])('the pattern of the rule %j is for %s', (rule, families) => {
  const languages = listPatternLanguages({ gritql: '`a`', ...rule })
  expect(languages.map(({ family }) => family).join(' ')).toBe(families)
})

describe('one pattern for several languages', () => {
  const HANDLERS = 'or { catch_clause(), except_clause(), rescue(), ~if err != nil { $_ }~ }'

  it('matches what each language has of it', async () => {
    expect(await compile(HANDLERS, ['ts', 'py', 'rb', 'go'])).toEqual({ kind: 'pattern' })
    expect(await tryMatches(HANDLERS, 'try {} catch {}', 'a.ts')).toHaveLength(1)
    expect(await tryMatches(HANDLERS, 'try: a\nexcept: b\n', 'a.py')).toHaveLength(1)
    expect(await tryMatches(HANDLERS, 'a = 1\n', 'a.py')).toEqual([])
  })

  it('takes the opposite of what a language lacks to be true', async () => {
    const pattern = '~f($_)~ as $call where $call <: not within catch_clause()'
    expect(await tryMatches(pattern, 'f(1)\n', 'a.py')).toHaveLength(1)
  })

  it('says that it has nothing for a language, so that the file is not passed', async () => {
    expect(
      await tryMatches('catch_clause(body = $_)', 'try: a\nexcept: b\n', 'a.py'),
    ).toBeUndefined()
    expect(await tryMatches('~f($x)~ where $x <: jsx_element()', 'f(1)\n', 'a.py')).toBeUndefined()
  })

  it.each([
    ['except_clouse()', 'did you mean'],
    ['except_clause(vlue = $_)', '"except_clause" has no field "vlue"'],
    ['~def ( {~', 'is not JavaScript, TypeScript, Python or Go;'],
    ['~f($a)~ where $b <: "c"', '$b is never bound'],
  ])('is refused where every language lacks a part: %s', async (pattern, message) => {
    const fault = await compile(pattern, ['ts', 'py', 'go'])
    expect(fault).toMatchObject({ kind: 'invalid', message: expect.stringContaining(message) })
  })

  it('suggests a node of any of its languages', async () => {
    const { message } = await compile('except_clouse()', ['ts', 'py'])
    expect(message).toContain('"except_clause"')
  })
})

it.each([
  ['py', '~a()\nb()~', 'several statements in a snippet'],
  ['go', '~a(); b()~', 'several statements in a snippet'],
  ['py', 'any_equals(a = ~b~, b = ~c~)', 'any_equals()'],
  ['py', 'import_from(source = "a")', 'import_from()'],
])('what is left out is refused by name in .%s: %s', async (language, pattern, construct) => {
  expect(await compile(pattern, [language])).toMatchObject({ kind: 'unsupported', construct })
})

it('a pattern for a language without a grammar is refused by name', async () => {
  const rule = { scope: 'file', judge: 'pattern', gritql: '`a`', languages: ['swift'] }
  expect(await checkRule(rule)).toMatchObject([
    { kind: 'error', message: expect.stringContaining('not supported in swift') },
  ])
})

it('a caret in a regular expression is no variable', async () => {
  const code = '«a.match?(/^b/)»\na.match?(/^c/)\n'
  expect(await marked('~$s.match?(/^b/)~', code, 'a.rb')).toBe(code)
})

it('a rule with only an `include` finds and fixes Python', async () => {
  const grit = ticks('~$d.has_key($k)~ => ~$k in $d~')
  const app = project({
    '.gptlint/use-in.md': `---\ninclude: ['**/*.py']\njudge: pattern\nfixable: true\n---\n# Use in\n\n\`\`\`grit\n${grit}\n\`\`\`\n`,
    'a.py': 'if a.has_key(b or c) == d:\n    pass\n',
  })
  expect(await app.lint(['--offline'])).toMatchObject({ code: 1, findings: ['a.py:1:4 use-in'] })
  await app.run(['--offline', '--fix'])
  expect(app.read('a.py')).toBe('if ((b or c) in a) == d:\n    pass\n')
})
