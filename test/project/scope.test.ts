import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { judge } from '../support/judge.js'
import { config, functions, rule } from '../support/rules.js'
import { filesIn, findCopies, monorepo, RULE } from './support.js'

const API = 'packages/api/src/parcels.ts'
const WEB = 'packages/web/src/status.ts'
const COPY = `${WEB}:3:8 one-declaration`

describe('units', () => {
  test('repo scope finds a violation across packages, verifies it and names the other place', async () => {
    const app = await monorepo()
    const { findings, messages, code, steps, stderr } = await app.lint()
    expect({ findings, code, steps }).toEqual({
      findings: [COPY],
      code: 1,
      steps: ['findings', 'verdicts'],
    })
    expect(messages[0].related).toEqual([{ filePath: app.at(API), line: 1 }])
    expect(stderr).toContain('one-declaration read 2 of 2 files')
  })

  test('project scope judges each package alone, and so does not find it', async () => {
    const { findings, code, requests } = await (await monorepo({ scope: 'project' })).lint()
    expect({ findings, code }).toEqual({ findings: [], code: 0 })
    expect(requests.map(filesIn).sort()).toEqual([[API], [WEB]])
  })

  test('the packages of a pnpm workspace are found too', async () => {
    const files = { 'package.json': '{}', 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' }
    const { requests } = await (await monorepo({ scope: 'project', files })).lint()
    expect(requests.map(filesIn).sort()).toEqual([[API], [WEB]])
  })

  test('naming a file judges its package in full, and no other', async () => {
    const more = 'packages/web/src/label.ts'
    const app = await monorepo({
      scope: 'project',
      files: { [more]: 'export interface Parcel {}' },
    })
    const { findings, requests } = await app.lint([more])
    expect(findings).toEqual([COPY])
    expect(filesIn(requests[0])).toEqual([more, WEB])
    expect(requests).toHaveLength(2)
  })

  test('with --staged, the rule runs only when one of its inputs changed', async () => {
    const app = await monorepo()
    app.stage({ 'notes.md': 'Hello.\n' })
    expect(await app.lint(['--staged'])).toMatchObject({ code: 0, steps: [] })
    app.stage({ 'packages/web/src/label.ts': 'export interface Parcel {}\n' })
    const { findings } = await app.lint(['--staged'])
    expect(findings).toEqual(['packages/web/src/label.ts:1:8 one-declaration'])
  })

  test('a project rule runs in exactly one shard', async () => {
    const app = await monorepo()
    const runs = []
    for (const shard of ['1/3', '2/3', '3/3']) runs.push(await app.lint(['--shard', shard]))
    expect(runs.flatMap(({ findings }) => findings)).toEqual([COPY])
  })
})

describe('inputs', () => {
  test('include reaches past the lint globs, but not past ignore files or masking', async () => {
    const token = ['ghp', 'R7kQ2mXw9LpZ4vNc8TbY1sHd6FgJ3aUe5WoK'].join('_')
    const files = {
      [RULE]: rule('Pin every action', { scope: 'repo', include: ['.github/**', '.env'] }),
      '.github/workflows/ci.yml': `env:\n  TOKEN: ${token}\n`,
      '.github/workflows/old.yml': 'name: old\n',
      '.gptlintignore': 'old.yml\n',
      '.env': 'MODE=live\n',
    }
    const { requests, code } = await (await monorepo({ files })).lint()
    expect({ code, files: requests.map(filesIn) }).toEqual({
      code: 0,
      files: [['.github/workflows/ci.yml']],
    })
    expect(requests[0].prompt).not.toContain(token)
  })

  test('an include that matches in no package gets a warning', async () => {
    const files = { [RULE]: rule('Be tidy', { scope: 'project', include: ['src/**'] }) }
    expect((await (await monorepo({ files })).lint()).stderr).toContain('matches no file')
  })

  test('the verdict is cached on all that the model was shown', async () => {
    const app = await monorepo()
    await app.lint()
    expect(await app.lint()).toMatchObject({ findings: [COPY], steps: [] })
    app.write({ [API]: 'export const VERSION = 2\n' })
    expect(await app.lint()).toMatchObject({ findings: [], steps: ['findings'] })
  })
})

describe('findings', () => {
  const claiming = (claim) => (request) =>
    request.step === 'verdicts'
      ? judge()(request)
      : { findings: [{ rule: 'one-declaration', reason: 'It is wrong.', ...claim }] }

  test.each([
    [API, `${API} one-declaration`],
    ['docs/shapes.md', '. one-declaration'],
  ])('something missing from %s has no line', async (file, finding) => {
    const app = await monorepo({ script: claiming({ file, line: 0, quote: '' }) })
    expect(await app.lint()).toMatchObject({ findings: [finding], code: 1 })
  })

  test('two missing files are two findings, each with its name', async () => {
    const claim = (file) => ({ rule: 'one-declaration', file, quote: '', reason: 'Missing.' })
    const script = (request) =>
      request.step === 'verdicts' ? judge()(request) : { findings: ['a.ts', 'b.ts'].map(claim) }
    const { messages } = await (await monorepo({ script })).lint()
    expect(messages.map(({ title }) => /\(.*\)/.exec(title)[0])).toEqual(['(a.ts)', '(b.ts)'])
  })

  test('with --staged, one in an unchanged file counts if the change caused it', async () => {
    const app = await monorepo()
    const declared = app.read(API)
    app.commit({ [API]: 'export const VERSION = 1\n' })
    app.stage({ [API]: declared })
    expect((await app.lint(['--staged'])).findings).toEqual([COPY])

    app.commit({})
    app.stage({ [API]: `${declared}export const VERSION = 2\n` })
    expect(await app.lint(['--staged'])).toMatchObject({ code: 0, findings: [] })
  })

  test('with --staged, what a deleted file leaves missing is reported', async () => {
    const script = (request) => {
      const violation = !filesIn(request).includes(API)
      if (request.step === 'verdicts') return { verdicts: [{ id: 1, violation }] }
      return { findings: violation ? [{ file: API, quote: '', reason: 'It is gone.' }] : [] }
    }
    const app = await monorepo({ script })
    fs.rmSync(app.at(API))
    app.stage({})
    expect((await app.lint(['--staged'])).messages).toMatchObject([
      { file: '.', related: [{ filePath: app.at(API) }] },
    ])
  })

  test('a quote that is nowhere leaves the rule unchecked, and is asked about on the next run', async () => {
    const app = await monorepo({ script: claiming({ file: API, line: 1, quote: 'class Crate' }) })
    const expected = { code: 2, findings: [], steps: ['findings', 'findings'] }
    expect(await app.lint()).toMatchObject(expected)
    expect(await app.lint()).toMatchObject(expected)
  })

  test('one missing file in two wordings is one finding', async () => {
    const claim = (reason) => ({ rule: 'one-declaration', file: 'NEWS.md', quote: '', reason })
    const script = (request) =>
      request.step === 'verdicts' ? judge()(request) : { findings: ['Gone.', 'Absent.'].map(claim) }
    expect((await (await monorepo({ script })).lint()).findings).toEqual(['. one-declaration'])
  })

  test('directives and levels apply in the file of the finding', async () => {
    const app = await monorepo()
    app.write(config({ overrides: [{ include: [WEB], rules: { 'one-declaration': 'warn' } }] }))
    expect(await app.lint()).toMatchObject({ findings: [COPY], code: 0 })
    app.write({
      [WEB]: '// gptlint-disable-next-line one-declaration\nexport interface Parcel {}\n',
    })
    expect((await app.lint()).findings).toEqual([])
  })

  test('a failed verification leaves the rule unchecked', async () => {
    const script = (request) => (request.step === 'verdicts' ? '{}' : findCopies(request))
    const files = config({ llmOptions: { maxRetries: 0 } })
    const { code, findings, fatal } = await (await monorepo({ script, files })).lint()
    expect({ code, findings }).toEqual({ code: 2, findings: [] })
    expect(fatal).toMatchObject([{ file: '.', ruleId: 'one-declaration' }])
  })
})

describe('large trees', () => {
  test('the outline of 5,000 files is split, not cut, and files far apart are compared', async () => {
    const app = await monorepo()
    const many = Array.from({ length: 5000 }, (_, at) => `packages/lib/src/part${at}.ts`)
    fs.mkdirSync(app.at('packages/lib/src'), { recursive: true })
    for (const file of many) fs.writeFileSync(app.at(file), functions(1))

    const { findings, requests, stderr } = await app.lint()
    expect(findings).toEqual([COPY])
    const outlines = requests.filter(({ step }) => step === 'files')
    expect(outlines.flatMap(filesIn).sort()).toEqual([API, WEB, ...many].sort())
    expect(Math.max(...outlines.map(({ texts }) => texts[1].length))).toBeLessThan(6000 * 4)
    expect(outlines.some(({ prompt }) => prompt.includes('return value'))).toBe(false)
    expect(stderr).toContain('one-declaration read 2 of 5,002 files')
  })

  test('a model can choose only among the files of the rule', async () => {
    const script = (request) =>
      request.step === 'files' ? { files: ['../outside.ts', 'notes.md', API] } : findCopies(request)
    const files = { 'notes.md': 'Private.\n', 'packages/web/src/big.ts': functions(800) }
    const { requests, code } = await (await monorepo({ script, files })).lint()
    expect(code).toBe(0)
    expect(requests.filter(({ step }) => step === 'findings').map(filesIn)).toEqual([[API]])
  })

  test.each([[[]], [[`${API}:1`]]])('after the choice %j, a file is judged', async (files) => {
    const script = (request) => (request.step === 'files' ? { files } : findCopies(request))
    const app = await monorepo({ script, files: { 'packages/web/src/big.ts': functions(800) } })
    const { requests } = await app.lint()
    expect(requests.filter(({ step }) => step === 'findings').map(filesIn)).toEqual([[API]])
  })

  test('a window that is too small makes the requests smaller, and the next run starts there', async () => {
    const script = (request) => {
      if (request.prompt.length < 8000) return findCopies(request)
      const message = "This model's maximum context length is 2048 tokens."
      return request.reply(400, { error: { code: 'context_length_exceeded', message } })
    }
    const app = await monorepo({ script, files: { 'packages/web/src/big.ts': functions(200) } })
    expect(await app.lint()).toMatchObject({ findings: [COPY], code: 1 })
    expect(await app.lint()).toMatchObject({ findings: [COPY], steps: [] })
  })
})

test('with --staged, a changed file is read whatever the model chooses', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`packages/api/src/part${at}.ts`, functions(8)]),
  )
  const script = (request) => (request.step === 'files' ? { files: [WEB] } : { findings: [] })
  const app = await monorepo({ script, files })
  app.stage({ 'packages/api/src/part17.ts': functions(9) })
  const { requests } = await app.lint(['--staged', '--max-source-tokens', '1500'])
  expect(filesIn(requests.at(-1))).toEqual(['packages/api/src/part17.ts', WEB])
})
