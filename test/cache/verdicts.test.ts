import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { gitIn } from '../sources/support.js'
import { linesIn } from '../support/judge.js'
import { project } from '../support/project.js'
import { chargeProject, config, findCharges, functions, PAY, rule } from '../support/rules.js'

const grit = '`directCharge($_)`'
const CACHE = 'node_modules/.cache/gptlint'
const filesIn = (app, folder) => fs.readdirSync(app.at(folder)).map((name) => `${folder}/${name}`)
const manyFiles = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`src/${at}.ts`, `// ${at}\n${PAY}`]))

describe('what is paid for once', () => {
  test('an unchanged tree needs no request, at another level, offline, or in another folder', async () => {
    const app = await chargeProject({ 'pay.ts': PAY })
    const first = await app.lint()
    expect(await app.lint()).toMatchObject({ stdout: first.stdout, steps: [] })
    expect(await app.lint(['--offline'])).toMatchObject({ code: 1, stdout: first.stdout })

    const moved = project({}, app.server)
    fs.cpSync(app.root, moved.root, { recursive: true })
    moved.write(config({ rules: { 'no-charge': 'warn' } }))
    expect(await moved.lint()).toMatchObject({ code: 0, findings: first.findings })
    expect(app.server.requests).toHaveLength(2)
  })

  test('shifted lines cost nothing, and an edit resends only its own declaration', async () => {
    const source = functions(3, (at) => `const n = ${at}\n  return directCharge(n)`)
    const app = await chargeProject({ 'a.ts': source }, { grit, gritqlNumLinesContext: 1 })
    await app.lint()

    app.write({ 'a.ts': `import x from 'x'\n\n${source}` })
    expect(await app.lint()).toMatchObject({
      steps: [],
      findings: ['a.ts:5:10 no-charge', 'a.ts:10:10 no-charge', 'a.ts:15:10 no-charge'],
    })
    app.write({ 'a.ts': source.replace('n = 1', 'n = 9') })
    const { requests } = await app.lint()
    expect(requests.map((it) => linesIn(it).map(({ line }) => line))).toEqual([
      [6, 7, 8, 9],
      [6, 7, 8, 9],
    ])
  })

  test('an edit elsewhere in the declaration has the finding verified again', async () => {
    const app = await chargeProject({ 'pay.ts': PAY }, { grit })
    await app.lint()
    app.write({ 'pay.ts': PAY.replace('  const fee', '  approve(total)\n  const fee') })
    expect((await app.lint()).steps).toEqual(['verdicts'])
  })

  test("a finding in a neighbour's context lines is reported, and holds as long as they do", async () => {
    const text = 'const paid = directCharge(sum)\naudit(paid)\n'
    const front = { grit: '`audit($_)`', gritqlNumLinesContext: 1 }
    const app = await chargeProject({ 'pay.ts': text }, front)
    const first = await app.lint()
    expect(first.findings).toEqual(['pay.ts:1:14 no-charge'])
    expect(linesIn(first.requests[1])).toHaveLength(2)
    app.write({ 'pay.ts': `\n\n${text}` })
    expect(await app.lint()).toMatchObject({ findings: ['pay.ts:3:14 no-charge'], steps: [] })
    app.write({ 'pay.ts': text.replace('directCharge', 'charge') })
    expect(await app.lint()).toMatchObject({ findings: [], steps: ['findings'] })
  })

  test("context that is a question of its own is reported once, and its neighbour's edit is a new question", async () => {
    const front = { grit: 'call_expression', gritqlNumLinesContext: 1 }
    const app = await chargeProject({ 'pay.ts': 'directCharge(sum)\naudit(1)\n' }, front)
    const { findings } = await app.lint()
    app.write({ 'pay.ts': 'directCharge(sum)\naudit(2)\n' })
    expect(findings).toEqual(['pay.ts:1:1 no-charge'])
    expect(await app.lint()).toMatchObject({ findings, steps: ['findings', 'verdicts'] })
  })

  test.each([2, 6])(
    'of two questions with one text, a finding on line %i stays there',
    async (line) => {
      const script = (request) => {
        const { findings, verdicts } = findCharges(request)
        return verdicts ? { verdicts } : { findings: findings.filter((it) => it.line === line) }
      }
      const files = { 'a.ts': '{\n  directCharge(value)\n}\n\n'.repeat(2) }
      const app = await chargeProject(files, { grit, script })
      const findings = [`a.ts:${line}:3 no-charge`]
      expect((await app.lint()).findings).toEqual(findings)
      expect(await app.lint()).toMatchObject({ findings, steps: [] })
    },
  )

  test('two candidates that read the same get one verdict, on every run', async () => {
    const firstOnly = [1, 2].map((id) => ({ id, reason: 'So.', violation: id === 1 }))
    const script = (request) =>
      request.step === 'verdicts' ? { verdicts: firstOnly } : findCharges(request)
    const app = await chargeProject({ 'a.ts': 'directCharge(a)\n'.repeat(2) }, { grit, script })
    const findings = ['a.ts:1:1 no-charge', 'a.ts:2:1 no-charge']
    expect((await app.lint()).findings).toEqual(findings)
    expect(await app.lint()).toMatchObject({ findings, steps: [] })
  })

  test('another rule text, model, temperature or path is asked again', async () => {
    const app = await chargeProject({ 'a.ts': 'const a = 1\n' })
    await app.lint()
    for (const args of [
      ['-M', 'other'],
      ['-m', 'other', '-M', 'gpt-6-luna'],
      ['--temperature', '0'],
    ]) {
      expect((await app.lint(args)).steps).toEqual(['findings'])
    }
    app.write({ 'b.ts': 'const a = 1\n' })
    expect(linesIn((await app.lint()).requests[0])).toMatchObject([{ file: 'b.ts' }])
    app.write({ '.gptlint/no-charge.md': rule('Reworded') })
    expect(linesIn((await app.lint()).requests[0])).toHaveLength(2)
  })

  test('--no-cache asks again and keeps the new answer; cacheable: false always asks', async () => {
    let script = findCharges
    const app = await chargeProject({ 'pay.ts': PAY }, { script: (request) => script(request) })
    await app.lint()
    script = () => ({ findings: [] })
    expect(await app.lint(['-C'])).toMatchObject({ code: 0, steps: ['findings'] })
    expect(await app.lint()).toMatchObject({ code: 0, steps: [] })

    app.write({ '.gptlint/no-charge.md': rule('Do not call directCharge', { cacheable: false }) })
    await app.lint()
    expect((await app.lint()).steps).toEqual(['findings'])
  })

  test('a cached run loads neither the parsers nor the model client', async () => {
    const guard = `const Module = require('node:module')
      const load = Module._load
      Module._load = function (name, ...rest) {
        if (/^@ast-grep|^oxc-parser|^(node:)?tls$/.test(name)) process.exit(9)
        return load.call(this, name, ...rest)
      }`
    const files = { 'pay.ts': `// gptlint-disable-next-line\ndirectCharge(a)\n${PAY}` }
    const app = await chargeProject(files, { grit })
    const probe = project({ 'guard.cjs': guard })
    const { findings } = await app.lint()
    const facts = filesIn(app, `${CACHE}/local`)
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(probe.at('guard.cjs'))}` }
    expect(await app.lint([], { env })).toMatchObject({ code: 1, findings })
    expect(filesIn(app, `${CACHE}/local`)).toEqual(facts)
    expect((await app.lint(['-C'], { env })).code).toBe(9)
  })
})

describe('the folder', () => {
  test('an offline run for another model prunes nothing', async () => {
    const app = await chargeProject({ 'pay.ts': PAY })
    await app.lint()
    const { stderr } = await app.lint(['--offline', '--prune-cache', '-m', 'other'])
    expect(stderr).toContain('not pruned')
    expect((await app.lint()).steps).toEqual([])
  })

  test('git does not see it in a project that has no node_modules of its own', async () => {
    const app = await chargeProject({ 'pay.ts': PAY })
    gitIn(app.root, 'init', '--quiet')
    await app.lint()
    expect(app.exists(`${CACHE}/v1`)).toBe(true)
    expect(gitIn(app.root, 'status', '--short')).not.toContain('node_modules')
  })

  test('damage of any kind costs requests, and changes no result', async () => {
    const app = await chargeProject({ 'pay.ts': PAY }, { grit })
    const { stdout } = await app.lint()
    const damages = [
      (text) => text.replaceAll('"violation":true', '"violation":false'),
      (text) => text.replace(/"start":\d+/g, '"start":0'),
      (text) => text.slice(0, -30),
      () => '\0\0\0garbage\n[]\nnull\n'.repeat(9),
    ]
    for (const damage of damages) {
      for (const file of [...filesIn(app, `${CACHE}/v1`), ...filesIn(app, `${CACHE}/local`)]) {
        app.write({ [file]: damage(app.read(file)) })
      }
      expect(await app.lint()).toMatchObject({ code: 1, stdout })
    }
  })

  test('a cache that cannot be written gives a warning, and the same result', async () => {
    const app = await chargeProject({ 'pay.ts': PAY, taken: 'a file' })
    const { code, findings, stderr } = await app.lint(['--cache-dir', 'taken/cache'])
    expect([code, findings]).toEqual([1, ['pay.ts:3:10 no-charge']])
    expect(stderr).toContain('cannot be written')
  })

  test('two runs at once share a cache, which holds no path of this machine', async () => {
    const app = await chargeProject(manyFiles(20))
    const [a, b] = await Promise.all([app.lint(), app.lint()])
    expect(a.stdout).toBe(b.stdout)
    expect(await app.lint()).toMatchObject({ stdout: a.stdout, steps: [] })
    for (const file of filesIn(app, `${CACHE}/v1`)) expect(app.read(file)).not.toContain(app.root)
  })

  test('shards divide the files, and their caches merge by copying', async () => {
    const repoRule = rule('About everything', { scope: 'repo' })
    const app = await chargeProject({ ...manyFiles(7), '.gptlint/whole.md': repoRule })
    const shards = []
    for (const index of [1, 2, 3]) {
      shards.push(await app.lint(['--shard', `${index}/3`, '--cache-dir', `shard${index}`]))
      fs.cpSync(app.at(`shard${index}`), app.at(CACHE), { recursive: true })
    }
    expect(shards.flatMap(({ findings }) => findings)).toHaveLength(7)
    expect(
      app.server.requests.filter(({ prompt }) => prompt.includes('About everything')),
    ).toHaveLength(1)
    const findings = shards.flatMap((shard) => shard.findings).sort()
    expect(await app.lint()).toMatchObject({ code: 1, steps: [], findings })
  })

  test('--prune-cache keeps just what the tree needs, in one file that a second pruning leaves alone', async () => {
    const app = await chargeProject(manyFiles(3))
    await app.lint()
    fs.rmSync(app.at('src/0.ts'))
    expect((await app.lint(['--prune-cache'])).steps).toEqual([])
    const pruned = filesIn(app, `${CACHE}/v1`)
    expect(pruned).toHaveLength(1)
    expect((await app.lint(['--prune-cache', '--offline'])).findings).toHaveLength(2)
    expect(filesIn(app, `${CACHE}/v1`)).toEqual(pruned)

    app.write(manyFiles(3))
    const { requests } = await app.lint()
    expect(new Set(linesIn(requests[0]).map(({ file }) => file))).toEqual(new Set(['src/0.ts']))
    expect((await app.run(['--prune-cache', 'src/1.ts'])).code).toBe(2)
  })
})
