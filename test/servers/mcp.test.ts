import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { createInterface } from 'node:readline'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { expect, onTestFinished, test, vi } from 'vitest'
import { BIN, cleanEnv, project } from '../support/project.js'
import { config, findCharges, PAY, rule } from '../support/rules.js'
import {
  createRepository,
  createSample,
  getEndpointEnv,
  NOISY_CONFIG,
  refuseKey,
} from './sample.js'

async function connect(app, clientOptions = {}) {
  const client = new Client({ name: 'test', version: '1' }, clientOptions)
  const env = cleanEnv(getEndpointEnv(app))
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [BIN, '--mcp'],
      cwd: app.root,
      env,
      stderr: 'ignore',
    }),
  )
  onTestFinished(() => client.close())
  const call = async (name, args = {}, options = {}) => {
    const { content, isError = false } = await client.callTool({ name, arguments: args }, options)
    return { text: content[0].text, isError }
  }
  return { client, call }
}

test.each([
  ['the handshake', {}],
  ['discovery', { versionNegotiation: { mode: 'auto' } }],
])('after %s, lint takes the uncommitted changes, or whole paths', async (_, options) => {
  const app = await createRepository({ 'old.ts': 'alert(1)\n' })
  app.write({ 'src/pay.ts': PAY })
  const { client, call } = await connect(app, options)
  expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(['lint', 'rules'])

  const progress = []
  const changes = await call('lint', {}, { onprogress: (step) => progress.push(step.progress) })
  expect(changes).toEqual({
    isError: false,
    text: expect.stringContaining('src/pay.ts:3:10 error [no-charge]'),
  })
  expect(changes.text).not.toContain('old.ts')
  expect(progress).toEqual([1])
  expect((await call('lint', { paths: ['*.ts'] })).text).toMatch(/old\.ts:1:1[^]*toast\('Saved'\)/)
})

test('rules gives those that apply to a file or a folder, and follows the config', async () => {
  const app = await createSample({
    '.gptlint/api-only.md': rule('Check the input', { include: ['api/**'] }),
    'api/a.ts': 'go()\n',
    '.gptlintignore': 'vendor\n',
  })
  const { call } = await connect(app)
  const listNames = async (path) => (await call('rules', { path })).text.match(/(?<=^## )[\w-]+/gm)
  expect(await listNames('web/new.ts')).toEqual(['no-alert', 'no-charge'])
  expect(await listNames('api')).toEqual(['api-only', 'no-alert', 'no-charge'])
  expect(await listNames('api/a.ts/b.ts')).toContain('api-only')
  expect((await call('rules', { path: 'new/' })).text).toContain('no such folder')
  expect((await call('rules', { path: 'vendor/a.ts' })).text).toContain('not linted (ignored)')
  app.write(config({ overrides: [{ include: ['api/**'], rules: { 'no-alert': 'off' } }] }))
  expect(await listNames('api/new.ts')).toEqual(['api-only', 'no-charge'])
  expect(app.server.requests).toEqual([])
})

test('a path outside the project is refused, however it is written', async () => {
  const outside = project({ 'secret.ts': PAY })
  const app = await createSample()
  fs.symlinkSync(outside.root, app.at('link'), 'junction')
  const { call } = await connect(app)
  const paths = [
    outside.at('secret.ts'),
    '..',
    'src/../../a.ts',
    '..\\a.ts',
    '../**/*.ts',
    'link',
    'link/secret.ts',
    'link/*.ts',
  ]
  for (const path of paths) {
    const refusal = { isError: true, text: expect.stringContaining('outside the project') }
    expect(await call('lint', { paths: [path] })).toEqual(refusal)
    expect(await call('rules', { path })).toEqual(refusal)
  }
  expect(app.server.requests).toEqual([])
})

test('a failure or a cancellation ends one call, and the next works', async () => {
  let script = refuseKey
  const app = await createSample({ 'pay.ts': PAY }, { script: (request) => script(request) })
  const { call } = await connect(app)
  const lint = (options) => call('lint', { paths: ['pay.ts'] }, options)
  expect(await lint()).toEqual({ isError: true, text: expect.stringContaining('Not checked') })
  expect(await call('lint')).toEqual({
    isError: true,
    text: expect.stringContaining('Give "paths"'),
  })
  expect((await call('lint', { path: 'pay.ts' })).isError).toBe(true)

  const controller = new AbortController()
  script = () => controller.abort()
  await expect(lint({ signal: controller.signal })).rejects.toThrow()
  await vi.waitUntil(() => app.server.requests.at(-1).response.destroyed, 60_000)
  script = findCharges
  expect(await lint()).toEqual({ isError: false, text: expect.stringContaining('pay.ts:3:10') })
})

test('a bad line gets an error, stdout holds only the protocol, and the end of input ends it', async () => {
  const app = project(NOISY_CONFIG)
  const child = spawn(process.execPath, [BIN, '--mcp'], { cwd: app.root, env: cleanEnv() })
  onTestFinished(() => child.kill())
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  const exchange = async (line) => {
    child.stdin.write(
      `${typeof line === 'string' ? line : JSON.stringify({ jsonrpc: '2.0', ...line })}\n`,
    )
    return JSON.parse((await lines.next()).value)
  }
  expect(await exchange('{"id":')).toMatchObject({ id: null, error: { code: -32700 } })
  expect(await exchange({ id: 1, method: 7 })).toMatchObject({ id: 1, error: { code: -32600 } })
  expect(await exchange('x'.repeat(11_000_000))).toHaveProperty('error')
  const params = {
    protocolVersion: '2025-11-25',
    capabilities: {},
    clientInfo: { name: 't', version: '1' },
  }
  await exchange({ id: 2, method: 'initialize', params })
  const rules = { name: 'rules', arguments: { path: 'a.ts' } }
  expect(await exchange({ id: 3, method: 'tools/call', params: rules })).toHaveProperty('result')
  child.stdin.end()
  expect(await once(child, 'exit')).toEqual([0, null])
})
