import { describe, expect, it, vi, onTestFinished } from 'vitest'
import { parseAddress } from '../../src/model/providers/address.js'
import { buildBody, createDialect } from '../../src/model/providers/dialect.js'
import { serve } from '../support/judge.js'
import {
  CLEAN,
  client,
  error,
  finished,
  kindsOf,
  pause,
  question,
  setUp,
  SHAPE,
} from './harness.js'

const formatOf = (body) => body.response_format?.type ?? 'text'

describe('a request', () => {
  it('holds only the model, the messages, a strict schema and one cap', async () => {
    const { ask, requests } = await setUp(() => ({ findings: ['a'] }))
    expect(await ask()).toMatchObject({ kind: 'answered', value: ['a'], usage: { requests: 1 } })
    expect(requests[0].url).toBe('/v1/chat/completions')
    expect(requests[0].headers.authorization).toBe('Bearer test-key')
    expect(requests[0].body).toEqual({
      ...question(),
      max_tokens: 8192,
      response_format: {
        type: 'json_schema',
        json_schema: { name: 'findings', strict: true, schema: SHAPE.schema },
      },
    })
  })

  it('carries the options that were set', async () => {
    const { ask, requests } = await setUp(() => CLEAN, {
      temperature: 0,
      reasoningEffort: 'low',
      serviceTier: 'flex',
      apiOrganizationId: 'org-1',
      headers: { 'X-Team': 'lint' },
      extraBody: { top_k: 3, stream: true, max_completion_tokens: 900 },
      modelSupportsJsonResponseFormat: false,
    })
    await ask()
    expect(requests[0].headers).toMatchObject({ 'x-team': 'lint', 'openai-organization': 'org-1' })
    expect(requests[0].body).toEqual({
      ...question(),
      temperature: 0,
      reasoning_effort: 'low',
      service_tier: 'flex',
      top_k: 3,
      max_completion_tokens: 900,
    })
  })

  it.each([
    ['/', '/v1/chat/completions'],
    ['/chat/completions', '/v1/chat/completions'],
    ['/?api-version=2026-01-01', '/v1/chat/completions?api-version=2026-01-01'],
  ])('reaches a base URL that ends in %s, with no key', async (ending, path) => {
    const { url, requests } = await serve(() => CLEAN)
    expect((await client({ apiBaseUrl: url + ending }).ask()).kind).toBe('answered')
    expect(requests[0].url).toBe(path)
  })

  it('takes nothing from the OPENAI_ variables that the SDK reads', async () => {
    onTestFinished(() => vi.unstubAllEnvs())
    for (const name of ['API_KEY', 'ADMIN_KEY', 'ORG_ID', 'PROJECT_ID']) {
      vi.stubEnv(`OPENAI_${name}`, 'leaked')
    }
    vi.stubEnv('OPENAI_CUSTOM_HEADERS', 'Authorization: leaked\nX-Other: leaked')
    vi.stubEnv('OPENAI_LOG', 'debug')
    const logs = ['log', 'info', 'debug'].map((level) => vi.spyOn(console, level))
    const { ask, requests } = await setUp(() => CLEAN, { apiKey: undefined })
    await ask()
    expect(JSON.stringify(requests[0].headers)).not.toContain('leaked')
    expect(logs.flatMap((log) => log.mock.calls)).toEqual([])
  })

  it('asks for free text without a format, and leaves thoughts out', async () => {
    const { model, requests } = await setUp(() => '<think>Hm.</think>\nHello')
    expect(await model.chat(question())).toMatchObject({ kind: 'answered', value: 'Hello' })
    expect(formatOf(requests[0].body)).toBe('text')
  })
})

describe('a known host', () => {
  const bodyAt = (apiBaseUrl, model) => {
    const dialect = createDialect({}, parseAddress({ apiBaseUrl }).provider, model)
    return buildBody(dialect, question('a', model), undefined, 100)
  }

  it('gets max_completion_tokens if it is OpenAI or Azure, else max_tokens', () => {
    expect(bodyAt(undefined, 'gpt-4o')).toEqual({
      ...question('a', 'gpt-4o'),
      max_completion_tokens: 100,
    })
    expect(bodyAt('https://a.openai.azure.com/openai/v1/', 'x').max_completion_tokens).toBe(100)
    expect(bodyAt('https://api.deepseek.com', 'x').max_tokens).toBe(100)
  })

  it('caches the instructions alone where OpenAI charges for cache writes', () => {
    const { prompt_cache_options, messages } = bodyAt(undefined, 'gpt-6-luna')
    expect(prompt_cache_options).toEqual({ mode: 'explicit' })
    expect(messages[0].content[0].prompt_cache_breakpoint).toEqual({ mode: 'explicit' })
    expect(messages[1].content).toBe('a')
  })

  it('is told not to compress the prompt if it is OpenRouter', () => {
    expect(bodyAt('https://openrouter.ai/api/v1', 'x').plugins).toEqual([
      { id: 'context-compression', enabled: false },
    ])
  })
})

describe('a dialect', () => {
  const has = (field) => (body) => field in body
  const schema = (body) => formatOf(body) === 'json_schema'
  const anyFormat = has('response_format')

  // prettier-ignore
  it.each([
    ['OpenAI', 2, 'json_schema', [
      [has('max_tokens'), 400, error("Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead.", { code: 'unsupported_parameter', param: 'max_tokens' })],
      [has('temperature'), 400, error("'temperature' does not support 0 with this model.", { code: 'unsupported_value' })]]],
    ['Azure', 2, 'json_object', [
      [schema, 400, error('response_format value as json_schema is enabled only for later api versions')],
      [has('reasoning_effort'), 400, error('Unrecognized request argument supplied: reasoning_effort')]]],
    ['Anthropic', 1, 'json_schema', [[has('temperature'), 400, error('`temperature` is deprecated for this model.')]]],
    ['Gemini', 1, 'json_schema', [[has('store'), 400, [error('Invalid JSON payload received. Unknown name "store"', { code: 400, status: 'INVALID_ARGUMENT' })]]]],
    ['OpenRouter', 1, 'json_object', [[schema, 200, error('Provider returned error', { code: 400, metadata: { raw: 'json_schema is not supported' } })]]],
    ['OpenRouter routing', 2, 'text', [[anyFormat, 404, error('No endpoints found that can handle the requested parameters.')]]],
    ['Groq', 2, 'json_object', [
      [has('store'), 400, error("property 'store' is unsupported")],
      [schema, 400, error('This model does not support response format `json_schema`.')]]],
    ['DeepSeek', 1, 'json_object', [[schema, 422, error('This response_format type is unavailable now')]]],
    ['Ollama', 1, 'json_schema', [[has('reasoning_effort'), 400, error('"small" does not support thinking', { code: null })]]],
    ['vLLM', 1, 'json_schema', [[(body) => body.messages[0].role === 'system', 400, { object: 'error', message: 'System role not supported', code: 400 }]]],
    ['llama-cpp-python', 1, 'json_object', [[schema, 500, error("1 validation error: ('body', 'response_format', 'type')")]]],
    ['LM Studio', 2, 'text', [[anyFormat, 400, { error: "'response_format.type' must be 'text'" }]]],
    ['a server with a low cap', 1, 'json_schema', [[(body) => body.max_tokens > 4096, 400, error('max_tokens is too large: 8192. This model supports at most 4096 completion tokens.')]]],
    ['a server that gives no reason', 2, 'text', [[anyFormat, 400, 'Bad Request']]],
  ])('is learnt once from %s, however many requests start together', async (_, rejections, format, refusals) => {
    const { askMany, requests } = await setUp(
      (request) => {
        const refusal = refusals.find(([applies]) => applies(request.body))
        return refusal ? request.reply(refusal[1], refusal[2]) : CLEAN
      },
      { temperature: 0, reasoningEffort: 'low', extraBody: { store: false } },
    )
    expect(kindsOf(await askMany(40))).toEqual(['answered'])
    expect(requests).toHaveLength(40 + rejections)
    expect(formatOf(requests.at(-1).body)).toBe(format)
    expect(requests.at(-1).prompt).toContain('Answer in JSON')
  })

  it('steps down only once when many slow rejections arrive together', async () => {
    const { askMany, requests } = await setUp(async (request) => {
      if (!schema(request.body)) return CLEAN
      while (requests.length < 10) await pause(10)
      return request.reply(400, error('json_schema is not supported'))
    })
    expect(kindsOf(await askMany(10))).toEqual(['answered'])
    expect(requests.slice(10).map(({ body }) => formatOf(body))).toEqual(
      Array(10).fill('json_object'),
    )
  })

  it('is kept apart for each model', async () => {
    const { ask, requests } = await setUp((request) =>
      request.body.model === 'old' && schema(request.body)
        ? request.reply(400, error('no json_schema'))
        : CLEAN,
    )
    await ask('a', 'old')
    await ask('a', 'new')
    expect(requests.map(({ body }) => formatOf(body))).toEqual([
      'json_schema',
      'json_object',
      'json_schema',
    ])
  })

  it('is not changed by one request that is rejected for its own sake', async () => {
    const { askMany, requests } = await setUp((request) =>
      request.prompt.includes('item 0.') ? request.reply(400, error('No.')) : CLEAN,
    )
    const [first, ...rest] = await askMany(5)
    expect([first.kind, kindsOf(rest)]).toEqual(['failed', ['answered']])
    expect(formatOf(requests.at(-1).body)).toBe('json_schema')
  })

  it('does not make a healthy pool wait for the first answer', async () => {
    const { askMany, requests } = await setUp(async () => {
      while (requests.length < 24) await pause(10)
      return CLEAN
    })
    expect(kindsOf(await askMany(24))).toEqual(['answered'])
  })
})

describe('a completion', () => {
  it.each([
    [
      'in parts',
      {
        content: [
          { type: 'thinking', text: '{}' },
          { type: 'text', text: '{"findings":["a"]}' },
        ],
      },
    ],
    ['filed under reasoning', { content: '', reasoning_content: '{"findings":["a"]}' }],
    ['beside reasoning', { content: '{"findings":["a"]}', reasoning: '{"findings":[]}' }],
    [
      'in thoughts, a fence and prose',
      { content: '<think>{"findings":[]}</think>So:\n```json\n{"findings":["a"]}\n```' },
    ],
  ])('is read when the answer is %s', async (_, message) => {
    const { ask } = await setUp((request) => request.reply(200, finished('stop', message)))
    expect(await ask()).toMatchObject({ kind: 'answered', value: ['a'] })
  })
})
