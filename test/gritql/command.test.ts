import { expect, it } from 'vitest'
import { project } from '../support/project.js'
import { chargeProject, config, PAY, rule } from '../support/rules.js'
import { ticks } from './support.js'

/** The pattern starts at line 10 of the rule file. */
function patternProject(grit, files, fixable = false) {
  const text = rule('No', { grit: ticks(grit), judge: 'pattern', fixable })
  return project({ ...config(), '.gptlint/no.md': text, ...files })
}

it.each([
  ['a syntax error', 'or {\n  ~a~\n  ~b~\n}', 'no.md:12  Expected "," or "}"'],
  ['an unknown node', '\nstrng()', 'no.md:11  "strng" is not a known node'],
  ['an unknown field', 'pair(\n\n  name = $a)', 'no.md:12  "pair" has no field "name"'],
  ['a construct left out', '~a~\nlimit 1', 'no.md:11  The pattern uses limit'],
])('%s stops a pattern rule at its line in the rule file', async (_, grit, message) => {
  const { code, stderr } = await patternProject(grit, { 'a.ts': 'a\n' }).run(['--offline'])
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) })
})

it('a construct left out gives one warning, and the model reads whole files', async () => {
  const files = { 'a.ts': PAY, 'b.ts': 'export const unmatched = 1\n' }
  const app = await chargeProject(files, { grit: 'multifile { `directCharge($_)` }' })
  const { stderr, findings, requests } = await app.lint(['a.ts', 'b.ts'])
  expect(stderr.match(/no-charge\.md:6 .*multifile.*whole files/g)).toHaveLength(1)
  expect(findings).toEqual(['a.ts:3:10 no-charge'])
  expect(requests[0].texts[1]).toContain('unmatched')
})

it('a file in another language is read whole, with no warning', async () => {
  const files = { 'a.py': 'fee = 1\ndirectCharge(fee)\n' }
  const app = await chargeProject(files, { grit: 'debugger_statement' })
  const { stderr, findings } = await app.lint(['a.py'])
  expect(findings).toEqual(['a.py:2:1 no-charge'])
  expect(stderr).not.toMatch(/warning|pattern/i)
})

it('a pattern judges each dialect, past non-ASCII text', async () => {
  const app = patternProject('~log($_)~', {
    'a.js': 'const a = 1\nlog(1)\n',
    'b.jsx': 'x = <p>é {log(2)}</p>\n',
    'c.ts': '// log(0)\r\nx = <名前>log(3)\r\n',
    'd.tsx': 'logs(4)\n',
  })
  expect(await app.lint(['--offline'])).toMatchObject({
    code: 1,
    findings: ['a.js:2:1 no', 'b.jsx:1:11 no', 'c.ts:2:9 no'],
  })
})

it('--debug-grit lists the same matches when the file is cached', async () => {
  const app = patternProject('~log($_)~', { 'a.ts': 'a()\n  log(1)\n' })
  const shown = 'no: 1 match in a.ts\n  a.ts:2:3  log(1)'
  expect((await app.run(['--offline', '--debug-grit'])).stderr).toContain(shown)
  expect((await app.run(['--offline', '--debug-grit'])).stderr).toContain(shown)
})

it('--fix applies the rewrites that are safe, and reports the rest', async () => {
  const source = 'a = size(size(b) || c) // é\nd = size(/* why */ e)\n'
  const app = patternProject('~size($x)~ => ~$x.length~', { 'a.ts': source }, true)
  expect((await app.lint(['--offline', '--fix'])).findings).toEqual(['a.ts:2:5 no'])
  expect(app.read('a.ts')).toBe('a = (b.length || c).length // é\nd = size(/* why */ e)\n')
})

it.each([
  ['deep nesting', '~log($_)~', `log(${'[\n'.repeat(600)}${']\n'.repeat(600)})`, 'brackets deep'],
  ['a slow regular expression', 'r"(a+)+|log.*;"', `${'a'.repeat(60)}b\n`, 'too slow'],
])('%s leaves only its own file unchecked', async (_, grit, source, message) => {
  const app = patternProject(grit, { 'a.ts': source, 'b.ts': 'log(1);' })
  expect(await app.lint(['--offline'])).toMatchObject({
    code: 2,
    findings: ['b.ts:1:1 no'],
    fatal: [{ file: 'a.ts', message: expect.stringContaining(message) }],
  })
})
