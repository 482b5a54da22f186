import http from 'node:http'
import { describe, expect, it, onTestFinished } from 'vitest'
import { findProxy } from '../../src/model/http/proxy.js'
import { identifyEndpoint, redactEndpoint } from '../../src/model/redact.js'
import { serve } from '../support/judge.js'
import { CLEAN, client, error, setUp } from './harness.js'

describe('keys and header values', () => {
  const secrets = {
    apiKey: 'key/hush-1-abcdefgh',
    headers: { 'x-gateway': 'Bearer hush-2-abcdefgh' },
  }

  it.each([200, 400, 401, 500])(
    'reach no message or debug output when a %i echoes them',
    async (status) => {
      const { url } = await serve((request) => {
        const { authorization, 'x-gateway': gateway } = request.headers
        const echo = `${authorization} ${gateway.slice(7)} ${request.url} hush-1****efgh ${encodeURIComponent(authorization)}`
        return request.reply(status, JSON.stringify(error(echo)).replaceAll('/', '\\/'))
      })
      const lines = []
      const endpoint = { ...secrets, apiBaseUrl: `${url}?key=hush-3`, maxRetries: 0 }
      const { message } = await client(endpoint, { debug: (text) => lines.push(text) }).ask()
      expect(lines.join('\n')).toMatch(/const a = 1[^]*HTTP \d{3}/)
      expect([message, ...lines].join('\n')).not.toContain('hush')
    },
  )

  it('are taken out of an answer that echoes them', async () => {
    const { ask } = await setUp(({ headers }) => ({ findings: [headers.authorization] }), secrets)
    expect((await ask()).value).toEqual(['Bearer [hidden]'])
  })

  it('are not printed with the config', () => {
    const apiBaseUrl = ['https://me', 'hush@llm.invalid/v1?key=hush'].join(':')
    expect(
      redactEndpoint({
        ...secrets,
        apiBaseUrl,
        model: 'm',
        extraBody: { top_k: 3, auth: { api_key: 'hush' } },
      }),
    ).toEqual({
      apiKey: '[hidden]',
      apiBaseUrl: 'https://[hidden]@llm.invalid/v1?key=[hidden]',
      headers: { 'x-gateway': '[hidden]' },
      extraBody: { top_k: 3, auth: { api_key: '[hidden]' } },
      model: 'm',
    })
  })

  it('are no part of the identity of an endpoint, but what shapes an answer is', () => {
    const same = [
      {},
      { ...secrets, timeout: 1, prices: {}, extraBody: {} },
      { apiBaseUrl: 'https://API.openai.com/v1/?key=a' },
    ]
    const different = [
      {},
      { apiBaseUrl: 'http://llm.invalid' },
      { temperature: 0 },
      { reasoningEffort: 'low' },
      { extraBody: { top_k: 1 } },
    ]
    expect(new Set(same.map(identifyEndpoint)).size).toBe(1)
    expect(new Set(different.map(identifyEndpoint)).size).toBe(different.length)
  })
})

it('masks credentials in every message that is sent', async () => {
  const { ask, requests } = await setUp(() => CLEAN)
  await ask(`token = 'gh${'p_'}${'Zq7Lm3'.repeat(6)}'`)
  expect(requests[0].texts[1]).toBe(`token = 'ghp_${'*'.repeat(36)}'`)
})

it('does not follow a redirect', async () => {
  const other = await serve(() => CLEAN)
  const { ask } = await setUp((request) => request.reply(307, '', { location: other.url }))
  expect([(await ask()).kind, other.requests]).toEqual(['endpoint', []])
})

describe('a proxy', () => {
  it('carries a request to an http endpoint, with its credentials', async () => {
    const proxy = await serve(() => CLEAN)
    const env = { HTTP_PROXY: `http://me:${'p%40ss'}@${new URL(proxy.url).host}` }
    expect((await client({ apiBaseUrl: 'http://llm.invalid/v1' }, { env }).ask()).kind).toBe(
      'answered',
    )
    expect(proxy.requests[0].url).toBe('http://llm.invalid/v1/chat/completions')
    expect(proxy.requests[0].headers['proxy-authorization']).toBe(`Basic ${btoa('me:p@ss')}`)
  })

  it('is asked for a tunnel to an https endpoint, and its refusal stops the run', async () => {
    const tunnels = []
    const proxy = http.createServer().on('connect', ({ url }, socket) => {
      tunnels.push(url)
      socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n')
    })
    await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve))
    onTestFinished(() => void proxy.close())
    const env = { https_proxy: `127.0.0.1:${proxy.address().port}` }
    const outcome = await client({ apiBaseUrl: 'https://llm.invalid/v1' }, { env }).ask()
    expect(outcome).toMatchObject({
      kind: 'endpoint',
      message: expect.stringContaining('HTTP 407'),
    })
    expect(tunnels).toEqual(['llm.invalid:443'])
  })

  it.each([
    ['http://a.llm.invalid', '', true],
    ['http://a.llm.invalid', 'other, LLM.invalid', false],
    ['http://a.llm.invalid', '.llm.invalid', false],
    ['http://allm.invalid', 'llm.invalid', true],
    ['http://llm.invalid:8000', 'llm.invalid:8000', false],
    ['http://llm.invalid:8000', 'llm.invalid:80', true],
    ['http://192.0.2.7', '192.0.2.0/24', false],
    ['http://llm.invalid', '*', false],
    ['https://llm.invalid', '', false],
    ['http://localhost:11434', '', false],
  ])('in HTTP_PROXY is chosen for %s with NO_PROXY=%s: %s', (target, NO_PROXY, chosen) => {
    const proxy = findProxy(new URL(target), { HTTP_PROXY: 'http://proxy.invalid:3128', NO_PROXY })
    expect(proxy?.host).toBe(chosen ? 'proxy.invalid:3128' : undefined)
  })

  it('on this machine is used for this machine too, and one of another kind is refused', () => {
    const target = new URL('http://127.0.0.1:11434')
    expect(findProxy(target, { http_proxy: 'localhost:8080' })?.port).toBe('8080')
    expect(() =>
      findProxy(new URL('http://llm.invalid'), { HTTP_PROXY: 'socks5://proxy.invalid' }),
    ).toThrow('HTTP_PROXY')
  })
})
