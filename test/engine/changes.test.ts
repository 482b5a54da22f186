import { describe, expect, test } from 'vitest'
import { repository } from '../sources/support.js'
import { candidatesIn, serve } from '../support/judge.js'
import { config, counting, findCharges, rule } from '../support/rules.js'

const grit = '`directCharge($...)`'
const GUARD = '  requireApproval()\n'
const SHOP = `import { directCharge } from './bank'

export function buy(price) {
${GUARD}  audit(1)
  audit(2)
  directCharge(price)
}
`
const BANK = 'export function directCharge(cents) {\n  post(cents)\n}\n'

/** A committed project, and a model that finds a charge wrong if its request passes `isWrong`. */
async function committed(files, isWrong, front = {}) {
  const server = await serve((request) => {
    const violation = isWrong(request.texts[1])
    if (request.step === 'verdicts')
      return { verdicts: candidatesIn(request).map((id) => ({ id, violation })) }
    const isOnlyPass = !request.texts[0].includes('A reviewer')
    return isOnlyPass && !violation ? { findings: [] } : findCharges(request)
  })
  const app = repository({ '.gitignore': 'node_modules\n' }, server)
  const noCharge = rule('No', { grit, ...front })
  app.commit({
    ...config(),
    '.gptlint/no-charge.md': noCharge,
    'shop.ts': SHOP,
    'bank.ts': BANK,
    ...files,
  })
  const { lint } = counting(app, server)
  return { ...app, change: (edits, ...flags) => (app.stage(edits), lint(['--staged', ...flags])) }
}

describe('a rule that a model judges', () => {
  test('a deleted guard reports the untouched call, and names the removal', async () => {
    const app = await committed({}, (source) => !source.includes('requireApproval'))
    expect((await app.change({ 'shop.ts': SHOP.replace(GUARD, '') })).messages).toMatchObject([
      { file: 'shop.ts', line: 6, related: [{ filePath: app.at('shop.ts'), line: 4 }] },
    ])
  })

  test.each([[[]], [['-M', 'none']]])(
    'with %j, a changed signature reports its caller in an unchanged file',
    async (flags) => {
      const app = await committed({}, (source) => source.includes('async function'))
      const bank = `// The bank.\n${BANK.replace('function', 'async function')}`
      expect((await app.change({ 'bank.ts': bank }, ...flags)).messages).toMatchObject([
        { file: 'shop.ts', line: 7, related: [{ filePath: app.at('bank.ts'), line: 2 }] },
      ])
    },
  )

  test('a barrel that leads to another declaration is named as the cause', async () => {
    const files = {
      'bank.ts': "export * from './quick'\n",
      'quick.ts': BANK,
      'slow.ts': BANK.replace('function', 'async function'),
    }
    const app = await committed(files, (source) => source.includes('async function'))
    expect((await app.change({ 'bank.ts': "export * from './slow'\n" })).messages).toMatchObject([
      { file: 'shop.ts', line: 7, related: [{ filePath: app.at('bank.ts'), line: 1 }] },
    ])
  })

  test('a deleted directive counts also while unused ones are reported', async () => {
    const app = await committed(
      { 'shop.ts': `/* gptlint-disable no-charge */\n${SHOP}` },
      () => true,
    )
    const { messages } = await app.change({ 'shop.ts': SHOP }, '--report-unused-directives')
    expect(messages).toMatchObject([{ file: 'shop.ts', line: 7 }])
  })

  test('an old finding in a call does not hide a new one in the same call', async () => {
    const findings = ['pin', 'password'].map((quote) => ({ file: 'shop.ts', quote }))
    const server = await serve((request) =>
      request.step === 'findings'
        ? { findings }
        : { verdicts: candidatesIn(request).map((id) => ({ id, violation: true })) },
    )
    const app = repository({ '.gitignore': 'node_modules\n' }, server)
    const before = 'directCharge(\n  pin,\n)\n'
    app.commit({ ...config(), '.gptlint/no-charge.md': rule('No', { grit }), 'shop.ts': before })
    app.stage({ 'shop.ts': before.replace(')', '  password,\n)') })
    expect((await counting(app, server).lint(['--staged'])).messages).toMatchObject([{ line: 3 }])
  })

  test('offline, full runs on both sides tell what a change caused', async () => {
    const server = await serve((request) =>
      request.texts[1].includes('async function') ? findCharges(request) : { findings: [] },
    )
    const app = repository({ '.gitignore': 'node_modules\n' }, server)
    const { lint } = counting(app, server)
    app.commit({
      ...config(),
      '.gptlint/no-charge.md': rule('No', { grit }),
      'shop.ts': SHOP,
      'bank.ts': BANK,
    })
    await lint()
    app.stage({ 'bank.ts': BANK.replace('function', 'async function') })
    await lint()
    expect((await lint(['--staged', '--offline'])).findings).toEqual(['shop.ts:7:3 no-charge'])
  })

  test('an old finding is not reported, and costs nothing unless its question changed', async () => {
    const app = await committed({}, () => true)
    const elsewhere = {
      'shop.ts': `${SHOP}\nexport const a = 1\n`,
      'bank.ts': BANK.replace('post', 'put'),
    }
    expect(await app.change(elsewhere)).toMatchObject({ code: 0, steps: [] })
    expect(await app.change({ 'shop.ts': SHOP.replace('  audit(2)\n', '') })).toMatchObject({
      code: 0,
      steps: ['findings', 'verdicts', 'verdicts'],
    })
  })

  test('a deleted directive reports what it silenced', async () => {
    const app = await committed(
      { 'shop.ts': `/* gptlint-disable no-charge */\n${SHOP}` },
      () => true,
    )
    expect((await app.change({ 'shop.ts': SHOP })).findings).toEqual(['shop.ts:7:3 no-charge'])
  })
})

describe('a rule that needs no model', () => {
  const decided = (files, front) => committed(files, () => false, { judge: 'pattern', ...front })

  test('a match that only a deletion brings about is reported', async () => {
    const unguarded = `${grit} as $call where { $call <: not within function_declaration(body = contains \`requireApproval()\`) }`
    const app = await decided({}, { grit: unguarded })
    expect((await app.change({ 'shop.ts': SHOP.replace(GUARD, '') })).findings).toEqual([
      'shop.ts:6:3 no-charge',
    ])
  })

  test('a declaration that moves keeps its old match, and a copy of it is new', async () => {
    const [old, rest] = ['directCharge(1)\n', 'a()\nb()\nc()\n']
    const app = await decided({ 'a.ts': old + rest })
    expect((await app.change({ 'a.ts': rest + old })).findings).toEqual([])
    expect((await app.change({ 'a.ts': old + rest + old })).findings).toEqual([
      'a.ts:5:1 no-charge',
    ])
  })

  test("a project hook's old error stays hidden beside its new one", async () => {
    const hook = `{ ruleDefinitions: [{ name: 'keys', title: 'Keys', scope: 'repo', include: ['*.ini'],
      async processProject({ readFile }) {
        const text = await readFile('app.ini')
        const missing = ['host', 'port'].filter((key) => !text.includes(key))
        return { lintErrors: missing.map((message) => ({ message, filePath: 'app.ini', line: 1 })) }
      } }] }`
    const app = await decided({ ...config(hook), 'app.ini': '[app]\nport = 1\n' })
    expect((await app.change({ 'app.ini': '[app]\n' })).messages).toMatchObject([{ title: 'port' }])
  })
})
