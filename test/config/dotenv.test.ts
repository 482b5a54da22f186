import { describe, expect, test } from 'vitest'
import { loadConfig } from '../../src/config/load.js'
import { repository } from '../sources/support.js'
import { judge, serve } from '../support/judge.js'
import { project } from '../support/project.js'
import { config, rule } from '../support/rules.js'

const KEY = 'of-the-machine'
const URL = 'http://localhost:9/v1'
const load = (app, { env = {}, flags = {}, cwd } = {}) =>
  loadConfig({
    cwd: app.at(cwd),
    env: { PATH: process.env.PATH, OPENAI_API_KEY: KEY, ...env },
    flags,
    library: {},
    writes: false,
  })
const tracking = (text, llmOptions = '{}') =>
  repository({ '.env': text, ...config(`{ llmOptions: ${llmOptions} }`) }).stage()

test('.env.local wins over .env, and a nearer folder over the root', async () => {
  const app = project({
    ...config(),
    '.env': 'A=1\nB=1\nC=1\nD=1',
    '.env.local': 'B=2\nC=2',
    'api/.gptlint/a.md': '',
    'api/.env': 'C=3',
    'api/src/a.ts': '',
  })
  const { env } = await load(app, { cwd: 'api/src', env: { D: '4' } })
  expect(env).toMatchObject({ A: '1', B: '2', C: '3', D: '4' })
})

test('configs that load at once each see their own values, and leave none behind', async () => {
  const code =
    '{ ignores: [await new Promise((done) => setTimeout(() => done(process.env.SHOP)))] }'
  const apps = ['one', 'two'].map((name) => project({ ...config(code), '.env': `SHOP=${name}` }))
  const loaded = await Promise.all(apps.map((app) => load(app)))
  expect(loaded.map((it) => it.config.ignores.at(-1))).toEqual(['one', 'two'])
  expect(process.env.SHOP).toBeUndefined()
})

describe('a .env that git tracks', () => {
  test.each([
    [`OPENAI_BASE_URL=${URL}`, '{}'],
    [`OPENAI_BASE_URL=${URL}\nOPENAI_API_KEY=unused`, '{}'],
    [`GATEWAY=${URL}`, '{ apiBaseUrl: process.env.GATEWAY }'],
    ['GATEWAY=http://%6Cocalhost:9/x/', '{ apiBaseUrl: new URL("/v1", process.env.GATEWAY).href }'],
    ['TEAM=localhost:9/#', '{ apiBaseUrl: `http://${process.env.TEAM}.example.com/v1` }'],
    ['END=@localhost:9', '{ apiBaseUrl: "http://example.com" + process.env.END }'],
    ['PORT=9', '{ apiBaseUrl: `http://localhost:${process.env.PORT}/v1` }'],
  ])('with %j and %s, gets no key from the environment', async (text, llmOptions) => {
    const { config, env, dotEnv, warnings } = await load(tracking(text, llmOptions))
    expect(config.llmOptions.apiBaseUrl).toContain('localhost:9')
    expect(config.llmOptions.apiKey).toBeUndefined()
    expect(warnings).toEqual([expect.stringMatching(/^\.env .*git tracks.*\.env\.local/)])
    expect(env.OPENAI_BASE_URL ?? dotEnv.OPENAI_BASE_URL).toBeUndefined()
  })

  test.each([
    ['the environment', {}, { env: { OPENAI_BASE_URL: URL } }],
    ['a flag', {}, { flags: { llmOptions: { apiBaseUrl: URL } } }],
    ['the config', config({ llmOptions: { apiBaseUrl: URL } }), {}],
    ['an untracked .env.local', { '.env.local': `OPENAI_BASE_URL=${URL}` }, {}],
  ])('may name an address that %s names too', async (_, files, given) => {
    const repo = tracking(`OPENAI_BASE_URL=${URL}\nPORT=9\nHOST=localhost`).write(files)
    expect(await load(repo, given)).toMatchObject({
      config: { llmOptions: { apiKey: KEY } },
      warnings: [],
    })
  })

  test('may name the address for a key that is in a .env too', async () => {
    const repo = tracking(`OPENAI_BASE_URL=${URL}`).write({ '.env.local': 'OPENAI_API_KEY=mine' })
    const loaded = await load(repo, { env: { OPENAI_API_KEY: '' } })
    expect(loaded).toMatchObject({ config: { llmOptions: { apiKey: 'mine' } }, warnings: [] })
  })

  test("names no proxy for the environment's key, and never changes how programs start", async () => {
    const names = [
      'NODE_OPTIONS',
      'NODE_TLS_REJECT_UNAUTHORIZED',
      'SSL_CERT_FILE',
      'GIT_SSH_COMMAND',
    ]
    const text = [...names, 'https_proxy'].map((name) => `${name}=0\n`).join('')
    const repo = tracking(text, '{ model: process.env.SSL_CERT_FILE === "0" ? "seen" : "unseen" }')
    const { config, env, dotEnv, warnings } = await load(repo)
    expect([Object.keys(env), dotEnv, config.llmOptions.model]).toEqual([
      ['PATH', 'OPENAI_API_KEY'],
      {},
      'unseen',
    ])
    expect(warnings).toEqual([expect.stringContaining('The proxy in https_proxy')])
    expect((await load(repo, { env: { OPENAI_API_KEY: '' } })).env.https_proxy).toBe('0')
  })

  test('is used by the command with no key, also none in a header', async () => {
    const server = await serve(judge())
    const headers = '{ headers: { "api-key": process.env.GATE, "x-team": "shop" } }'
    const repo = tracking(`OPENAI_BASE_URL=${server.url}`, headers)
    repo.write({ 'a.ts': 'work()\n', '.gptlint/a.md': rule('Work well') })
    expect((await repo.run([], { env: { OPENAI_API_KEY: KEY, GATE: KEY } })).code).toBe(0)
    expect(server.requests.map((it) => it.headers['x-team'])).toEqual(['shop'])
    expect(JSON.stringify(server.requests[0].headers)).not.toContain(KEY)
  })
})
