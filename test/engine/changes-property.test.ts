import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lintFiles } from '../../dist/index.js'
import { GIT_ENV, repository } from '../sources/support.js'
import { linesIn, rulesIn, serve } from '../support/judge.js'
import { cleanEnv } from '../support/project.js'
import { config, rule } from '../support/rules.js'

const COLOURS = ['red', 'green', 'blue']
const include = ['src/**']
const RULES = {
  '.gptlint/await-it.md': rule('Await', {
    include,
    grit: '`$f($_)` where { $f <: r"(?:task|job).*" }',
  }),
  '.gptlint/guard-it.md': rule('Guard', { include, grit: '`use($_)`' }),
  '.gptlint/cover-it.md': rule('Cover', { include, grit: 'switch_statement()' }),
  '.gptlint/no-eval.md': rule('No eval', { include, grit: '`eval($_)`', judge: 'pattern' }),
}

// A project is a list of switches. Each line that can be a finding holds a tag of its own.
const FILES = 3
const FUNCTIONS = 2
const SWITCHES = [
  ...[0, 1].flatMap((task) => [`async${task}`, `body${task}`]),
  ...['green', 'blue'].map((colour) => `has-${colour}`),
  ...Array.from({ length: FILES }, (_, file) => [
    ...['moved', 'padded', 'silenced'].map((name) => `${name}${file}`),
    ...Array.from({ length: FUNCTIONS }, (_, at) =>
      ['guard', 'call', 'green', 'blue', 'eval', 'waiver', 'note'].map((it) => `${it}${file}${at}`),
    ).flat(),
  ]).flat(),
]

function render(on) {
  const when = (name, text) => (on.has(name) ? text : '')
  const task = (at) =>
    `export ${when(`async${at}`, 'async ')}function task${at}(tag: string) {\n  return ${at}${when(`body${at}`, ' + 1')}\n}\n`
  const colours = COLOURS.filter((it) => it === 'red' || on.has(`has-${it}`))
  const files = {
    'lib/tasks.ts': task(0) + task(1),
    'lib/colour.ts': `export type Colour = ${colours.map((it) => `'${it}'`).join(' | ')}\n`,
    'lib/paint.ts':
      "import type { Colour } from './colour'\nexport interface Paint {\n  shade: Colour\n}\n",
    'lib/index.ts': "export { task0, task1 as job1 } from './tasks'\nexport * from './paint'\n",
  }
  for (let file = 0; file < FILES; file++) {
    const functions = Array.from({ length: FUNCTIONS }, (_, at) => {
      const id = `${file}${at}`
      return [
        `\nexport function work${id}(paint${id}: Paint, value: string) {\n`,
        when(`guard${id}`, `  if (!value) return 'guard${id}'\n`),
        when(`note${id}`, `  note('${id}')\n`),
        when(`waiver${id}`, '  // gptlint-disable-next-line\n'),
        `  ${at ? 'job1' : 'task0'}('first${id}')\n`,
        when(`call${id}`, `  job1('second${id}')\n`),
        `  use('use${id}')\n`,
        when(`eval${id}`, `  eval('eval${id}')\n`),
        `  switch (paint${id}.shade) {\n    case 'red': return 'red${id}'\n`,
        ...['green', 'blue'].map((it) =>
          when(`${it}${id}`, `    case '${it}': return '${it}${id}'\n`),
        ),
        '  }\n}\n',
      ].join('')
    })
    files[`${on.has(`moved${file}`) ? 'scripts' : 'src'}/part${file}.ts`] = [
      when(`silenced${file}`, '/* gptlint-disable no-eval, guard-it */\n'),
      when(`padded${file}`, '\n\n'),
      "import { job1, type Paint, task0 } from '../lib'\n",
      ...functions,
    ].join('')
  }
  return files
}

/** The screen suspects every match. The verifier decides by what its request shows. */
function script(request) {
  const shown = request.texts[1]
  const suspects = {
    'await-it': /(?:task|job)\d\('.*/,
    'guard-it': /use\(.*/,
    'cover-it': /switch \(.*\)/,
  }
  if (request.step === 'findings') {
    const suspect = (rule, { file, line, text }) => {
      const quote = suspects[rule].exec(text)?.[0]
      return quote ? { rule, file, line, quote } : []
    }
    return {
      findings: rulesIn(request).flatMap((it) =>
        linesIn(request).flatMap((row) => suspect(it, row)),
      ),
    }
  }
  const union = /type Colour = .*/.exec(shown)?.[0] ?? ''
  const isWrong = {
    'await-it': (quote) => shown.includes(`async function task${/\d/.exec(quote)[0]}`),
    'guard-it': (_, id) => !shown.includes(`'guard${id}'`),
    'cover-it': (_, id) =>
      COLOURS.some((it) => union.includes(it) && !shown.includes(`'${it}${id}'`)),
  }[rulesIn(request)[0]]
  const verdicts = [...shown.matchAll(/^Candidate (\d+): \S+ line \d+ (.*)/gm)].map(
    ([, id, quote]) => {
      return { id, reason: 'Scripted.', violation: isWrong(quote, /\d\d/.exec(quote)[0]) }
    },
  )
  return { verdicts }
}

test('--since reports just what a full run gains by an edit, with a warm cache as with none', async () => {
  const server = await serve(script)
  const app = repository({ '.gitignore': 'node_modules\n', ...config(), ...RULES }, server)
  const env = cleanEnv({ ...GIT_ENV, OPENAI_BASE_URL: server.url, OPENAI_API_KEY: 'test-key' })
  const lay = (on) => {
    for (const folder of ['src', 'scripts'])
      fs.rmSync(app.at(folder), { recursive: true, force: true })
    return render(on)
  }
  const lint = async (options, noCache = false) => {
    const linterOptions = noCache ? { noCache, cacheDir: 'node_modules/cold' } : {}
    const report = await lintFiles([], {
      cwd: app.root,
      env,
      config: { linterOptions },
      ...options,
    })
    expect(report.unchecked).toEqual([])
    return report.findings
  }
  const identify = ({ rule, location: { line, frame } }) =>
    `${rule} ${frame.lines[line - frame.firstLine]}`

  let [rounds, gains] = [0, 0]
  const edit = fc.subarray(SWITCHES, { minLength: 1, maxLength: 5 })
  const property = fc.asyncProperty(fc.subarray(SWITCHES), edit, async (first, flipped) => {
    const before = new Set(first)
    app.commit({ ...lay(before), 'round.txt': String(++rounds) })
    const old = new Set((await lint({})).map(identify))
    app.stage(lay(new Set(SWITCHES.filter((it) => before.has(it) !== flipped.includes(it)))))

    const since = await lint({ since: 'HEAD' })
    const full = await lint({})
    const gained = full.map(identify).filter((it) => !old.has(it))
    gains += gained.length
    expect(since.map(identify)).toEqual(gained)
    expect(await lint({ since: 'HEAD' }, true)).toEqual(since)
    expect(await lint({}, true)).toEqual(full)
  })
  await fc.assert(property, { seed: 13, numRuns: 25, endOnFailure: true })
  expect(gains).toBeGreaterThan(10)
})
