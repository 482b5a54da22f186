// Runs GPTLint 1.6.0 and gptlint on the same code, with the same rules, against one endpoint.
import fs from 'node:fs'
import path from 'node:path'
import { lintFiles, recommendedConfig, strictConfig } from 'gptlint'
import { oneInTwenty } from './candidates.js'
import { inputTokens, startEndpoint } from './endpoint.js'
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

const CACHED_RUNS = 11
const EDIT = {
  file: 'src/internal/operators/map.ts',
  from: 'let index = 0;',
  to: 'let index = 1;',
}

const setup = await install()
const endpoint = await startEndpoint()

async function run(linter, root, flags) {
  const bodies = []
  endpoint.onRequest = (body) => bodies.push(body)
  const { seconds } = await measure(linter, root, endpoint, flags)
  const tokens = bodies.reduce((sum, body) => sum + inputTokens(body), 0)
  return { seconds, tokens, requests: bodies.length }
}

async function coldStart(name, linter) {
  console.error(`Running ${name}`)
  const root = createProject(setup, name)
  return { linter, root, cold: await run(linter, root), repeats: [] }
}

/** The linters take turns, so that a slow spell of the machine hits both. */
async function runCachedAndEdited(sides) {
  for (let round = 0; round < CACHED_RUNS; round++) {
    for (const { linter, root, repeats } of sides) repeats.push(await run(linter, root))
  }
  for (const side of sides) {
    const { linter, root, repeats } = side
    if (repeats.some(({ requests }) => requests > 0)) throw new Error(`${linter} missed its cache.`)
    side.cached = { seconds: median(repeats.map(({ seconds }) => seconds)) }
    const file = path.join(root, EDIT.file)
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(EDIT.from, EDIT.to))
    side.edited = await run(linter, root)
  }
}

async function pricePreset(name, preset) {
  const root = createProject(setup, name)
  fs.rmSync(path.join(root, 'gptlint.config.js'))
  const rules = preset.flatMap(({ ruleDefinitions }) => ruleDefinitions)
  const llmOptions = { apiBaseUrl: endpoint.url, apiKey: 'unused' }
  const cells = [name, String(rules.length)]
  for (const candidates of [[], await oneInTwenty(root, rules)]) {
    Object.assign(endpoint, { candidates, delay: 0, billsExactly: true })
    const config = [...preset, { llmOptions, linterOptions: { noCache: true } }]
    const { stats, unchecked } = await lintFiles('src', { cwd: root, env: {}, config })
    if (unchecked.length > 0) throw new Error(unchecked[0].message)
    cells.push(`${whole(stats.usage.inputTokens)} tokens, $${stats.usage.cost.toFixed(2)}`)
  }
  return cells
}

const ours = await coldStart('gptlint', OURS)
const peer = await coldStart('peer', setup.peer)
await runCachedAndEdited([ours, peer])
const wholeFiles = await run(OURS, createProject(setup, 'whole-files'), ['--no-grit'])
const noEvidence = await run(OURS, createProject(setup, 'no-evidence'), ['--no-evidence'])
const suspect = createProject(setup, 'candidates')
endpoint.candidates = await oneInTwenty(suspect, setup.rules)
const verified = await run(OURS, suspect)
const candidates = endpoint.candidates.length

const tokens = (it) => `${whole(it.tokens)} in ${whole(it.requests)} requests`
const seconds = (it) => `${it.seconds.toFixed(2)} s`
const row = (label, theirs, own, key) => {
  const show = key === 'tokens' ? tokens : seconds
  return [label, show(theirs), show(own), `${(theirs[key] / own[key]).toFixed(1)}x`]
}

console.log(`\n${sourceFiles(suspect).length} files, ${setup.rules.length} rules, ${MACHINE}\n`)
printTable([
  ['', 'GPTLint 1.6.0', 'gptlint', 'Ratio'],
  row('Input tokens, cold', peer.cold, ours.cold, 'tokens'),
  row('The same, with --no-evidence', peer.cold, noEvidence, 'tokens'),
  row('The same, with --no-grit', peer.cold, wholeFiles, 'tokens'),
  row('Wall time, cold', peer.cold, ours.cold, 'seconds'),
  row('Wall time, all cached', peer.cached, ours.cached, 'seconds'),
  row('Input tokens, one line edited', peer.edited, ours.edited, 'tokens'),
  row(`Input tokens, cold, ${candidates} candidates`, peer.cold, verified, 'tokens'),
  row(`Wall time, cold, ${candidates} candidates`, peer.cold, verified, 'seconds'),
])
console.log(`GPTLint ran without its grit binary, which its docs credit with 25 to 30% fewer tokens.
In the last two rows 5% of gptlint's questions yield a candidate; GPTLint's run has none to verify.\n`)

printTable([
  ['Preset, cold, default models', 'Rules', 'No candidate', '5% of questions yield one'],
  await pricePreset('recommendedConfig', recommendedConfig),
  await pricePreset('strictConfig', strictConfig),
])
console.log('The dollars leave out reasoning tokens, and the discount on a cached prompt.')
endpoint.close()
