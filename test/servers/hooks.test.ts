import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { project } from '../support/project.js'
import { config, PAY } from '../support/rules.js'
import { createRepository, createSample, NOISY_CONFIG, refuseKey } from './sample.js'

async function callHook(app, agent, payload, { args = [], ...options } = {}) {
  const input =
    typeof payload === 'string' ? payload : JSON.stringify({ cwd: app.root, ...payload })
  const { code, stdout, stderr } = await app.run(['--agent-hook', agent, ...args], {
    input,
    ...options,
  })
  expect(code, stderr).toBe(0)
  return { answer: JSON.parse(stdout), stderr }
}
const getAnswer = async (...args) => (await callHook(...args)).answer

const STOP = { hook_event_name: 'Stop', session_id: 'one', stop_hook_active: false }
const createEdit = (file_path) => ({
  hook_event_name: 'PostToolUse',
  tool_name: 'Edit',
  tool_input: { file_path },
})
const PATCH =
  '*** Begin Patch\n*** Delete File: gone.ts\n*** Add File: src/ui.ts\n+alert(1)\n*** End Patch'
const FINDING = expect.stringMatching(
  /src\/ui\.ts:1:1 error \[no-alert\][^]*blocks the page[^]*toast\('Saved'\)/,
)
const nest = (hookEventName) => ({
  hookSpecificOutput: { hookEventName, additionalContext: FINDING },
})
const BLOCK = { decision: 'block', reason: FINDING }

const PROTOCOLS = {
  claude: (app) => [
    [createEdit(app.at('src/ui.ts')), nest('PostToolUse')],
    [STOP, BLOCK],
  ],
  codex: () => [
    [
      { hook_event_name: 'PostToolUse', tool_name: 'apply_patch', tool_input: { command: PATCH } },
      nest('PostToolUse'),
    ],
    [STOP, BLOCK],
  ],
  gemini: () => [
    [
      {
        hook_event_name: 'AfterTool',
        tool_name: 'replace',
        tool_input: { file_path: 'src/ui.ts' },
      },
      nest('AfterTool'),
    ],
    [{ ...STOP, hook_event_name: 'AfterAgent' }, BLOCK],
  ],
  copilot: () => [
    [{ toolName: 'create', toolArgs: '{"path":"src/ui.ts"}' }, { additionalContext: FINDING }],
    [{ toolName: 'apply_patch', toolArgs: PATCH }, { additionalContext: FINDING }],
    [{ sessionId: 'one', stopReason: 'end_turn' }, BLOCK],
  ],
  cursor(app) {
    const toInput = (fields) =>
      `\uFEFF${JSON.stringify({ cwd: '', workspace_roots: [app.root], ...fields })}`
    const stop = { hook_event_name: 'stop', conversation_id: 'one', loop_count: 0 }
    return [
      [
        toInput({ ...createEdit(app.at('src/ui.ts')), hook_event_name: 'postToolUse' }),
        { additional_context: FINDING },
      ],
      [toInput({ ...stop, status: 'aborted' }), {}],
      [toInput({ ...stop, status: 'completed' }), { followup_message: FINDING }],
    ]
  },
}

test.each(Object.keys(PROTOCOLS))(
  '%s is answered in its own protocol, and in nothing else',
  async (agent) => {
    const app = (await createRepository(NOISY_CONFIG)).write({ 'src/ui.ts': 'alert(1)\n' })
    for (const [payload, answer] of PROTOCOLS[agent](app)) {
      expect(await getAnswer(app, agent, payload)).toEqual(answer)
    }
  },
)

describe('after an edit', () => {
  test('old findings stay unsaid, cached verdicts count, and no request is sent', async () => {
    const app = await createRepository({ 'a.ts': "alert('old')\n" })
    app.write({ 'a.ts': `alert('old')\n\n${PAY}` })
    expect(await getAnswer(app, 'claude', createEdit('a.ts'))).toEqual({})
    expect(app.server.requests).toEqual([])
    await app.lint(['--since', 'HEAD'])
    const { additionalContext } = (await getAnswer(app, 'claude', createEdit('a.ts')))
      .hookSpecificOutput
    expect(additionalContext).toContain('a.ts:5:10 error [no-charge]')
    expect(additionalContext).not.toContain('no-alert')
  })

  test('a file outside the project, or one that was only read, is passed over', async () => {
    const app = await createSample({ 'a.ts': 'alert(1)\n' })
    const other = await createSample({ 'b.ts': 'alert(1)\n' })
    expect(await getAnswer(app, 'claude', createEdit(other.at('b.ts')))).toEqual({})
    expect(await getAnswer(app, 'claude', { ...createEdit('a.ts'), tool_name: 'Read' })).toEqual({})
    expect(await getAnswer(app, 'claude', createEdit('a.ts'))).toHaveProperty('hookSpecificOutput')
  })
})

describe('before a stop', () => {
  test('the whole project counts from a subfolder, but not its old findings', async () => {
    const app = await createRepository({ 'old.ts': 'alert(1)\n', 'docs/a.txt': '' })
    app.write({ 'src/pay.ts': PAY })
    const { reason } = await getAnswer(
      app,
      'claude',
      { ...STOP, cwd: app.at('docs') },
      { cwd: 'docs' },
    )
    expect(reason).toContain('src/pay.ts:3:10 error [no-charge]')
    expect(reason).not.toContain('old.ts')
  })

  test("of a window's folders, only those that use gptlint are linted", async () => {
    const app = (await createRepository()).write({ 'a.ts': 'alert(1)\n' })
    const stop = { hook_event_name: 'stop', workspace_roots: [project().root, app.root] }
    const { answer, stderr } = await callHook(app, 'cursor', stop)
    expect([answer, stderr]).toEqual([
      { followup_message: expect.stringContaining('a.ts:1:1') },
      '',
    ])
  })

  test('an agent is sent back while it gets on, and let go when it does not', async () => {
    const app = await createRepository()
    const stop = (text, stop_hook_active) =>
      getAnswer(app.write({ 'a.ts': text }), 'codex', { ...STOP, stop_hook_active })
    expect((await stop('alert(1)\nalert(2)\n', false)).reason).toContain('2 errors')
    expect((await stop('alert(2)\n', true)).reason).toContain('1 error')
    expect(await stop('\nalert(2)\n', true)).toEqual({
      systemMessage: expect.stringContaining('1 error left'),
    })
    expect(await stop('alert(3)\n', true)).not.toHaveProperty('decision')
    expect(await stop('alert(3)\n', false)).toHaveProperty('decision', 'block')
  })

  test('a retry whose count is lost is let go, and one after a clean stop is not', async () => {
    const app = await createRepository()
    const retry = { ...STOP, stop_hook_active: true }
    await getAnswer(app, 'codex', STOP)
    app.write({ 'a.ts': 'alert(1)\n' })
    expect(await getAnswer(app, 'codex', retry)).toHaveProperty('decision', 'block')
    fs.rmSync(app.at('node_modules'), { recursive: true })
    expect(await getAnswer(app.write({ 'a.ts': 'alert(2)\n' }), 'codex', retry)).toEqual({
      systemMessage: expect.stringContaining('1 error left'),
    })
  })

  test('an input that names no event is known by its fields', async () => {
    const app = (await createRepository()).write({ 'src/ui.ts': 'alert(1)\n' })
    const tool_input = { file_path: 'src/ui.ts', path: 'src/ui.ts/no-folder.ts' }
    expect(await getAnswer(app, 'claude', { tool_input })).toEqual(nest('PostToolUse'))
    expect(await getAnswer(app, 'cursor', { loop_count: 0 })).toEqual({ followup_message: FINDING })
  })

  test('an agent with no guard, whose errors keep changing, is let go too', async () => {
    const app = await createRepository()
    const decisions = []
    for (const turn of [1, 2, 3, 4]) {
      app.write({ 'a.ts': `alert(${turn})\n` })
      decisions.push((await getAnswer(app, 'copilot', { stopReason: 'end_turn' })).decision)
    }
    expect(decisions).toEqual(['block', 'block', 'block', undefined])
  })

  test("with nowhere to keep a count, only the agent's own guard allows a block", async () => {
    const app = (await createRepository()).write({ 'a.ts': 'alert(1)\n', node_modules: '' })
    expect(await getAnswer(app, 'claude', STOP)).toHaveProperty('decision', 'block')
    expect(await getAnswer(app, 'copilot', { stopReason: 'end_turn' })).toEqual({})
  })

  test('many findings and a long rule fit the limit, with every rule and the example', async () => {
    const app = await createRepository()
    const noAlert = app.read('.gptlint/no-alert.md').replace('An alert', '警告です。'.repeat(3000))
    app.write({ 'a.ts': "alert('é')\n".repeat(400), 'z.ts': PAY, '.gptlint/no-alert.md': noAlert })
    const { reason } = await getAnswer(app, 'codex', STOP)
    expect(Buffer.byteLength(reason)).toBeLessThan(10_000)
    expect(reason).toMatch(
      /401 errors[^]*z\.ts:3:10[^]*more findings[^]*toast\('Saved'\)[^]*## no-charge/,
    )
  })

  test('an agent that serves as the model starts no run', async () => {
    const app = (await createRepository()).write({ 'a.ts': 'alert(1)\n' })
    expect(
      await getAnswer(app, 'claude', STOP, { env: { GPTLINT_INSIDE_MODEL_COMMAND: '1' } }),
    ).toEqual({})
  })
})

test.each([
  ['a refused key', () => {}, {}, /OPENAI_API_KEY|key/],
  ['a broken config', (app) => app.write(config('{')), {}, /gptlint\.config\.mjs/],
  ['a config that ends the process', (app) => app.write(config('process.exit(2)')), {}, /ended/],
  ['no repository', (app) => fs.rmSync(app.at('.git'), { recursive: true }), {}, /git init/],
  ['a wrong flag', () => {}, { args: ['--ofline'] }, /--ofline/],
  ['input that is no JSON', () => {}, { input: '{"hook_' }, /no JSON object/],
])(
  'with %s, the agent may stop and the user hears that work is unchecked',
  async (_, damage, options, cause) => {
    const app = (await createRepository({}, { script: refuseKey })).write({ 'pay.ts': PAY })
    damage(app)
    const { answer, stderr } = await callHook(app, 'claude', STOP, options)
    expect(answer).toEqual({ systemMessage: expect.stringMatching(cause) })
    expect(answer.systemMessage).toContain('unchecked')
    expect(stderr).toContain('unchecked')
  },
)
