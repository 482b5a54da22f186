import fs from 'node:fs'
import { applyPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatDiffHeader, formatHunks } from '../../src/report/diff.js'
import { repository, utf16 } from '../sources/support.js'
import { config, rule } from '../support/rules.js'

const TOKEN = `ghp_${'a1B2c3D4e5F6'.repeat(3)}`
const createApp = (files) =>
  repository({
    ...config(),
    '.gptlint/no-stop.md': rule('Halt', {
      judge: 'pattern',
      fixable: true,
      grit: '`stop()` => `halt()`',
    }),
    ...files,
  })

test('git applies the diff of files as people save them, and changes only the fix', async () => {
  const files = {
    'crlf.ts': Buffer.from('go()\r\nstop()\r\ngo()\r\n'),
    'mixed.ts': Buffer.from('go()\nstop()\r\nstop()\ngo()\r\n'),
    'bom.ts': Buffer.from('\ufeffstop()\r\n'),
    'no newline.ts': Buffer.from('go()\r\nstop()'),
    'latin.ts': Buffer.from('// café crème\nstop()\n', 'latin1'),
    'near-a-key.ts': Buffer.from(`use('${TOKEN}')\ngo()\nstop()\ngo()\n`),
  }
  const app = createApp(files)
  const { child, done } = app.start(['--fix-dry-run'])
  const patch = []
  child.stdout.setEncoding('latin1').on('data', (text) => patch.push(text))
  expect((await done).stderr).not.toContain('Warning')
  expect(patch.join('')).not.toContain(TOKEN)

  app.write({ 'fix.patch': Buffer.from(patch.join(''), 'latin1') }).git('apply', 'fix.patch')
  for (const [file, bytes] of Object.entries(files)) {
    const expected = bytes.toString('latin1').replaceAll('stop', 'halt')
    expect(fs.readFileSync(app.at(file), 'latin1')).toBe(expected)
  }
})

test('a diff that git cannot apply is still shown, and says why', async () => {
  const app = createApp({ 'key.ts': `use('${TOKEN}', stop())\n`, 'wide.ts': utf16('stop()\r\n') })
  const { stdout, stderr } = await app.run(['--fix-dry-run'])
  expect(stdout).toContain('-stop()\n+halt()\n')
  expect(stdout).not.toContain(TOKEN)
  expect(stderr).toMatch(/key\.ts is only for reading.*credential[^]*wide\.ts.*UTF-16/)
})

test('the hunks turn any text into any other', async () => {
  const line = fc.constantFrom('a\n', 'b\n', 'c\n', 'a\r\n', '\n', '-- d\n')
  const text = fc
    .tuple(fc.array(line, { maxLength: 30, size: 'max' }), fc.constantFrom('', 'a'))
    .map(([lines, last]) => lines.join('') + last)
  const property = fc.asyncProperty(text, text, async (before, after) => {
    const patch = formatDiffHeader('a.ts') + (await formatHunks(before, after)).text
    expect(applyPatch(before, patch, { autoConvertLineEndings: false })).toBe(after)
  })
  await fc.assert(property, { seed: 3, numRuns: 300 })
})
