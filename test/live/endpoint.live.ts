// These check the conversation with a real server. They say nothing of a model's judgement.
import { describe, expect, it } from 'vitest'
import { client } from '../model/harness.js'
import { project } from '../support/project.js'

const {
  GPTLINT_LIVE_BASE_URL: apiBaseUrl,
  GPTLINT_LIVE_API_KEY: apiKey,
  GPTLINT_LIVE_MODEL: name,
  GPTLINT_LIVE_WINDOW: window,
  GPTLINT_LIVE_MAX_OUTPUT: maxOutput,
} = process.env
// There is no default: these tests send requests, and may cost money.
if (!apiBaseUrl || !name) {
  throw new Error(
    'Name the endpoint to test: set GPTLINT_LIVE_BASE_URL and GPTLINT_LIVE_MODEL, and GPTLINT_LIVE_API_KEY if it needs one. See docs/providers.md.',
  )
}
const maxOutputTokens = maxOutput ? Number(maxOutput) : undefined

const VERDICT = {
  name: 'verdict',
  schema: {
    type: 'object',
    properties: { verdict: { type: 'string', enum: ['yes', 'no'] } },
    required: ['verdict'],
    additionalProperties: false,
  },
  read: (json) => (['yes', 'no'].includes(json?.verdict) ? json.verdict : undefined),
}

const about = (code) => ({
  model: name,
  messages: [
    {
      role: 'system',
      content: 'Is this TypeScript? Answer in JSON, as {"verdict":"yes"} or {"verdict":"no"}.',
    },
    { role: 'user', content: code },
  ],
})

const functions = (count) =>
  Array.from(
    { length: count },
    (_, n) => `export function step${n}(total: number) {\n  return total + ${n}\n}\n`,
  ).join('\n')

const live = (endpoint = {}, pool = {}) =>
  client(
    { apiBaseUrl, apiKey, maxOutputTokens, ...endpoint },
    { concurrency: 8, env: process.env, ...pool },
  ).model

describe('the client', () => {
  it('gets answers in the shape that it asks for, with their usage', async () => {
    const model = live({ temperature: 0, reasoningEffort: 'low' })
    const outcomes = await Promise.all(
      [1, 2, 3].map((count) => model.ask(about(functions(count)), VERDICT)),
    )
    expect(outcomes).toMatchObject(Array(3).fill({ kind: 'answered' }))
    expect(model.usage().inputTokens).toBeGreaterThan(100)
  })

  it.runIf(window)(
    'gets every answer when the requests in flight overfill the window',
    async () => {
      // Each prompt takes some two thirds of the window, and shares no prefix with another.
      const code = (n) => `// Part ${n}\n${functions(Math.floor(window / 32))}`
      const model = live()
      const outcomes = await Promise.all(
        Array.from({ length: 8 }, (_, n) => model.ask(about(code(n)), VERDICT)),
      )
      console.log(`8 answers took ${model.usage().requests} requests`)
      expect(outcomes).toMatchObject(Array(8).fill({ kind: 'answered' }))
    },
  )

  it('does not take a cut-off answer for a whole one', async () => {
    const { kind } = await live({ maxOutputTokens: 2 }).ask(about(functions(1)), VERDICT)
    expect(kind).toMatch(/too-large|failed/)
  })

  it("stays within a budget by the server's own count", async () => {
    const model = live({}, { maxTokens: 1500 })
    const outcomes = await Promise.all(
      Array.from({ length: 30 }, () => model.ask(about(functions(5)), VERDICT)),
    )
    const { inputTokens, outputTokens } = model.usage()
    expect(outcomes.map(({ kind }) => kind)).toContain('budget')
    expect(inputTokens).toBeGreaterThan(0)
    expect(inputTokens + outputTokens).toBeLessThanOrEqual(1500)
  })

  it.runIf(apiKey)('stops at a wrong key', async () => {
    const outcome = await live({ apiKey: 'not-the-key' }).ask(about('1'), VERDICT)
    expect(outcome).toMatchObject({ kind: 'endpoint', usage: { requests: 1 } })
  })

  it.runIf(window)('notices a prompt that is larger than the window', async () => {
    const outcome = await live().ask(about(functions(Math.ceil(window / 10))), VERDICT)
    expect(outcome).toMatchObject({ kind: 'too-large' })
  })
})

describe('the command', () => {
  async function lint(source) {
    const llmOptions = { model: name, weakModel: name, maxOutputTokens }
    const linted = project({
      '.gptlint/no-console.md':
        '# Do not log to the console\n\nReport each call of `console.log`.\n',
      'gptlint.config.mjs': `export default ${JSON.stringify([{ llmOptions }])}`,
      'src/a.ts': source,
    })
    const proxies = Object.entries(process.env).filter(([variable]) => /_proxy$/i.test(variable))
    const env = {
      ...Object.fromEntries(proxies),
      OPENAI_BASE_URL: apiBaseUrl,
      OPENAI_API_KEY: apiKey,
    }
    const { code, messages, fatal, stderr } = await linted.lint(
      ['-r', 'no-console', '--concurrency', '8'],
      { env },
    )
    console.log(stderr)
    expect(stderr).toMatch(/\d requests?/)
    expect(stderr).not.toMatch(/^\s+at /m)
    expect(code).toBe(fatal.length > 0 ? 2 : messages.length > 0 ? 1 : 0)
    return fatal.map(({ message }) => message).join('\n')
  }

  it('checks a file, or blames the answer and not the request', async () => {
    expect(await lint(`console.log('start')\n${functions(2)}`)).toMatch(/^$|answer|quote/)
  })

  it.runIf(window)('splits a file that is larger than the window', async () => {
    expect(await lint(functions(Math.ceil(window / 25)))).not.toMatch(/too large|silently cut/)
  })
})
