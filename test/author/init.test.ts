import { expect, test } from 'vitest'
import { PROVIDER_SETUPS } from '../../src/author/providers.js'
import { judge, serve } from '../support/judge.js'
import { project } from '../support/project.js'

const printed = async (app) => JSON.parse((await app.run(['--print-config'])).stdout)

test('--init gives a project that lints, with its own languages and a first rule', async () => {
  const server = await serve(judge({ 'no-vague-todo': /TODO$/ }))
  const app = project({ 'src/a.tsx': '// TODO\nexport {}\n', 'tools/b.py': 'pass\n' }, server)
  const { code, stdout } = await app.run(['--init'])
  expect(code).toBe(0)
  expect(stdout).toMatch(/Created gptlint.config.mjs\nCreated .gptlint\/no-vague-todo.md\n\nNext:/)
  expect((await printed(app)).files).toEqual(['gptlint.config.mjs', 'src/a.tsx', 'tools/b.py'])
  expect(await app.lint()).toMatchObject({ code: 0, findings: ['src/a.tsx:1:4 no-vague-todo'] })
})

test.each([...PROVIDER_SETUPS.keys()])(
  'the config for %s loads with no warning',
  async (provider) => {
    const app = project()
    const address = provider === 'azure' ? ['--api-base-url', 'http://127.0.0.1:9/v1'] : []
    await app.run(['--init', '--provider', provider, '--model', "it's", ...address])
    const { code, stdout, stderr } = await app.run(['--print-config'])
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' })
    expect(JSON.parse(stdout).config.llmOptions).toMatchObject({ model: "it's", weakModel: "it's" })
  },
)

test('it overwrites nothing', async () => {
  const files = { 'gptlint.config.ts': 'export default {}', '.gptlint/no-vague-todo.md': '# Mine' }
  const app = project(files)
  expect((await app.run(['--init'])).stdout).toMatch(/^Kept gptlint.config.ts.*\nKept .gptlint/)
  expect(Object.keys(files).map(app.read)).toEqual(Object.values(files))
  expect(app.exists('gptlint.config.mjs')).toBe(false)
})

test.each([
  [['--provider', 'olama'], 'did you mean "ollama"'],
  [['--provider', 'vllm'], 'give --model'],
])('%j is refused, and nothing is written', async (flags, remedy) => {
  const app = project()
  const { code, stderr } = await app.run(['--init', ...flags])
  expect([code, app.exists('.gptlint')]).toEqual([2, false])
  expect(stderr).toContain(remedy)
})
