import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { CHECKOUT, cleanEnv, project, start } from './support/project.js'
import { chargeProject, PAY } from './support/rules.js'

test('the packed files and the declared dependencies are enough to lint', async () => {
  // Packing the checkout itself would run its build, under the other tests' feet.
  const manifest = JSON.parse(fs.readFileSync(`${CHECKOUT}/package.json`, 'utf8'))
  const copy = project({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) })
  for (const entry of manifest.files) {
    fs.cpSync(path.join(CHECKOUT, entry), copy.at(entry), { recursive: true })
  }
  execSync('npm pack --silent', { cwd: copy.root, env: cleanEnv() })
  const home = project()
  fs.renameSync(copy.at(`gptlint-${manifest.version}.tgz`), home.at('gptlint.tgz'))
  execSync('tar xzf gptlint.tgz', { cwd: home.root })
  for (const name of Object.keys(manifest.dependencies)) {
    const link = home.at(`package/node_modules/${name}`)
    fs.mkdirSync(path.dirname(link), { recursive: true })
    fs.symlinkSync(path.join(CHECKOUT, 'node_modules', name), link, 'junction')
  }

  const app = await chargeProject({ 'pay.ts': `// @ts-ignore\n${PAY}` })
  fs.rmSync(app.at('gptlint.config.mjs'))
  app.write({
    'gptlint.config.ts': `import { type GPTLintConfig, strictConfig } from 'gptlint'
      export default [...strictConfig] satisfies GPTLintConfig`,
  })
  const { code, stdout } = await start(process.execPath, [home.at('package/bin/gptlint.js')], {
    cwd: app.root,
    env: { OPENAI_BASE_URL: app.server.url },
  }).done
  expect(stdout.match(/^pay.ts:\d+/gm)).toEqual(['pay.ts:1', 'pay.ts:4'])
  expect(code).toBe(1)
})

test('the licences of the bundled libraries are shipped, and none of them is installed too', () => {
  const { dependencies } = JSON.parse(fs.readFileSync(`${CHECKOUT}/package.json`, 'utf8'))
  const licences = fs.readFileSync(`${CHECKOUT}/dist/LICENSES.txt`, 'utf8')
  const bundled = licences.match(/^\S+(?= \d+\.\d+\.\d+$)/gm)
  expect(bundled).toEqual(expect.arrayContaining(['openai', 'zod', 'commander']))
  expect(bundled.filter((name) => name in dependencies)).toEqual([])
})

test('the demo runs offline, says so, and shows true findings', async () => {
  // Blank values outrank those of a developer's .env file.
  const env = { OPENAI_API_KEY: '', OPENAI_BASE_URL: '' }
  const { code, stdout } = await start(process.execPath, ['scripts/demo.js'], {
    cwd: CHECKOUT,
    env,
  }).done
  expect(code).toBe(0)
  expect(stdout).toContain('this runs offline')
  expect(stdout.match(/(?<=^fixtures.* {2})\S+$/gm)).toEqual([
    'react-avoid-class-components',
    'env-through-settings',
    'no-double-assertion',
  ])
})
