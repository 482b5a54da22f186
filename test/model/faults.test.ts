import { describe, expect, it } from 'vitest'
import { completion, listen } from '../support/server.js'
import { CLEAN, client, error, finished, kindsOf, pause, setUp } from './harness.js'

const NOW = { 'retry-after-ms': '1' }
const messagesOf = (outcomes) => [...new Set(outcomes.map(({ message }) => message))]
const EMPTY = JSON.stringify(CLEAN)

const NOT_ANSWERS = {
  'an error in a 200': (request) => request.reply(200, error('Upstream failed', { code: 502 })),
  'an error beside choices': (request) => request.reply(200, completion(CLEAN, error('Failed'))),
  'HTML in a 200': (request) => request.reply(200, '<html>Sign in</html>'),
  'white space in a 200': (request) => request.reply(200, '\n\n'),
  'no choices': (request) => request.reply(200, { choices: [] }),
  'no message': (request) => request.reply(200, finished('stop')),
  'an empty object': () => ({}),
  'an empty answer': () => '',
  prose: () => 'I found no problems.',
  'half an answer': () => '{"findings":["a",',
  'an answer that hit the cap': (request) =>
    request.reply(200, finished('length', { content: EMPTY })),
  'an answer that was broken off': (request) =>
    request.reply(200, finished('error', { content: EMPTY })),
  'the shape inside reasoning': (request) =>
    request.reply(200, finished('stop', { content: null, reasoning: `Say:\n${EMPTY}` })),
  'a 500': (request) => request.reply(500, completion(CLEAN)),
  'a 429': (request) =>
    request.reply(429, error('You exceeded your current quota. Please retry in 0.01s.')),
  "Groq's failed generation": (request) =>
    request.reply(400, error('Failed', { code: 'json_validate_failed' })),
  'a cut connection': ({ response }) => void response.destroy(),
  'a cut body': ({ response }) => void response.write('{"choices":', () => response.destroy()),
  'a body without end': (request) =>
    request.reply(200, ' '.repeat(9 * 2 ** 20) + JSON.stringify(completion(CLEAN))),
}

describe('passing trouble', () => {
  it.each(Object.entries(NOT_ANSWERS))(
    'is retried, and never counts as clean: %s',
    async (_, fault) => {
      const { ask, requests } = await setUp(
        (request) => (request.number === 4 ? { findings: ['a'] } : fault(request)),
        { maxRetries: 1 },
      )
      expect((await ask()).kind).toMatch(/failed|too-large/)
      expect(requests).toHaveLength(2)
      expect(await ask()).toMatchObject({ kind: 'answered', value: ['a'], usage: { requests: 2 } })
    },
  )

  it.each([
    ['before the headers', () => undefined],
    ['in the body', ({ response }) => void response.write('{"choices":')],
  ])('includes a stall %s', async (_, stall) => {
    const { ask } = await setUp((request) => (request.number === 1 ? stall(request) : CLEAN), {
      timeout: 1000,
    })
    expect((await ask()).kind).toBe('answered')
  })

  it('blames a stalled body on the connection, which a longer timeout would not mend', async () => {
    const { ask } = await setUp(({ response }) => void response.write('{'), { maxRetries: 0 })
    expect((await ask()).message).toMatch(/connection .* kept breaking/)
  })

  it('holds the whole pool back for retry-after', async () => {
    const times = []
    const { askMany } = await setUp((request) => {
      times.push(performance.now())
      return request.number === 1
        ? request.reply(429, error('Slow down'), { 'retry-after': '1' })
        : CLEAN
    })
    expect(kindsOf(await askMany(5))).toEqual(['answered'])
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(990)
  })

  it.each([429, 503])('does not wait an hour because a %i says so', async (status) => {
    const { ask } = await setUp((request) =>
      request.number === 1
        ? request.reply(status, error('Later'), { 'retry-after': '3600' })
        : CLEAN,
    )
    expect((await ask()).kind).toBe('answered')
  })

  it('slows the pool under a rate limit, and recovers when it lifts', async () => {
    const seen = { allowed: 2, active: 0, peak: 0, refused: 0 }
    const { askMany } = await setUp(
      async (request) => {
        if (seen.active >= seen.allowed) {
          seen.refused++
          return request.reply(429, error('Rate limit reached'), NOW)
        }
        seen.peak = Math.max(seen.peak, ++seen.active)
        await pause(seen.allowed === 2 ? 30 : 200)
        seen.active--
        return CLEAN
      },
      {},
      { concurrency: 8 },
    )
    expect(kindsOf(await askMany(40))).toEqual(['answered'])
    expect(seen.refused).toBeLessThan(30)
    seen.allowed = Infinity
    await askMany(60)
    expect(seen.peak).toBe(8)
  })

  it('gives up on an answer that stays invalid, in the same words each time', async () => {
    const { askMany, requests } = await setUp(({ number }) => `No ${number}`)
    const outcomes = await askMany(2)
    expect(kindsOf(outcomes)).toEqual(['failed'])
    expect(messagesOf(outcomes)).toEqual([expect.stringContaining('--debug-model')])
    expect(requests).toHaveLength(14)
  })

  it.each([1, 24])(
    'lets no request that always fails stop the others, at concurrency %i',
    async (concurrency) => {
      const { askMany, model } = await setUp(
        (request) =>
          /item [012]\./.test(request.prompt) ? request.reply(500, error('Boom'), NOW) : CLEAN,
        {},
        { concurrency },
      )
      const outcomes = await askMany(20)
      expect([kindsOf(outcomes.slice(0, 3)), kindsOf(outcomes.slice(3))]).toEqual([
        ['failed'],
        ['answered'],
      ])
      expect(model.stopped()).toBeUndefined()
    },
  )
})

describe('a refusal', () => {
  it.each([
    [200, finished('stop', { content: EMPTY, refusal: 'No.' })],
    [200, finished('content_filter: PROHIBITED_CONTENT')],
    [400, error('Filtered', { code: 'content_filter' })],
    [403, error('Your input was flagged by moderation')],
  ])('fails its own request alone, with no retry (%i, %j)', async (status, body) => {
    const { ask, requests, model } = await setUp((request) => request.reply(status, body))
    expect(await ask()).toMatchObject({
      kind: 'failed',
      message: expect.stringContaining('declined'),
    })
    expect([requests.length, model.stopped()]).toEqual([1, undefined])
  })
})

describe('lasting trouble', () => {
  // prettier-ignore
  it.each([
    [401, error('Incorrect API key provided'), /rejected the API key.*OPENAI_API_KEY/],
    [400, [error('API key not valid. Please pass a valid API key.', { code: 400 })], /rejected the API key/],
    [200, error('No auth credentials found', { code: 401 }), /rejected the API key/],
    [403, '<html>Forbidden</html>', /denied access/],
    [429, error('Quota', { type: 'insufficient_quota', code: 'credit_balance_exhausted' }), /no quota.*billing/],
    [429, [error('Quota exceeded for metric: requests, limit: 0')], /no quota/],
    [429, error('Rate limit reached on tokens per day. Please try again in 9m38.016s.'), /daily limit/],
    [402, error('Insufficient Balance'), /no quota/],
    [400, error('Your credit balance is too low'), /no quota/],
    [404, error('The model `x` does not exist', { code: 'model_not_found' }), /model gpt-6-luna.*--model/],
    [400, error('Model Not Exist'), /does not serve the model/],
    [400, error('x is not a valid model ID'), /does not serve the model/],
    [404, '404 page not found', /ends in \/v1/],
    [200, { error: 'Unexpected endpoint or method.' }, /ends in \/v1/],
    [308, '', /redirects/],
  ])('stops the run after one request, with one message (%i, %j)', async (status, body, remedy) => {
    const { askMany, requests, model } = await setUp((request) => request.reply(status, body))
    const outcomes = await askMany(200)
    expect(kindsOf(outcomes)).toEqual(['endpoint'])
    expect(messagesOf(outcomes)).toEqual([expect.stringMatching(remedy)])
    expect(model.stopped()?.message).toMatch(remedy)
    expect(requests).toHaveLength(1)
  })

  it.each([
    [{ apiBaseUrl: 'localhost:11434' }, /not an http or https URL/],
    [{ apiKey: 'two\nlines' }, /The API key holds a character/],
    [{ headers: { 'x-a': 'wide \u2026' } }, /llmOptions.headers/],
  ])('includes options that cannot be sent (%j)', async (endpoint, remedy) => {
    const { ask, requests } = await setUp(() => CLEAN, endpoint)
    expect(await ask()).toMatchObject({ kind: 'endpoint', message: expect.stringMatching(remedy) })
    expect(requests).toEqual([])
  })

  it('includes https to a server that speaks http', async () => {
    const { url } = await setUp(() => CLEAN)
    const { message } = await client({ apiBaseUrl: url.replace('http', 'https') }).ask()
    expect(message).toContain('http against https')
  })

  it('includes a model that never gives a valid answer', async () => {
    const { askMany, requests, model } = await setUp(() => 'No.', { maxRetries: 1 })
    expect(messagesOf(await askMany(1000))).toHaveLength(1)
    expect(model.stopped()?.kind).toBe('endpoint')
    expect(requests.length).toBeLessThan(150)
  })
})

describe('an endpoint that is down', () => {
  it('stops the run when it refuses connections', async () => {
    const server = await listen(() => CLEAN)
    await server.close()
    const outcomes = await client({ apiBaseUrl: server.url }).askMany(5000)
    expect(kindsOf(outcomes)).toEqual(['endpoint'])
    expect(messagesOf(outcomes)).toEqual([expect.stringMatching(/Cannot reach .*ECONNREFUSED/)])
  })

  it.each([
    [503, 0, 24],
    [503, 30, 1],
    [429, 0, 24],
  ])(
    'stops the run when it gives only %i after %i answers, at concurrency %i',
    async (status, good, concurrency) => {
      const { askMany, requests } = await setUp(
        (request) => (request.number <= good ? CLEAN : request.reply(status, error('Down'), NOW)),
        {},
        { concurrency },
      )
      expect((await askMany(5000)).at(-1).kind).toBe('endpoint')
      expect(requests.length).toBeLessThan(400)
    },
  )

  it('is told from a slow model that turns the other requests away', async () => {
    const failures = []
    const { ask, model } = await setUp(async (request) => {
      if (request.number > 1) return request.reply(503, error('Busy'), NOW)
      while (failures.length < 10) await pause(10)
      return CLEAN
    })
    const slow = ask()
    await pause(2500)
    for (let count = 0; count < 10; count++) ask().then((outcome) => failures.push(outcome))
    expect([(await slow).kind, model.stopped()]).toEqual(['answered', undefined])
  })
})

describe('a pool', () => {
  it('sends in the order asked, within its concurrency', async () => {
    const { askMany, requests } = await setUp(() => CLEAN, {}, { concurrency: 1 })
    await askMany(20)
    expect(requests.map(({ texts }) => texts[1])).toEqual(
      Array.from({ length: 20 }, (_, index) => `item ${index}.`),
    )
  })

  it.each([
    ['in flight', () => undefined],
    [
      'waiting out a rate limit',
      (request) => request.reply(429, error('Wait'), { 'retry-after': '59' }),
    ],
  ])('ends what is %s or queued when it is interrupted', async (_, script) => {
    const interrupt = new AbortController()
    const { askMany, requests, model } = await setUp(script, {}, { signal: interrupt.signal })
    const outcomes = askMany(100)
    while (requests.length === 0) await pause(10)
    await pause(50)
    interrupt.abort()
    expect(kindsOf(await outcomes)).toEqual(['interrupted'])
    expect(model.stopped()?.kind).toBe('interrupted')
  })
})
