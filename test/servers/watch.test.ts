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
  const change = async (files) => {
    const count = getRounds().length
    app.write(files)
    return waitFor(() => getRounds()[count])
  }

  expect(await change({})).toContain('No problems in 1 file')
  expect(await change({ 'new/deep/pay.ts': PAY })).toContain('1 error in 1 of 2 files')
  expect(await change(config('{'))).toContain('gptlint.config.mjs')
  expect(await change(config({ rules: { 'no-charge': 'warn' } }))).toContain('1 warning')
  expect(await change({ '.gptlintignore': 'new\n' })).toContain('No problems in 1 file')
  expect(app.server.requests).toHaveLength(3)
  child.kill('SIGINT')
  const { code } = await done
  expect(getRounds()).toHaveLength(5)
  if (process.platform !== 'win32') expect(code).toBe(0)
})
