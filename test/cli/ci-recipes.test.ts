import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { parse } from 'yaml'
import { GIT_ENV, gitIn, ON_WINDOWS, repository } from '../sources/support.js'
import { serve } from '../support/judge.js'
import { BIN, CHECKOUT, project, start } from '../support/project.js'
import { config, findCharges, rule } from '../support/rules.js'

const read = (file) => fs.readFileSync(path.join(CHECKOUT, file), 'utf8')
const RECIPES = [...read('docs/ci.md').matchAll(/^```yaml\n([^]*?)^```$/gm)].map(([, it]) =>
  parse(it),
)
const ACTION = parse(read('action.yml'))
const LINT_STEP = ACTION.runs.steps.find(({ id }) => id === 'lint')

const runScript = (script, cwd, env) =>
  start('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script], {
    cwd,
    env: { ...GIT_ENV, ...env },
  }).done

/** `merged` joins a topic branch with a `main` that has moved on. Each of the three has a finding. */
function createMergedRepository() {
  const repo = repository({
    ...config(),
    '.gitignore': 'node_modules\n',
    '.gptlint/no-exit.md': rule('Do not exit', { judge: 'pattern', grit: '`exit($_)`' }),
  }).commit({ 'old.ts': 'exit(1)\n' })
  const fork = repo.git('rev-parse', 'HEAD').trim()
  repo.git('checkout', '--quiet', '-b', 'topic')
  repo.commit({ 'topic.ts': 'exit(2)\n' }).git('checkout', '--quiet', 'main')
  repo.commit({ 'newer.ts': 'exit(3)\n' }).git('checkout', '--quiet', '-b', 'merged')
  repo.git('merge', '--quiet', '--no-edit', 'topic')
  return { repo, fork }
}

function installCommand(app) {
  fs.mkdirSync(app.at('node_modules/.bin'), { recursive: true })
  const script = `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n`
  fs.writeFileSync(app.at('node_modules/.bin/gptlint'), script, { mode: 0o755 })
}

describe.skipIf(ON_WINDOWS)('the action', () => {
  /** Runs the step on one commit of no branch, which is what actions/checkout leaves. */
  async function runAction(env, files = {}) {
    const runner = project({ summary: '', output: '' })
    const { repo } = createMergedRepository()
    const origin = pathToFileURL(repo.root).href
    gitIn(runner.root, 'clone', '--quiet', '--depth=1', '--branch=merged', origin, 'work')
    repo.git('update-ref', 'refs/pull/1/merge', 'HEAD')
    repo.git('checkout', '--quiet', 'main')
    repo.git('branch', '--quiet', '-D', 'merged')
    runner.write(files)
    const result = await runScript(LINT_STEP.run, runner.at('work'), {
      ...Object.fromEntries(Object.keys(LINT_STEP.env).map((name) => [name, ''])),
      ONLY_CHANGES: ACTION.inputs['only-changes'].default,
      GITHUB_ACTION_PATH: CHECKOUT,
      GITHUB_OUTPUT: runner.at('output'),
      GITHUB_STEP_SUMMARY: runner.at('summary'),
      RUNNER_TEMP: runner.root,
      ...env,
    })
    const annotated = [...result.stdout.matchAll(/^::error file=([^,]+)/gm)].map(([, it]) => it)
    return { ...result, annotated, runner }
  }

  test('annotates and sums up what a pull request changed', async () => {
    const { code, annotated, runner } = await runAction({ GITHUB_BASE_REF: 'main' })
    expect([code, annotated, runner.read('output')]).toEqual([1, ['topic.ts'], 'exit-code=1\n'])
    expect(runner.read('summary')).toContain('topic.ts:1:1')
  })

  test('lints everything on a push, with the flags of args', async () => {
    const { annotated } = await runAction({ ARGS: '--ignore-pattern\n n*.ts ' })
    expect(annotated).toEqual(['old.ts', 'topic.ts'])
  })

  test('takes no input for shell code', async () => {
    expect(LINT_STEP.run).not.toContain('${{')
    const { code, runner } = await runAction({ ARGS: '; touch a', SINCE: '$(touch b)' })
    expect([code, runner.exists('work/a'), runner.exists('work/b')]).toEqual([2, false, false])
  })

  test("prefers the project's own gptlint", async () => {
    const { stdout } = await runAction(
      {},
      {
        'work/node_modules/gptlint/bin/gptlint.js': "console.log('own')",
        'work/node_modules/gptlint/dist/build.json': '{}',
      },
    )
    expect(stdout).toBe('own\n')
  })
})

test.skipIf(ON_WINDOWS)(
  "GitLab's job fails on a merge request's own findings, and reports all",
  async () => {
    const { repo, fork } = createMergedRepository()
    installCommand(repo)
    const { script } = RECIPES.find((it) => it.gptlint).gptlint
    const { code, stdout } = await runScript(
      script.filter((it) => it !== 'npm ci').join('\n'),
      repo.root,
      {
        CI_MERGE_REQUEST_DIFF_BASE_SHA: fork,
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA: repo.git('rev-parse', 'main').trim(),
      },
    )
    expect([code, stdout.match(/^\w+\.ts/gm)]).toEqual([1, ['topic.ts']])
    expect(JSON.parse(repo.read('gl-code-quality-report.json'))).toHaveLength(3)
  },
)

test.skipIf(ON_WINDOWS)("the shards' uploads give the whole report with no request", async () => {
  const server = await serve(findCharges)
  const sources = Array.from({ length: 6 }, (_, at) => [`f${at}.ts`, `directCharge(a${at})\n`])
  const app = project({
    ...config(),
    '.gptlint/no-charge.md': rule('No'),
    ...Object.fromEntries(sources),
  })
  installCommand(app)
  const { shard, report } = RECIPES.find((it) => it.jobs?.shard).jobs
  const runJob = ({ steps }, temp, index = '') =>
    runScript(
      steps.findLast(({ run }) => run).run.replace('${{ matrix.shard }}', index),
      app.root,
      {
        OPENAI_BASE_URL: server.url,
        OPENAI_API_KEY: 'test-key',
        RUNNER_TEMP: temp,
      },
    )

  const last = project()
  const uploaded = shard.steps.at(-1).with.path.replace('${{ runner.temp }}/', '')
  for (const index of shard.strategy.matrix.shard) {
    const machine = project({ [`${uploaded}/.keep`]: '' })
    await runJob(shard, machine.root, index)
    // The upload action passes over what is hidden.
    const filter = (file) => !path.basename(file).startsWith('.')
    fs.cpSync(machine.at(uploaded), last.at(uploaded), { recursive: true, filter })
  }
  const paid = server.requests.length
  const { stdout } = await runJob(report, last.root)
  expect([stdout.match(/^::error/gm).length, server.requests.length]).toEqual([6, paid])
})
