import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { linesIn } from '../support/judge.js'
import { CHECKOUT, project } from '../support/project.js'
import { counting, findCharges } from '../support/rules.js'
import { listen } from '../support/server.js'

const FINDINGS = ['pay.py:2:12 no-charge', 'pay.ts:2:3 one-fee', 'pay.ts:3:10 no-charge']

// The sample stands for the caches that users have stored. Never write it again to make this pass.
function copySample() {
  const app = project()
  fs.cpSync(path.join(CHECKOUT, 'fixtures/cache-version-1'), app.root, { recursive: true })
  return app
}

test('a cache of version 1 gives all its verdicts', async () => {
  const { findings, messages, stderr } = await copySample().lint(['--offline'])
  expect(findings).toEqual(FINDINGS)
  expect(messages.map(({ reason }) => reason)).toEqual(Array(3).fill('Confirmed.'))
  expect(stderr).toContain('100% cached')
})

test('online, only what the model would now see more of is asked again', async () => {
  // The sample's keys hold this port.
  const server = await listen(findCharges, { port: 48123 })
  onTestFinished(() => server.close())
  const app = counting(copySample(), server)
  const { findings, requests } = await app.lint()
  expect(findings).toEqual(FINDINGS)
  const shown = requests.map((it) => linesIn(it).map(({ file, line }) => `${file}:${line}`))
  // The screen now sees the function's head, which the verifier saw already.
  expect(shown).toEqual([['pay.ts:1', 'pay.ts:2', 'pay.ts:3', 'pay.ts:4']])
  expect(await app.lint()).toMatchObject({ findings, requests: [] })
})

test('an old verdict does not outlive a change to what its question shows', async () => {
  const app = copySample()
  await app.lint(['--offline'])
  app.write({ 'pay.ts': app.read('pay.ts').replace('pay(total)', 'pay(total, approval)') })
  expect((await app.lint(['--offline'])).findings).toEqual(['pay.py:2:12 no-charge'])
})
