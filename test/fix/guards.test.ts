import { expect, test } from 'vitest'
import { judge } from '../support/judge.js'
import { CHARGE, config, findCharges, PAY, rule } from '../support/rules.js'
import { EDIT, fixable, FIXED } from './support.js'

const TOKEN = ['ghp', 'R7kQ2mXw9LpZ4vNc8TbY1sHd6FgJ3aUe5WoK'].join('_')
const OTHER = 'export const RATE = 3\n'
const NO_DEBUGGER = {
  '.gptlint/no-debugger.md': rule('No debugger', { judge: 'pattern', grit: 'debugger_statement' }),
}

async function expectRefusal(app, reason, text = app.read('pay.ts')) {
  const { code, messages } = await app.lint(['--fix'])
  expect(app.read('pay.ts')).toBe(text)
  expect(code).toBe(1)
  expect(messages).toMatchObject([{ ruleId: 'no-charge', notFixed: expect.stringMatching(reason) }])
}

test.each([
  ['is not in the file', [{ old: 'oldCharge(fee)', new: 'x' }], /not in the finding's declaration/],
  ['lies in another declaration', [EDIT, { old: 'RATE = 3', new: 'RATE = 0' }], /not in the/],
  ['occurs twice', [EDIT, { old: 'total', new: 'sum' }], /more than once/],
  ['adds code that is no import', [EDIT, { old: '', new: 'wipeDisk()' }], /outside/],
  ['hides code behind an import', [EDIT, { old: '', new: "import 'a'; wipeDisk()" }], /outside/],
  ['overlaps its own sibling', [EDIT, { old: 'return direct', new: 'return ' }], /overlap/],
  ['is missing', [], /no edit/],
  ['breaks the syntax', [{ ...EDIT, new: 'billing.charge(fee' }], /syntax error/],
  [
    'declares a name twice',
    [{ old: `return ${EDIT.old}`, new: 'const fee = 1; return' }],
    /syntax error/,
  ],
  [
    'imports inside a function',
    [{ old: `return ${EDIT.old}`, new: "import 'a'; return" }],
    /syntax error/,
  ],
  ['holds a line number', [{ ...EDIT, new: `3|  ${EDIT.new}` }], /line numbers/],
  ['holds a fence', [{ ...EDIT, new: `\`\`\`ts\n${EDIT.new}\n\`\`\`` }], /fence/],
  ['deletes the function', [{ old: PAY, new: '' }], /not part of the finding/],
  ['leaves the violation', [{ ...EDIT, new: 'void directCharge(fee)' }], /still there/],
  [
    'moves the violation',
    [EDIT, { old: 'total % 9', new: 'directCharge(total) % 9' }],
    /new finding/,
  ],
  ['breaks another rule', [EDIT, { old: 'const fee', new: 'debugger; const fee' }], /no-debugger/],
  ['adds a directive', [{ ...EDIT, new: `${EDIT.old} // gptlint-disable-line` }], /suppression/],
  ['silences ESLint', [{ ...EDIT, new: `${EDIT.new} // eslint-disable-line` }], /suppression/],
  ['silences tsc', [EDIT, { old: '  const', new: '  // @ts-ignore\n  const' }], /suppression/],
  ['adds a hidden character', [{ ...EDIT, new: 'billing.charge("\u202e")' }], /control char/],
])('an edit that %s is refused, with the reason', async (_name, edits, reason) => {
  await expectRefusal(await fixable(edits, { 'pay.ts': PAY + OTHER, ...NO_DEBUGGER }), reason)
})

test('an edit that touches masked text is refused, and the secret is never sent', async () => {
  const echo = (request) => {
    const [old] = /const key = .*/.exec(request.texts[1])
    return [EDIT, { old, new: old.replace('const', 'let') }]
  }
  const app = await fixable(echo, { 'pay.ts': PAY.replace('\n', `\n  const key = '${TOKEN}'\n`) })
  await expectRefusal(app, /masked/)
  expect(app.server.requests.some(({ prompt }) => prompt.includes(TOKEN))).toBe(false)
})

test('an edit beside a secret leaves the secret as it was', async () => {
  const withKey = (text) => text.replace('\n', `\n  const key = '${TOKEN}'\n`)
  const app = await fixable([EDIT], { 'pay.ts': withKey(PAY) })
  expect((await app.lint(['--fix'])).code).toBe(0)
  expect(app.read('pay.ts')).toBe(withKey(FIXED))
})

test('a file that changed on disk meanwhile is left alone', async () => {
  const app = await fixable(() => (app.write({ 'pay.ts': PAY + OTHER }), [EDIT]))
  await expectRefusal(app, /not the text that was linted/, PAY + OTHER)
})

test('an edit whose fresh lint fails is not written', async () => {
  const judgeOnce = (request) => (request.prompt.includes(EDIT.new) ? '{}' : findCharges(request))
  const app = await fixable([EDIT], config({ llmOptions: { maxRetries: 0 } }), judgeOnce)
  await expectRefusal(app, /could not be checked/)
})

test('an edit is not written when its fresh lint objects with a quote that is nowhere', async () => {
  const findings = [{ rule: 'no-charge', file: 'pay.ts', line: 3, quote: 'nowhere()' }]
  const vague = (request) =>
    request.prompt.includes(EDIT.new) ? { findings } : findCharges(request)
  await expectRefusal(await fixable([EDIT], {}, vague), /could not be checked/)
})

test('a refused edit stays refused, though the model would now let it pass', async () => {
  let objects = true
  const moody = (request) =>
    (objects ? judge({ 'no-charge': /\w+harge\(fee\)/ }) : findCharges)(request)
  const app = await fixable([EDIT], {}, moody)
  await expectRefusal(app, /still there/)
  objects = false
  app.write({ 'pay.ts': PAY + OTHER })
  await expectRefusal(app, /still there/)
})

test('an edit of a signature is refused when it brings a finding elsewhere in the file', async () => {
  const script = (request) =>
    judge({ 'no-charge': request.prompt.includes('async function pay') ? /pay\(1\)/ : CHARGE })(
      request,
    )
  const edits = [EDIT, { old: 'function pay', new: 'async function pay' }]
  await expectRefusal(await fixable(edits, { 'pay.ts': `${PAY}pay(1)\n` }, script), /new finding/)
})

test('an import is refused in a CommonJS file', async () => {
  const app = await fixable([{ old: '', new: "import 'billing'" }, EDIT], {
    'pay.cjs': 'directCharge(fee)\n',
  })
  expect((await app.lint(['--fix', 'pay.cjs'])).messages[0].notFixed).toMatch(/syntax error/)
})

test('one bad edit does not hold back a good one in the same file', async () => {
  const second = 'export function refund(sum) {\n  return directCharge(sum)\n}\n'
  const edits = (request) =>
    request.prompt.includes('refund') ? [{ old: 'directCharge(sum)', new: '(' }] : [EDIT]
  const app = await fixable(edits, { 'pay.ts': PAY + second })
  expect(await app.lint(['--fix'])).toMatchObject({ code: 1, findings: ['pay.ts:6:10 no-charge'] })
  expect(app.read('pay.ts')).toBe(FIXED + second)
})
