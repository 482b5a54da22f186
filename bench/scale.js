// Lints 1, 10 and 100 copies of the corpus against an endpoint that answers at once.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { startEndpoint } from './endpoint.js'
import {
  createProject,
  install,
  MACHINE,
  measure,
  median,
  OURS,
  printTable,
  sourceFiles,
  whole,
} from './measure.js'

const STAGED_RUNS = 5
const CALLERS = 200
const COPIES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 10, 100]

const setup = await install()
const endpoint = Object.assign(await startEndpoint(), { delay: 0 })

const writeLedger = (run) =>
  `export function postEntry(amount: number${run ? `, note${run}?: string` : ''}) {\n  return amount;\n}\n`

/** The median times of `--staged`, for a new edit to one body and for one to a much-used signature. */
async function measureStaged(root) {
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com']
  const git = (...args) => execFileSync('git', [...identity, ...args], { cwd: root, stdio: 'pipe' })
  const write = (file, text) => fs.writeFileSync(path.join(root, file), text)
  const commit = () =>
    git('-c', 'gc.auto=0', 'commit', '--quiet', '--no-verify', '--no-gpg-sign', '-m', 'Step')
  write('.gitignore', 'node_modules\n')
  write('src/ledger.ts', writeLedger(0))
  for (let at = 0; at < CALLERS; at++) {
    const caller = `export function book${at}(amount: number) {\n  postEntry(amount + ${at});\n}\n`
    write(`src/book${at}.ts`, `import { postEntry } from './ledger';\n\n${caller}`)
  }
  git('init')
  git('add', '--all')
  commit()

  async function repeat(file, edit) {
    const times = []
    for (let run = 1; run <= STAGED_RUNS; run++) {
      write(file, edit(run))
      git('add', file)
      let requests = 0
      endpoint.onRequest = () => requests++
      times.push((await measure(OURS, root, endpoint, ['--staged'])).seconds)
      if (requests === 0) throw new Error(`The edit to ${file} asked the model nothing.`)
    }
    commit()
    return `${median(times).toFixed(2)} s`
  }
  const map = 'src/copy0/internal/operators/map.ts'
  const text = fs.readFileSync(path.join(root, map), 'utf8')
  return [
    await repeat(map, (run) => text.replace('let index = 0;', `let index = ${run};`)),
    await repeat('src/ledger.ts', writeLedger),
  ]
}

/** The time to lint one file with this many matches, each of which is a candidate to verify. */
async function measureMatches(count) {
  const rules = [{ name: 'no-post', title: 'Do not post', gritql: '`post($_)`' }]
  const root = createProject({ ...setup, rules }, `matches${count}`, [])
  const calls = Array.from({ length: count }, (_, at) => `post(${at})`)
  fs.mkdirSync(path.join(root, 'src'), { recursive: true })
  fs.writeFileSync(path.join(root, 'src/a.ts'), calls.map((call) => `${call};\n`).join(''))
  endpoint.candidates = calls.map((quote, at) => ({
    rule: 'no-post',
    file: 'src/a.ts',
    line: at + 1,
    quote,
  }))
  const { seconds } = await measure(OURS, root, endpoint)
  endpoint.candidates = []
  return [whole(count), `${seconds.toFixed(1)} s`]
}

const rows = []
for (const copies of COPIES) {
  const places = Array.from({ length: copies }, (_, at) => `src/copy${at}`)
  const root = createProject(setup, `copies${copies}`, places)
  const files = sourceFiles(root).length
  console.error(`Linting ${whole(files)} files`)
  const run = () => measure(OURS, root, endpoint)
  const cold = await run()
  const cached = [await run(), await run(), await run()].sort((a, b) => a.seconds - b.seconds)[1]
  rows.push([
    whole(files),
    ...[cold, cached].flatMap(({ seconds, megabytes }) => [
      `${seconds.toFixed(1)} s`,
      `${whole(megabytes)} MB`,
    ]),
    ...(await measureStaged(root)),
  ])
}

console.log(`\n${setup.rules.length} rules, ${MACHINE}\n`)
const staged = ['--staged, one body', `--staged, ${CALLERS} callers`]
printTable([['Files', 'Cold', 'Peak', 'Cached', 'Peak', ...staged], ...rows])
printTable([
  ['Findings in one file', 'Cold'],
  await measureMatches(2000),
  await measureMatches(20_000),
])
endpoint.close()
