import { expect, test } from 'vitest'
import { findCharges, PAY, rule } from '../support/rules.js'
import { fixable } from './support.js'

test.each([
  ['Comment each direct charge', true],
  ['Do not charge directly', false],
])('under the rule %j, a comment alone is a fix: %s', async (title, isFix) => {
  const edit = { old: '  return', new: '  // The till has no client.\n  return' }
  const files = { '.gptlint/no-charge.md': rule(title, { fixable: true }) }
  const judgeWith = (request) =>
    request.prompt.includes('The till') ? { findings: [] } : findCharges(request)
  const app = await fixable([edit], files, judgeWith)
  await app.lint(['--fix'])
  expect(app.read('pay.ts')).toBe(isFix ? PAY.replace(edit.old, edit.new) : PAY)
})
