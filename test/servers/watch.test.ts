import { setTimeout } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { config, PAY } from '../support/rules.js'
import { waitFor } from './editor.js'
import { createSample } from './sample.js'

test('--watch lints after each change, and outlives a broken config', async () => {
  const app = await createSample({ 'a.ts': 'go()\n' })
  const { child, done } = app.start(['--watch', '-f', 'json', '-o', 'report.json'])
  onTestFinished(() => child.kill())
  let output = ''
  child.stderr.on('data', (text) => (output += text))
  const getRounds = () => output.split('Watching for changes').slice(0, -1)
  const change = (files, expected) => {
    const count = getRounds().length
    app.write(files)
    return waitFor(() =>
      getRounds()
        .slice(count)
        .some((round) => round.includes(expected)),
    )
  }

  await change({}, 'No problems in 1 file')
  await change({ 'new/deep/pay.ts': PAY }, '1 error in 1 of 2 files')
  await change(config('{'), 'gptlint.config.mjs')
  await change(config({ rules: { 'no-charge': 'warn' } }), '1 warning')
  await change({ '.gptlintignore': 'new\n' }, 'No problems in 1 file')
  expect(app.server.requests).toHaveLength(3)
  // Neither the report nor the cache that a round writes starts another.
  await setTimeout(1000)
  const rounds = getRounds().length
  await setTimeout(1000)
  child.kill('SIGINT')
  const { code } = await done
  expect(getRounds()).toHaveLength(rounds)
  if (process.platform !== 'win32') expect(code).toBe(0)
})
