import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { linesIn } from '../support/judge.js'
import { chargeProject, config } from '../support/rules.js'

const grit = '`directCharge($...)`'
const SIGNATURE = 'export async function directCharge(cents: number): Promise<Receipt>'
const BANK = `${SIGNATURE} {\n  return post('/charges', cents)\n}\n`
const SHOP = `import { directCharge } from './bank'

export function buy(price: number) {
  directCharge(price)
}
`
const shop = (files = {}, front = {}) =>
  chargeProject({ 'bank.ts': BANK, 'shop.ts': SHOP, ...files }, { grit, ...front })

describe('what is shown', () => {
  test('the screen gets the signature, and the verifier the body too, apart from the code to judge', async () => {
    const { findings, requests, stderr } = await (await shop()).lint(['--debug-model'])
    const [screen, verify] = requests.map(({ texts }) => texts[1].split('not to be judged:')[1])
    expect(findings).toEqual(['shop.ts:4:3 no-charge'])
    expect(screen).toBe(`\n\`\`\`\nFrom bank.ts\n ${SIGNATURE}\n\`\`\``)
    expect(verify).toContain(` ${SIGNATURE} {\n   return post('/charges', cents)\n }`)
    expect(requests.flatMap(linesIn).every(({ file }) => file === 'shop.ts')).toBe(true)
    expect(stderr).toContain(SIGNATURE)
  })

  test('a value that is passed on whole brings its type, and one that is only read from does not', async () => {
    const files = {
      'people.ts':
        'export interface Payer {\n  iban: string\n}\nexport interface Bill {\n  cents: number\n  memo: string\n}\n',
      'shop.ts': `import type { Bill, Payer } from './people'
export function buy(payer: Payer, bill: Bill) {
  const unrelated = 1
  directCharge(bill.cents, payer)
}\n`,
    }
    const [{ prompt }] = (await (await shop(files)).lint()).requests
    expect(prompt).toContain('iban: string')
    expect(prompt).not.toContain('memo')
  })

  test('a long type and a long union are shown, also in a short file that is read whole', async () => {
    const list = (make) => Array.from({ length: 30 }, (_, n) => make(n)).join('')
    const files = {
      'people.ts': `export interface Payer {\n  iban: string\n${list((n) => `  line${n}: string\n`)}}
export type Plan =\n${list((n) => `  | 'monthly-tier-${n}'\n`)}  | 'lifetime'\n`,
      'shop.ts': `import type { Payer, Plan } from './people'
export function buy(payer: Payer, plan: Plan) {
  switch (plan) {
    case 'trial':
      directCharge(payer)
  }
}\n`,
    }
    const { requests } = await (await shop(files, { grit: undefined })).lint(['shop.ts'])
    expect(requests[0].prompt).toContain('iban: string')
    expect(requests[0].prompt).toContain('lifetime')
  })

  test('an arm of a switch comes with that switch and its union, and not with a nested one', async () => {
    const files = {
      'plans.ts':
        "export type Plan = 'trial' | 'lifetime'\nexport type Size = 'petite' | 'grand'\n",
      'shop.ts': `import type { Plan, Size } from './plans'
export function buy(plan: Plan, size: Size) {
  switch (plan) {
    case 'trial':
      switch (size) {
      }
    default:
      return
  }
}\n`,
    }
    const [{ prompt }] = (await (await shop(files, { grit: 'switch_default()' })).lint()).requests
    expect(prompt).toContain('switch (plan)')
    expect(prompt).toContain('lifetime')
    expect(prompt).not.toContain('petite')
  })

  test('a file that is read whole, and calls more than its evidence can hold, is asked in parts', async () => {
    const names = Array.from({ length: 150 }, (_, n) => `step${n}`)
    const declare = (name) =>
      `export function ${name}(account: string, cents: number, notes: Map<string, string>): void {}\n`
    const files = {
      'steps.ts': names.map(declare).join(''),
      'shop.ts': `import * as steps from './steps'\n${names.map((name) => `steps.${name}()\n`).join('')}`,
    }
    const { requests } = await (await shop(files, { grit: undefined })).lint(['shop.ts'])
    const sent = requests.map(({ prompt }) => prompt).join()
    expect(names.filter((name) => !sent.includes(`function ${name}(`))).toEqual([])
  })

  test.skipIf(process.platform === 'win32').each([
    ['vault/bank.ts', 'bank.ts', './bank'],
    ['vault', 'open', './open/bank'],
    ['../vault', 'node_modules/vault', './node_modules/vault/types'],
  ])('an ignored file is not sent through a link to %s', async (target, link, specifier) => {
    const files = {
      '.gptlintignore': '/vault\n',
      'node_modules/.keep': '',
      'vault/bank.ts': BANK,
      'vault/types.d.ts': 'export declare function directCharge(): Promise<Receipt>\n',
      'shop.ts': SHOP.replace('./bank', specifier),
    }
    const app = await chargeProject(files, { grit })
    fs.symlinkSync(target, app.at(link))
    const { findings, requests } = await app.lint()
    expect(findings).toEqual(['shop.ts:4:3 no-charge'])
    expect(requests.map(({ prompt }) => prompt).join()).not.toContain('Receipt')
  })

  test('a declaration that two files use is printed once', async () => {
    const { requests } = await (await shop({ 'till.ts': SHOP })).lint()
    expect(requests[0].prompt.split(SIGNATURE)).toHaveLength(2)
  })

  test.each([
    ['the rule has evidence: false', {}, { evidence: false }],
    ['the config has noEvidence', config({ linterOptions: { noEvidence: true } })],
    ['the file is ignored', { '.gptlintignore': 'bank.ts\n' }],
    ['the file is disabled', { 'bank.ts': `/* gptlint-disable */\n${BANK}` }],
  ])('nothing of another file is sent when %s', async (_, files, front) => {
    const { findings, requests } = await (await shop(files, front)).lint()
    expect(findings).toEqual(['shop.ts:4:3 no-charge'])
    expect(requests.map(({ prompt }) => prompt).join()).not.toMatch(/Receipt|charges/)
  })

  test('evidence is masked like any source', async () => {
    const token = `ghp_${'Zq7Lm2Xv9'.repeat(4)}`
    const { requests } = await (await shop({ 'bank.ts': BANK.replace('/charges', token) })).lint()
    expect(requests[1].prompt).toContain(`post('ghp_${'*'.repeat(36)}'`)
  })

  test('a function with more callees than a request holds is asked in parts, each with its own', async () => {
    const names = Array.from({ length: 60 }, (_, at) => `step${at}`)
    const files = {
      'bank.ts': names.map((it) => `export function ${it}(first: ${it}Input): void {}\n`).join(''),
      'shop.ts': `import * as bank from './bank'\nexport function buy() {\n${names.map((it) => `  bank.${it}(1)\n`).join('')}}\n`,
    }
    const app = await shop(files, { grit: '`bank.$_($...)`' })
    const { requests } = await app.lint(['--max-source-tokens', '500'])
    const isAskedWell = (name) =>
      requests.some(
        ({ prompt }) => prompt.includes(`bank.${name}(`) && prompt.includes(`${name}Input`),
      )
    expect(names.filter((name) => !isAskedWell(name))).toEqual([])
    expect(Math.max(...requests.map(({ texts }) => texts[1].length))).toBeLessThan(500 * 6)
  })

  test('long data is left out, and a finding beside it keeps its column', async () => {
    const path = `M12 2${'c1.5 0 3-1.2 3-3 '.repeat(9)}z`
    const table = Array.from({ length: 300 }, (_, at) => `${at % 10 ? ' ' : '\n  '}${at},`).join('')
    const line = `const icon = ['${path}', 'data:image/gif;base64,${'R0lGODlh'.repeat(9)}', directCharge(a)]`
    const app = await chargeProject({ 'a.ts': `${line}\nconst table = [${table}\n]\n` })
    const { findings, requests } = await app.lint()
    expect(findings).toEqual([`a.ts:1:${line.indexOf('directCharge') + 1} no-charge`])
    expect(linesIn(requests[0]).map(({ text }) => text)).toEqual([
      "const icon = ['…', 'data:image/gif;base64,…', directCharge(a)]",
      'const table = [',
      '  0, 1, …',
      ']',
    ])
  })
})

test('a signature asks its callers again, a body only their verifications, and a shift nothing', async () => {
  const app = await shop()
  await app.lint()
  const stepsAfter = async (text) => (app.write({ 'bank.ts': text }), (await app.lint()).steps)
  expect(await stepsAfter(`const unused = 1\n\n${BANK}`)).toEqual([])
  expect(await stepsAfter(BANK.replace('/charges', '/payments'))).toEqual(['verdicts'])
  expect(await stepsAfter(BANK.replace('async ', ''))).toEqual(['findings', 'verdicts'])
})

test('a clean verdict is void once an import that led nowhere finds its file', async () => {
  const app = await chargeProject({ 'shop.ts': SHOP }, { grit, script: () => ({ findings: [] }) })
  await app.lint()
  expect((await app.lint()).steps).toEqual([])
  app.write({ 'bank.ts': BANK })
  expect((await app.lint()).requests[0].prompt).toContain(SIGNATURE)
})

test('usage is shared among rules by what each one reads', async () => {
  const files = { 'a.ts': `${'count(a, b, c, d, e)\n'.repeat(300)}directCharge(a)\n` }
  const app = await chargeProject({ ...files, '.gptlint/wide.md': '# Read it all\n' }, { grit })
  const { stdout } = await app.run(['--dry-run'])
  const rank = (name) => stdout.split('\n').find((line) => line.startsWith(name))
  expect(rank('wide')).toMatch(/\b\d\.\dk\b|\b\d,\d{3}\b/)
  expect(rank('no-charge')).not.toMatch(/\b\d\.\dk\b|\b\d,\d{3}\b/)
})
