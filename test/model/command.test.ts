import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parseCommand } from '../../src/model/command/command-line.js'
import { identifyEndpoint, redactEndpoint } from '../../src/model/redact.js'
import { cleanEnv, project } from '../support/project.js'
import { client, kindsOf, pause } from './harness.js'

const PREAMBLE = `const fs = require('node:fs')
const prompt = fs.readFileSync(0, 'utf8')
const answer = (...findings) => console.log(JSON.stringify({ findings }))
const note = (text) => fs.appendFileSync(__dirname + '/notes', text + '\\n')
`

/** A model that is a script in a scratch project. */
function setUpProgram(script, { args = [], ...endpoint } = {}, pool = {}) {
  const home = project({ 'model.cjs': PREAMBLE + script, notes: '' })
  const command = [process.execPath, 'model.cjs', ...args]
  const readNotes = () => home.read('notes').split('\n').filter(Boolean)
  const options = { env: cleanEnv({ GIT_DIR: '.git' }), folders: [home.root], ...pool }
  return { readNotes, ...client({ command, maxRetries: 1, ...endpoint }, options) }
}

describe('a command line', () => {
  it.each([
    ['agent  -p\t--tools ""', ['agent', '-p', '--tools', '']],
    [
      `agent -c 'a="b c"' "say \\"it's\\"" my\\ file`,
      ['agent', '-c', 'a="b c"', `say "it's"`, 'my file'],
    ],
    ['"C:\\Program Files\\a.exe" \\\\host\\b', ['C:\\Program Files\\a.exe', '\\\\host\\b']],
    ['agent $HOME * | tee;', ['agent', '$HOME', '*', '|', 'tee;']],
  ])('is split with no shell: %s', (line, words) => {
    expect(parseCommand(line)).toEqual(words)
  })

  it.each([
    ['agent "a', /does not close/],
    ['  ', /names no program/],
  ])('is refused when it is broken: %j', (line, cause) => {
    expect(() => parseCommand(line)).toThrow(cause)
  })

  it('decides the cache key, and shows no key of its own', () => {
    const identify = (command) => identifyEndpoint({ command, apiBaseUrl: 'http://unused' })
    expect(identify('agent  --key first-value')).toBe(identify(['agent', '--key', 'second-value']))
    expect(identify('agent -m small')).not.toBe(identify('agent -m large'))
    expect(redactEndpoint({ command: 'a --token=first-value' }).command).toEqual([
      'a',
      '--token=[hidden]',
    ])
  })

  it('leaves the cache key of an endpoint as it was', () => {
    expect(identifyEndpoint({ apiBaseUrl: 'http://localhost:1/v1/' })).toBe(
      '["http://localhost:1/v1",null,null,true,{}]',
    )
  })
})

describe('a program as the model', () => {
  it('gets the prompt, its arguments and the marker, in an empty folder that is then removed', async () => {
    const { ask } = setUpProgram(
      `const { GPTLINT_INSIDE_MODEL_COMMAND: marker, GIT_DIR } = process.env
      answer({ prompt, marker, GIT_DIR, args: process.argv.slice(2), files: fs.readdirSync('.') }, process.cwd())`,
      { args: ['--model={model}', '$(a) & b'] },
    )
    const { value, usage } = await ask('é', 'gpt-6-luna')
    expect(value[0]).toEqual({
      prompt: 'Answer in JSON: {"findings":[]}\n\né\n',
      marker: '1',
      args: ['--model=gpt-6-luna', '$(a) & b'],
      files: [],
    })
    expect(fs.existsSync(value[1])).toBe(false)
    expect(usage).toMatchObject({ requests: 1, cost: null })
  })

  it.each([
    [
      'fails after an answer',
      `answer(); console.error('Not signed in'); process.exit(3)`,
      /code 3.*Not signed in/,
    ],
    ['only echoes the prompt', 'console.log(prompt)', /printed no answer/],
    ['prints prose', `console.log('All fine.')`, /command .* no valid answer \(All fine/],
    [
      'wraps an answer in an error',
      `console.log(JSON.stringify({ type: 'result', is_error: true, result: '{"findings":[]}' }))`,
      /no valid answer/,
    ],
    [
      'prints without end',
      `const more = () => process.stdout.write('a'.repeat(1e5), more); more()`,
      /8 MB/,
    ],
  ])('is retried, and never counts as clean, when it %s', async (_, script, words) => {
    const { ask } = setUpProgram(script)
    expect(await ask()).toMatchObject({
      kind: 'failed',
      message: expect.stringMatching(words),
      usage: { requests: 2 },
    })
  })

  it.each([
    { type: 'result', is_error: false, result: 'Here:\n{"findings":[1]}' },
    { type: 'result', result: 'Done.', structured_output: { findings: [1] } },
    { response: '{"findings":[1]}', stats: { models: {} } },
  ])("may wrap its answer in an agent's JSON: %j", async (envelope) => {
    const { ask } = setUpProgram(`console.log(JSON.stringify(${JSON.stringify(envelope)}))`)
    expect((await ask()).value).toEqual([1])
  })

  it('stops the run when it is missing, has no credit, or would be nested', async () => {
    const spent = setUpProgram(`console.log('Credit balance is too low'); process.exit(1)`)
    const nested = setUpProgram('answer()', {}, { env: { GPTLINT_INSIDE_MODEL_COMMAND: '1' } })
    const missing = client({ command: './no-such-program' })
    expect(await Promise.all([spent.ask(), nested.ask(), missing.ask()])).toMatchObject(
      [/Credit balance/, /hooks/, /no-such-program cannot be started/].map((words) => ({
        kind: 'endpoint',
        message: expect.stringMatching(words),
      })),
    )
  })

  it('keeps to the concurrency and the budget', async () => {
    const script = `note('start'); setTimeout(() => (note('end'), answer()), 50)`
    const { askMany, readNotes } = setUpProgram(script, {}, { concurrency: 1, maxTokens: 900 })
    expect(kindsOf(await askMany(8))).toEqual(['answered', 'budget'])
    expect(readNotes().join(' ')).toMatch(/^(?:start end ?)+$/)
  })

  const WITH_HELPER = `const helper = require('node:child_process').spawn(process.execPath,
    ['-e', 'setTimeout(() => {}, 60000)'], { stdio: 'inherit' })\n`

  it('is killed with its helpers on an interruption', async () => {
    const interrupt = new AbortController()
    const script = `${WITH_HELPER} process.on('SIGTERM', () => {}); note(helper.pid)`
    const { ask, readNotes } = setUpProgram(script, {}, { signal: interrupt.signal })
    const outcome = ask()
    while (readNotes().length === 0) await pause(20)
    interrupt.abort()
    expect((await outcome).kind).toBe('interrupted')
    const isRunning = () => {
      try {
        process.kill(Number(readNotes()[0]), 0)
        // In a container without an init process, a killed orphan stays listed as a zombie.
        return !/\) Z/.test(fs.readFileSync(`/proc/${readNotes()[0]}/stat`, 'utf8'))
      } catch (error) {
        return error.code === 'ENOENT' && process.platform !== 'linux'
      }
    }
    await expect.poll(isRunning, { timeout: 10_000 }).toBe(false)
  })

  it('times out, but is not waited for once it has ended', async () => {
    const stuck = setUpProgram('setInterval(() => {}, 1000)', { timeout: 300, maxRetries: 0 })
    expect((await stuck.ask()).message).toMatch(/timed out/)
    expect((await setUpProgram(`${WITH_HELPER} helper.unref(); answer()`).ask()).kind).toBe(
      'answered',
    )
  })
})

it('lints with --model-command and no key, and then from the cache', async () => {
  const app = project({
    '.gptlint/no-wait.md': '# Do not wait in a handler\n\nReport each call of `wait`.\n',
    'src/a.ts': 'await wait(5)\n',
    'tools/model.cjs': `${PREAMBLE} note('asked')
      if (prompt.includes('"verdicts"')) console.log('{"verdicts":[{"id":1,"reason":"It waits.","violation":true}]}')
      else answer({ rule: 'no-wait', file: 'src/a.ts', line: 1, quote: 'wait(5)', reason: 'It waits.' })`,
  })
  const args = ['src', '-r', 'no-wait', '--model-command', `"${process.execPath}" tools/model.cjs`]
  expect((await app.lint(args)).findings).toEqual(['src/a.ts:1:7 no-wait'])
  const notes = app.read('tools/notes')
  expect((await app.lint(args)).findings).toEqual(['src/a.ts:1:7 no-wait'])
  expect(app.read('tools/notes')).toBe(notes)
})
