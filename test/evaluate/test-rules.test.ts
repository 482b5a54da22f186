import { expect, test } from 'vitest'
import { candidatesIn, judge, serve } from '../support/judge.js'
import { project } from '../support/project.js'
import { CHARGE, config, findCharges, rule } from '../support/rules.js'

const block = (code) => `\`\`\`ts\n${code}\n\`\`\`\n`
const EXAMPLES = `
### Bad
${block('directCharge(first)')}${block('directCharge(second)')}
### Good
${block('billing.charge(third)')}`
const CASES = '.gptlint/tests/no-charge'

async function tested(files = {}, { script = findCharges, ...front } = {}) {
  const server = await serve(script)
  const noCharge = rule('Do not call directCharge', front) + EXAMPLES
  const app = project({ ...config(), '.gptlint/no-charge.md': noCharge, ...files }, server)
  const scores = async (...flags) => {
    const { code, stdout } = await app.run(['--test-rules', '--format', 'json', ...flags])
    return { code, scores: JSON.parse(stdout) }
  }
  return { ...app, server, scores }
}

test('examples and cases give precision, recall, counts and cost', async () => {
  const app = await tested({
    [`${CASES}/bad/a.ts`]: 'directCharge(a)\n',
    [`${CASES}/good/b.ts`]: 'refund(b)\n',
  })
  const { code, stdout } = await app.run(['--test-rules'])
  expect(code).toBe(0)
  expect(stdout).toMatch(/^no-charge +100% +100% +3\/3 +2\/2 +\$0\.\d+ +pass$/m)
})

test('an example is left out of the prompt that judges it', async () => {
  const app = await tested()
  await app.scores()
  const about = app.server.requests.filter(({ texts }) => texts[1].includes('(first)'))
  expect(about.map(({ step }) => step)).toEqual(['findings', 'verdicts'])
  for (const { texts } of about) {
    expect(texts[0]).not.toContain('(first)')
    expect(texts[0]).toContain('(second)')
  }
})

test('no label reaches a prompt through a path or a comment', async () => {
  const app = await tested({
    [`${CASES}/bad/should-fail.ts`]: '// Bad: no receipt\ndirectCharge(a) // ❌\n// Rounds down.\n',
    [`${CASES}/good/valid.ts`]: '/* This is correct */\nrefund(b) // good\n',
  })
  expect((await app.scores()).code).toBe(0)
  const sent = app.server.requests.map(({ texts }) => texts[1]).join('\n')
  expect(sent).not.toMatch(/bad|good|fail|valid|correct|tests|❌/i)
  expect(sent).toContain('Rounds down.')
})

test('each miss has its cause, and a score below the threshold is exit 1', async () => {
  const script = (request) => {
    if (request.step !== 'verdicts') return judge({ 'no-charge': CHARGE })(request)
    const violation = !request.texts[1].includes('excused')
    return { verdicts: candidatesIn(request).map((id) => ({ id, reason: 'So.', violation })) }
  }
  const app = await tested(
    {
      [`${CASES}/bad/aliased.ts`]: 'const pay = directCharge\n',
      [`${CASES}/bad/spread.ts`]: 'directCharge(...all)\n',
      [`${CASES}/bad/third.ts`]: 'directCharge(excused)\n',
      [`${CASES}/good/shim.ts`]: 'directCharge(shim)\n',
    },
    { script, grit: 'call_expression' },
  )
  const { code, scores } = await app.scores()
  expect(code).toBe(1)
  expect(scores).toMatchObject([{ precision: 2 / 3, recall: 2 / 5 }])
  expect(scores[0].misses.map((miss) => `${miss.case} ${miss.cause}`)).toEqual([
    `${CASES}/bad/aliased.ts pattern`,
    `${CASES}/bad/spread.ts screen`,
    `${CASES}/bad/third.ts verifier`,
    `${CASES}/good/shim.ts verifier`,
  ])
  expect((await app.scores('--threshold', '0.4')).code).toBe(0)
})

test('--repeat asks afresh each time, and counts the cases that flip', async () => {
  let asked = 0
  const script = (request) =>
    request.step === 'findings' && request.texts[1].includes('(first)') && ++asked === 2
      ? { findings: [] }
      : findCharges(request)
  const { scores } = await (await tested({}, { script })).scores('--repeat', '3')
  expect(scores).toMatchObject([{ caught: 5, missed: 1, flipped: ['Bad example 1'] }])
})

test('a case that could not be judged is exit 2, and no pass', async () => {
  const script = (request) => request.reply(401, { error: { code: 'invalid_api_key' } })
  const { code, stdout } = await (await tested({}, { script })).run(['--test-rules'])
  expect(code).toBe(2)
  expect(stdout).toContain('incomplete')
})

test('cases are neither rules nor sources', async () => {
  const app = await tested({
    [`${CASES}/bad/a.ts`]: 'directCharge(a)\n',
    [`${CASES}/bad/notes.md`]: 'No title.\n',
    'main.ts': 'start()\n',
  })
  expect(await app.lint()).toMatchObject({ code: 0, findings: [] })
})

test("only the project's own rules are tested, unless -r names others", async () => {
  const app = await tested(config({ rules: { 'no-ts-ignore': 'error' } }))
  const names = async (...flags) => (await app.scores(...flags)).scores.map(({ rule }) => rule)
  expect(await names()).toEqual(['no-charge'])
  expect(await names('-r', 'no-ts-ignore')).toEqual(['no-ts-ignore'])
})

test('for a project rule, each folder is a case', async () => {
  const files = { [`${CASES}/bad/shop/src/a.ts`]: 'directCharge(a)\n' }
  const app = await tested({ ...files, [`${CASES}/bad/shop/src/b.ts`]: 'b()\n' }, { scope: 'repo' })
  expect(await app.scores()).toMatchObject({ code: 0, scores: [{ cases: 4, caught: 3 }] })
})

test('for a file rule, a folder is one case if its files import one another', async () => {
  const app = await tested({
    [`${CASES}/bad/shop/pay.ts`]: "import { directCharge } from './bank'\ndirectCharge(a)\n",
    [`${CASES}/bad/shop/bank.ts`]: 'export async function directCharge(cents: number) {}\n',
    [`${CASES}/good/group/one.ts`]: 'one()\n',
    [`${CASES}/good/group/two.ts`]: 'two()\n',
  })
  expect(await app.scores()).toMatchObject({ code: 0, scores: [{ caught: 3, rightlyPassed: 3 }] })
})
