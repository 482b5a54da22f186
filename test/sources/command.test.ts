import { expect, test } from 'vitest'
import { judge, linesIn, serve } from '../support/judge.js'
import { project } from '../support/project.js'
import { utf16 } from './support.js'

const SLEEP = 'sleep(5)\n'

async function linted(files, config = {}) {
  const server = await serve(judge({ 'no-sleep': /sleep\(\d+\)/ }))
  const setup = {
    'gptlint.config.mjs': `export default ${JSON.stringify({ ignores: ['*.mjs'], ...config })}\n`,
    '.gptlint/no-sleep.md': '---\nlanguages: [all]\n---\n\n# Do not sleep\n\nWait for the event.\n',
  }
  const sent = () => [...new Set(server.requests.flatMap(linesIn).map(({ file }) => file))].sort()
  return { ...project({ ...setup, ...files }, server), sent }
}

test('a finding has the same place however its file was saved', async () => {
  const text = '// café\nconst é = sleep(5)\n'
  const files = {
    'bom.ts': `\ufeff${text}`,
    'crlf.ts': text.replaceAll('\n', '\r\n'),
    'latin.ts': Buffer.from(text, 'latin1'),
    'wide.ts': utf16(text),
  }
  const { findings } = await (await linted(files)).lint()
  expect(findings).toEqual(Object.keys(files).map((file) => `${file}:2:11 no-sleep`))
})

test('skipped files are counted by reason, and never sent', async () => {
  const files = {
    'a.ts': 'export {}\n',
    '.env': SLEEP,
    'b.min.js': SLEEP,
    'yarn.lock': SLEEP,
    'blob.ts': Buffer.of(0, 0, 1, 0xff),
    'huge.ts': SLEEP.repeat(250_000),
    'off.ts': `${SLEEP}/** gptlint-disable */\n`,
  }
  const scratch = await linted(files)
  const { code, stderr } = await scratch.run([...Object.keys(files), '--max-warnings', '0'])
  expect([code, scratch.sent()]).toEqual([0, ['a.ts']])
  for (const reason of ['credentials', 'minified', 'lock', 'binary', '2 MB', 'disabled']) {
    expect(stderr).toContain(reason)
  }
})

test('a named file is linted in any language, and a mistyped one is exit 2', async () => {
  const scratch = await linted({ 'app.py': SLEEP, 'app/(shop)/pay.ts': SLEEP })
  expect((await scratch.lint(['app.py', 'app\\(shop)\\pay.ts'])).findings).toEqual([
    'app.py:1:1 no-sleep',
    'app/(shop)/pay.ts:1:1 no-sleep',
  ])
  expect(await scratch.run(['ap.py'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('ap.py  There is no such file'),
  })
  expect((await scratch.run(['ap.py', '--no-error-on-unmatched-pattern'])).code).toBe(0)
})

test('directives work in comments, and not in strings or under --no-inline-config', async () => {
  const scratch = await linted(
    {
      'a.tsx': 'const a = <p>\n{/* gptlint-disable-next-line no-sleep -- why */}\n{sleep(5)}</p>\n',
      'b.ts': `const b = \`\n/* gptlint-disable */\`\n${SLEEP}`,
      'c.py': `sleep(5)  # gptlint-disable-line\n${SLEEP}`,
      'd.ts': `/* gptlint no-sleep: warn */\n${SLEEP}`,
    },
    { files: ['*.{ts,tsx,py}'] },
  )
  const { messages } = await scratch.lint()
  expect(messages.map(({ file, line, severity }) => [file, line, severity])).toEqual([
    ['b.ts', 3, 2],
    ['c.py', 2, 2],
    ['d.ts', 2, 1],
  ])
  expect((await scratch.lint(['--no-inline-config'])).findings).toHaveLength(5)
})
