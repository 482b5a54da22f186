import { describe, expect, test } from 'vitest'
import { identifyRule } from '../../src/engine/judge/claims.js'
import { chargeProject, findCharges, PAY, rule } from '../support/rules.js'

const CLAIM = {
  rule: 'no-charge',
  file: 'pay.ts',
  line: 3,
  quote: 'directCharge(fee)',
  reason: 'So.',
}
const answering =
  (...slips) =>
  (request) =>
    request.step === 'findings'
      ? { findings: slips.map((slip) => ({ ...CLAIM, ...slip })) }
      : findCharges(request)

test.each([
  ['no-charge', 'no-charge'],
  ['No_Charge', 'no-charge'],
  ['no-charg', 'no-charge'],
  ['Rule no-sleep: Never sleep', 'no-sleep'],
  ['never sleep', 'no-sleep'],
  ['no-charge, no-sleep', undefined],
  ['no-floats', undefined],
  ['', undefined],
])('among two rules, %j means %s', (name, meant) => {
  const rules = [
    { name: 'no-charge', title: 'Do not charge' },
    { name: 'no-sleep', title: 'Never sleep' },
  ]
  expect(identifyRule(name, rules)?.name).toBe(meant)
})

test.each([
  { rule: null },
  { file: 'pay.ts:3:10', line: null },
  { file: '`pay.ts#L3`' },
  { file: 'source' },
])('a slip that can mean only one thing, %j, costs no further request', async (slip) => {
  const app = await chargeProject({ 'pay.ts': PAY }, { script: answering(slip) })
  expect(await app.lint()).toMatchObject({
    findings: ['pay.ts:3:10 no-charge'],
    steps: ['findings', 'verdicts'],
  })
})

test('a finding that cannot be placed goes to the strong model, and then is unchecked and not cached', async () => {
  let script = answering({ quote: 'invented()' })
  const files = { 'pay.ts': PAY, 'other.ts': 'export const a = 1\n' }
  const app = await chargeProject(files, { script: (request) => script(request) })
  const { code, fatal, requests } = await app.lint()
  expect([code, fatal.map(({ file }) => file)]).toEqual([2, ['pay.ts']])
  expect(requests.map(({ body }) => body.model)).toEqual(['gpt-6-luna', 'gpt-6.2-sol'])

  script = findCharges
  const next = await app.lint()
  expect(next.findings).toEqual(['pay.ts:3:10 no-charge'])
  expect(next.requests[0].prompt).not.toContain('other.ts')
})

test('a finding with no rule among several is asked of each rule alone', async () => {
  const script = (request) =>
    request.number === 1 ? answering({ rule: '' })(request) : findCharges(request)
  const app = await chargeProject({ 'pay.ts': PAY, '.gptlint/other.md': rule('Other') }, { script })
  expect(await app.lint()).toMatchObject({ code: 1, findings: ['pay.ts:3:10 no-charge'] })
})

describe('one problem', () => {
  const CALLS = "log.warn(\n  'failed',\n  user.email,\n)\nsend(a); send(b)\n"

  test.each([
    ['the callee and an argument', {}, ['log.warn(', 'user.email'], 1],
    [
      'two arguments of a matched call',
      { grit: '`log.warn($...)`' },
      ["'failed'", 'user.email'],
      1,
    ],
    ['two calls on one line', {}, ['send(a)', 'send(b)'], 2],
  ])('quoted as %s', async (_, front, quotes, count) => {
    const script = answering(...quotes.map((quote) => ({ quote, line: null })))
    const app = await chargeProject({ 'pay.ts': CALLS }, { script, ...front })
    expect((await app.lint()).findings).toHaveLength(count)
  })
})

describe('lines that read the same', () => {
  const twins = { 'pay.ts': 'directCharge(fee)\nwait()\nwait()\ndirectCharge(fee)\n' }
  const both = ['pay.ts:1:1 no-charge', 'pay.ts:4:1 no-charge']

  test.each([
    ['one claim names no line, and the verifier decides', [{ line: null }], both],
    ['two claims miss their lines', [{ line: 3 }, { line: 6 }], both],
    ['one claim misses its line', [{ line: 5 }], [both[1]]],
  ])('%s', async (_, slips, findings) => {
    const app = await chargeProject(twins, { script: answering(...slips) })
    expect((await app.lint()).findings).toEqual(findings)
  })

  test('in a single pass, a claim that names no line is not guessed at', async () => {
    const app = await chargeProject(twins, { script: answering({ line: null }) })
    expect(await app.lint(['-M', 'none'])).toMatchObject({ code: 2, findings: [] })
  })
})

test('a rejected quote does not take with it a wider one that holds it', async () => {
  const screen = answering({ quote: 'directCharge(fee)' }, { quote: 'fee)' })
  const verdicts = [true, false].map((violation, index) => ({ id: index + 1, violation }))
  const script = (request) => (request.step === 'findings' ? screen(request) : { verdicts })
  const app = await chargeProject({ 'pay.ts': PAY }, { script })
  expect((await app.lint()).findings).toEqual(['pay.ts:3:10 no-charge'])
})

test('a project rule gives each claim on twin lines its own place, whatever it calls the file', async () => {
  const script = answering({ file: 'source', line: 2 }, { file: 'source', line: 3 })
  const files = { 'pay.ts': 'directCharge(fee)\ndirectCharge(fee)\n' }
  const app = await chargeProject(files, { script, scope: 'project' })
  expect((await app.lint()).findings).toEqual(['pay.ts:1:1 no-charge', 'pay.ts:2:1 no-charge'])
})
