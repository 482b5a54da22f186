// Measures the CPU time of compiling, parsing and matching. `--built-in` takes our own patterns.
import fs from 'node:fs'
import path from 'node:path'
import { strictConfig } from 'gptlint'
import { createJiti } from 'jiti'
import { createProject, install, MACHINE, median, printTable, sourceFiles } from './measure.js'

const jiti = createJiti(import.meta.url)
const { loadPattern } = await jiti.import('../src/gritql/compile.ts')
const { findMatches } = await jiti.import('../src/gritql/find-matches.ts')
const { extractCode } = await jiti.import('../src/languages/code.ts')
const { parseCode } = await jiti.import('../src/syntax/parse.ts')

// The first pass also pays for V8's compilers, as a small project does. The others show a large one.
const PASSES = 6

const setup = await install()
const cwd = createProject({ ...setup, rules: [] }, 'patterns')
const rules = process.argv.includes('--built-in') ? strictConfig[0].ruleDefinitions : setup.rules
const patterns = rules.flatMap(({ gritql }) => gritql ?? [])
const files = sourceFiles(cwd).map((file) => {
  return {
    file,
    code: extractCode({ path: file, text: fs.readFileSync(path.join(cwd, file), 'utf8') }),
  }
})

/** The work's result, and the milliseconds that all threads spent meanwhile. */
async function measureCpu(work) {
  const before = process.cpuUsage()
  const result = await work()
  const { user, system } = process.cpuUsage(before)
  return [result, (user + system) / 1000]
}

async function measurePass() {
  const pass = { parsing: 0, matching: 0 }
  for (const { file, code } of files) {
    const [tree, parsing] = await measureCpu(() => parseCode(code))
    const [, matching] = await measureCpu(async () => {
      for (const gritql of patterns) await findMatches(gritql, code, async () => tree, file)
    })
    pass.parsing += parsing / files.length
    pass.matching += matching / files.length
  }
  return pass
}

const [, compiling] = await measureCpu(async () => {
  for (const gritql of patterns) await loadPattern(gritql, files[0].code.language)
})
const first = await measurePass()
const later = []
while (later.length < PASSES - 1) later.push(await measurePass())

console.log(`${files.length} files, ${patterns.length} patterns, ${MACHINE}`)
console.log(`Compiling took ${Math.round(compiling)} ms of CPU.\n`)
printTable([
  ['CPU ms a file', 'First pass', 'Later passes'],
  ...['parsing', 'matching'].map((step) => {
    return [step, first[step].toFixed(2), median(later.map((pass) => pass[step])).toFixed(2)]
  }),
])
