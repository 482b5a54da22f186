import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { countTokens as cl100k } from 'gpt-tokenizer/encoding/cl100k_base'
import { describe, expect, it } from 'vitest'
import { createEstimatingModel } from '../../src/model/stand-ins.js'
import { requirePrices, loadPriceFunction } from '../../src/model/budget/price.js'
import { overestimateTokens } from '../../src/model/budget/prompt-size.js'
import { completion } from '../support/server.js'
import { CLEAN, codeOf, error, kindsOf, pause, question, setUp, SHAPE } from './harness.js'

const MILLION = { input: 1e6, cached: 0, written: 0, output: 0 }
const LOCAL = { apiBaseUrl: 'http://127.0.0.1:11434/v1' }
const billing =
  (usage, more = {}) =>
  (request) =>
    request.reply(200, completion(CLEAN, { usage, ...more }))

describe('cost', () => {
  const tokens = { prompt_tokens: 400, completion_tokens: 100 }

  // prettier-ignore
  it.each([
    ['our table', 'gpt-6.2-sol', tokens, {}, 1800],
    ['our table, for cache reads and writes', 'gpt-6.2-sol', { ...tokens, prompt_tokens_details: { cached_tokens: 200, cache_write_tokens: 100 } }, {}, 1470],
    ['the tier that answered', 'gpt-6.2-sol', tokens, { service_tier: 'flex' }, 900],
    ['the total, where thoughts are counted there alone', 'gpt-6.2-sol', { ...tokens, total_tokens: 700 }, {}, 3800],
    ['the library', 'gpt-4o', { ...tokens, prompt_tokens_details: { cached_tokens: 200 } }, {}, 1750],
    ['the config', 'mine', { ...tokens, prompt_cache_hit_tokens: 100 }, {}, 3110],
    ['the provider', 'gpt-6.2-sol', { ...tokens, cost: 0.5 }, {}, 500_000],
    ["the provider and the user's own upstream", 'other', { ...tokens, cost: 0.1, is_byok: true, cost_details: { upstream_inference_cost: 0.2 } }, {}, 300_000],
  ])('comes from %s', async (_, name, usage, more, millionths) => {
    const prices = { mine: { input: 7, output: 10, cachedInput: 0.1 } }
    const { ask, model } = await setUp(billing(usage, more), { prices })
    const outcome = await ask('a', name)
    expect(outcome.usage.cost * 1e6).toBeCloseTo(millionths)
    expect(model.usage()).toEqual(outcome.usage)
  })

  it('is estimated, never zero, when usage is missing', async () => {
    const { usage } = await (await setUp(billing(undefined))).ask(codeOf(1000))
    expect(usage.inputTokens).toBeGreaterThan(1000)
    expect(Math.min(usage.outputTokens, usage.cost)).toBeGreaterThan(0)
  })

  it.each(['my-model', 'deepseek-r1:8b', 'constructor'])(
    'is unknown for %s on this machine, which refuses a limit',
    async (name) => {
      expect((await (await setUp(() => CLEAN)).ask('a', name)).usage.cost).toBeNull()
      await expect(requirePrices(['gpt-6-luna', name], LOCAL)).rejects.toThrow('llmOptions.prices')
      const { ask, requests } = await setUp(() => CLEAN, {}, { maxCost: 1 })
      expect([(await ask('a', name)).kind, requests]).toEqual(['budget', []])
    },
  )

  it("is the config's before our own, and dearer for a very long prompt", async () => {
    const prices = { 'gpt-6-luna': { input: 3, output: 3 } }
    expect((await loadPriceFunction('gpt-6-luna', { prices }))(MILLION)).toBe(3)
    expect((await loadPriceFunction('gpt-6-luna', {}))(MILLION)).toBeCloseTo(0.2)
  })

  it('is estimated by a dry run', async () => {
    const model = createEstimatingModel(LOCAL)
    const { kind, usage } = await model.ask(question(codeOf(1000)), SHAPE)
    expect([kind, model.stopped(), model.usage()]).toEqual(['dry-run', undefined, usage])
    expect(usage.cost).toBeCloseTo((usage.inputTokens * 0.1 + usage.outputTokens * 0.5) / 1e6, 10)
    expect(usage.inputTokens).toBeGreaterThan(1000)
  })
})

describe('a budget', () => {
  /** A server that keeps its own account, at the prices of gpt-6-luna. */
  async function spend(
    limits,
    { extraInput = 0, output = () => 50, markup = 1, fault = undefined } = {},
  ) {
    const spent = { tokens: 0, cost: 0 }
    const script = async (request) => {
      const usage = {
        prompt_tokens: cl100k(request.prompt) + extraInput,
        completion_tokens: output(request),
      }
      const cost = (markup * (usage.prompt_tokens * 0.1 + usage.completion_tokens * 0.5)) / 1e6
      spent.tokens += usage.prompt_tokens + usage.completion_tokens
      spent.cost += cost
      await pause(5)
      if (fault && request.number % 2 === 0) return fault(request, usage)
      return billing(markup === 1 ? usage : { ...usage, cost })(request)
    }
    const { askMany } = await setUp(script, {}, limits)
    const outcomes = await askMany(100, codeOf(400))
    expect(kindsOf(outcomes)).toEqual(['answered', 'budget'])
    return { ...spent, message: outcomes.at(-1).message }
  }

  describe.each([
    ['tokens', { maxTokens: 30_000 }, '30,000 tokens (--max-tokens)'],
    ['cost', { maxCost: 0.005 }, '$0.005 (--max-cost)'],
  ])('of %s', (unit, limits, words) => {
    const [limit] = Object.values(limits)

    it('is nearly all used', async () => {
      const spent = await spend(limits, { output: () => 250 })
      expect(spent[unit]).toBeGreaterThan(limit * 0.9)
      expect(spent[unit]).toBeLessThanOrEqual(limit)
      expect(spent.message).toContain(words)
    })

    it.each([
      ['every answer fills its cap', { output: ({ body }) => body.max_tokens }],
      ['the server adds a prompt of its own', { extraInput: 3000 }],
      ['the provider charges more than the table', { markup: 3 }],
      [
        'invalid answers are retried',
        {
          output: () => 250,
          fault: (request, usage) => request.reply(200, completion('No.', { usage })),
        },
      ],
      [
        'billed answers are lost',
        { output: ({ body }) => body.max_tokens, fault: ({ response }) => void response.destroy() },
      ],
    ])('holds when %s', async (_, server) => {
      expect((await spend(limits, server))[unit]).toBeLessThanOrEqual(limit)
    })
  })

  it('holds when the server reports no usage', async () => {
    const { askMany, requests } = await setUp(billing(undefined), {}, { maxTokens: 10_000 })
    expect(kindsOf(await askMany(100, codeOf(400)))).toEqual(['answered', 'budget'])
    expect(requests.reduce((sum, { prompt }) => sum + cl100k(prompt) + 5, 0)).toBeLessThan(10_000)
  })

  it('is not charged for an error status', async () => {
    const script = (request) =>
      request.number < 5 ? request.reply(503, error('Busy'), { 'retry-after-ms': '1' }) : CLEAN
    expect((await (await setUp(script, {}, { maxTokens: 600 })).ask()).kind).toBe('answered')
  })

  it('asks for less work when it covers only a part of a request, and sends nothing at zero', async () => {
    const modest = await setUp(() => CLEAN, {}, { maxTokens: 6000 })
    expect(await modest.ask(codeOf(7000))).toMatchObject({
      kind: 'too-large',
      message: expect.stringContaining('--max-tokens'),
    })
    const none = await setUp(() => CLEAN, {}, { maxCost: 0 })
    expect([(await none.ask()).kind, none.requests]).toEqual(['budget', []])
  })
})

describe('the ceiling on tokens', () => {
  const noise = (encoding) =>
    Array.from({ length: 100 }, (_, index) =>
      createHash('sha256').update(`${index}`).digest(encoding),
    ).join('\n')

  it.each([
    ['code', fs.readFileSync(new URL('../../src/model/retry/call.ts', import.meta.url), 'utf8')],
    [
      'regular expressions',
      fs.readFileSync(new URL('../../src/text/secret-formats.ts', import.meta.url), 'utf8'),
    ],
    ['base64', noise('base64')],
    ['hex', noise('hex')],
    [
      'random letters',
      noise('base64')
        .toLowerCase()
        .replace(/[^a-z\n]/g, ''),
    ],
    ['other scripts', 'これは例です。 Это пример. 🧑‍🔬 ሰላም '.repeat(50)],
  ])('is above a real count of %s', (_, text) => {
    expect(overestimateTokens(text)).toBeGreaterThan(cl100k(text))
  })
})
