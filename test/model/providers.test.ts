import { describe, expect, it } from 'vitest'
import { EndpointMemory } from '../../src/model/memory.js'
import { openModel } from '../../src/model/open-model.js'
import { PROVIDERS } from '../../src/model/providers/providers.js'
import { CLEAN, client, codeOf, error, kindsOf, pause, setUp } from './harness.js'

const NOW = { 'retry-after-ms': '1' }

it('names a source for every row of the table', () => {
  const rows = PROVIDERS.flatMap(({ host, capField, fields = [], errors = [] }) =>
    [host, capField, ...fields, ...errors].filter(Boolean),
  )
  expect(rows.filter(({ source }) => !source)).toEqual([])
})

describe('a cap on output that is too high', () => {
  // prettier-ignore
  it.each([
    ['vLLM', 400, 3000, error('max_tokens=8192cannot be greater than max_model_len=max_total_tokens=3000.')],
    ['Groq', 400, 512, error('`max_tokens` must be less than or equal to `512`, which is less than the `context_window`')],
    ['Bedrock', 500, 5120, { detail: 'The maximum tokens you requested exceed the model limit of 5120.' }],
    ['a model of Bedrock', 400, 2048, error('Malformed input request: #/max_gen_len: 8192 is not less or equal to 2048')],
    ['a gateway', 400, 4000, error('Too many tokens: max tokens must be less than or equal to 4000')],
    ['a validator', 422, 4000, { detail: [{ loc: ['body', 'max_tokens'], msg: 'Input should be less than 4000', input: 8192 }] }],
    ['an unknown server', 400, 1024, error('Max output tokens too high. The limit is 1024.')],
  ])('is lowered at once for %s, and the prompt is kept', async (_, status, limit, body) => {
    const { ask, requests } = await setUp((request) =>
      request.body.max_tokens > limit ? request.reply(status, body) : CLEAN,
    )
    expect((await ask(codeOf(1000))).kind).toBe('answered')
    expect(requests).toHaveLength(2)
    expect(requests[1].body.response_format.type).toBe('json_schema')
  })
})

it('leaves out each field that a list of validation errors names, and no other', async () => {
  const { ask, requests } = await setUp(
    (request) => {
      const detail = ['seed', 'user']
        .filter((name) => name in request.body)
        .map((name) => ({
          type: 'extra_forbidden',
          loc: ['body', name],
          msg: 'No',
          input: 'top_p',
        }))
      return detail.length > 0 ? request.reply(422, { message: { detail } }) : CLEAN
    },
    { extraBody: { top_p: 1, seed: 1, user: 'ci' } },
  )
  expect((await ask()).kind).toBe('answered')
  expect(requests.at(-1).body).toMatchObject({ top_p: 1, response_format: { type: 'json_schema' } })
})

describe('a window that the requests in flight share', () => {
  const FULL = error('Context size has been exceeded.', { code: 500, type: 'server_error' })

  it('lowers the concurrency for the rest of the run, and uses up no retry', async () => {
    let active = 0
    const { askMany, requests } = await setUp(
      async (request) => {
        const isCrowded = ++active > 2
        await pause(20)
        active--
        return isCrowded ? request.reply(500, FULL) : CLEAN
      },
      { maxRetries: 0 },
      { concurrency: 8 },
    )
    expect(kindsOf(await askMany(40))).toEqual(['answered'])
    expect(requests.length).toBeLessThan(70)
  })

  it('calls a request too large only when it fails alone', async () => {
    const { askMany } = await setUp((request) =>
      request.prompt.includes('item 3.') ? request.reply(500, FULL) : CLEAN,
    )
    const kinds = (await askMany(5)).map(({ kind }) => kind)
    expect(kinds).toEqual(['answered', 'answered', 'answered', 'too-large', 'answered'])
  })
})

describe('a spent allowance', () => {
  const quota = (...ids) => [
    error('Quota exceeded.', {
      details: [{ violations: ids.map((quotaId) => ({ quotaId })) }, { retryDelay: '0.01s' }],
    }),
  ]

  it.each([
    [429, quota('InputTokensPerMinute', 'InputTokensPerModelPerDay'), /daily limit/],
    [400, error('You have reached your specified workspace API usage limits.'), /no quota/],
    [400, error('ExceededBudget: User=ci over budget. Spend=250.5, Budget=250'), /Budget=250/],
    [429, error('This team has exceeded its monthly spending cap.'), /no quota/],
    [429, error('Max budget limit reached.'), /no quota/],
    [429, error('Your prepaid credits are depleted.'), /no quota/],
    [429, error('Daily request limit exceeded.'), /daily limit/],
    [429, error('No deployments available - crossed budget'), /no quota/],
  ])('stops the run after one request (%i, %j)', async (status, body, words) => {
    const { askMany, requests, model } = await setUp((request) => request.reply(status, body))
    expect(kindsOf(await askMany(50))).toEqual(['endpoint'])
    expect(model.stopped()?.message).toMatch(words)
    expect(requests).toHaveLength(1)
  })

  it('is not read into the advice of a rate limit', async () => {
    const body = error('Rate limit reached. Add a card to raise your spend limit.')
    const { ask } = await setUp((request) =>
      request.number === 1 ? request.reply(429, body, NOW) : CLEAN,
    )
    expect((await ask()).kind).toBe('answered')
  })

  it('is waited out when it is that of a minute', async () => {
    const { ask } = await setUp((request) =>
      request.number === 1 ? request.reply(429, quota('RequestsPerMinute')) : CLEAN,
    )
    expect((await ask()).kind).toBe('answered')
  })
})

it.each([
  [503, 'The GPU has 11264 MiB free'],
  [429, 'Limit 30000 tokens a minute'],
  [400, 'The maximum context length is 100 tokens'],
  [400, 'top_k is limited to 128'],
  [200, 'Upstream 4711 is down'],
])('quotes a %i with its numbers, in one message for all requests', async (status, words) => {
  const { askMany } = await setUp(
    (request) => request.reply(status, error(`${words} (req_${request.number})`), NOW),
    { maxRetries: 0 },
  )
  const messages = new Set((await askMany(2)).map(({ message }) => message))
  expect([...messages]).toEqual([expect.stringContaining(words)])
})

describe('a hosted provider', () => {
  // No test here asks the model, so nothing is sent in any case.
  const open = (endpoint) => openModel(endpoint, { concurrency: 1, env: {}, modelNames: [] })
  const apiBaseUrl = 'https://api.mistral.ai/v1'

  it.each([
    {},
    { apiBaseUrl },
    { apiBaseUrl, apiKey: 'unset' },
    { apiBaseUrl, apiKey: ' ', headers: { 'x-team': 'a', authorization: 'Bearer undefined' } },
    { apiBaseUrl: 'https://team.openai.azure.com./openai/v1?api-version=1' },
  ])('is not asked without a key: %j', async (endpoint) => {
    expect((await open(endpoint)).stopped()).toMatchObject({
      kind: 'no-model',
      message: expect.stringContaining('OPENAI_API_KEY'),
    })
  })

  it.each([
    { apiBaseUrl, apiKey: 'a-key' },
    { apiBaseUrl, headers: { 'Api-Key': 'a-key' } },
    { apiBaseUrl: `${apiBaseUrl}?key=a-key` },
    { apiBaseUrl: 'https://llm.acme.invalid/v1' },
  ])('may be asked with a key in any place, as may an unknown host: %j', async (endpoint) => {
    expect((await open(endpoint)).stopped()).toBeUndefined()
  })
})

it('remembers a dialect for the next run, but not a stop', async () => {
  const memory = new EndpointMemory()
  const { url, ask, requests } = await setUp(
    (request) => {
      if (request.number === 3) return request.reply(401, error('No.'))
      const isSchema = request.body.response_format.type === 'json_schema'
      return isSchema ? request.reply(400, error('no json_schema')) : CLEAN
    },
    {},
    { memory },
  )
  expect([(await ask()).kind, (await ask()).kind]).toEqual(['answered', 'endpoint'])
  expect((await client({ apiBaseUrl: url }, { memory }).ask()).kind).toBe('answered')
  expect(requests).toHaveLength(4)
})
