// Runs the tests, and reports which lines of src they reach. Most tests start the built command, so
// its counts are mapped back to src and added to Vitest's own. Arguments go to Vitest.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { mergeScriptCovs } from '@bcoe/v8-coverage'
import convertCoverage from 'ast-v8-to-istanbul'
import istanbul from 'istanbul-lib-coverage'
import { parseAstAsync } from 'vitest/node'

const BUNDLE = pathToFileURL('dist/bundle.cjs').href
const dumps = fs.mkdtempSync(path.join(os.tmpdir(), 'gptlint-coverage-'))
const bundleCounts = []

/** Each process leaves megabytes of counts, so they are merged and removed as they come. */
function mergeDumps() {
  for (const name of fs.readdirSync(dumps)) {
    const file = path.join(dumps, name)
    try {
      const { result } = JSON.parse(fs.readFileSync(file, 'utf8'))
      bundleCounts.push(...result.filter(({ url }) => url === BUNDLE))
      fs.rmSync(file)
    } catch {
      // The process is still writing, and the next round reads its file.
    }
  }
  if (bundleCounts.length > 1) bundleCounts.push(mergeScriptCovs(bundleCounts.splice(0)))
}

async function runTests() {
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--coverage', ...process.argv.slice(2)]
  const env = { ...process.env, COMMAND_COVERAGE: dumps }
  const merging = setInterval(mergeDumps, 5000)
  const [code] = await once(spawn(process.execPath, args, { env, stdio: 'inherit' }), 'close')
  clearInterval(merging)
  mergeDumps()
  fs.rmSync(dumps, { recursive: true })
  return code
}

async function readCoverage() {
  const results = [JSON.parse(fs.readFileSync('coverage/coverage-final.json', 'utf8'))]
  for (const coverage of bundleCounts) {
    const code = fs.readFileSync('dist/bundle.cjs', 'utf8')
    const sourceMap = JSON.parse(fs.readFileSync('dist/bundle.cjs.map', 'utf8'))
    sourceMap.sources = sourceMap.sources.map((source) => new URL(source, BUNDLE).href)
    results.push(await convertCoverage({ code, sourceMap, coverage, ast: parseAstAsync(code) }))
  }
  return results.map((result) => istanbul.createCoverageMap(result))
}

/** The two builds place statements in other columns, so only their lines can be added up. */
function countLines([inTests, inCommand]) {
  return inTests.files().map((file) => {
    const own = inTests.fileCoverageFor(file).getLineCoverage()
    const more = inCommand?.data[file]?.getLineCoverage() ?? {}
    const hits = Object.entries(own).map(([line, count]) => [line, count + (more[line] ?? 0)])
    return { file: path.relative('.', file).replaceAll('\\', '/'), hits }
  })
}

function report(files) {
  const records = files.flatMap(({ file, hits }) => [
    `SF:${file}`,
    ...hits.map(([line, count]) => `DA:${line},${count}`),
    'end_of_record\n',
  ])
  fs.writeFileSync('coverage/lcov.info', records.join('\n'))
  for (const folder of [...new Set(files.map(({ file }) => path.dirname(file))), '']) {
    const inside = files.filter(({ file }) => !folder || path.dirname(file) === folder)
    const hits = inside.flatMap((file) => file.hits)
    const share = (100 * hits.filter(([, count]) => count > 0).length) / hits.length
    console.log(`${share.toFixed(1).padStart(5)}% of ${hits.length} lines\t${folder || 'in all'}`)
  }
  console.log('coverage/lcov.info has each line.')
}

const build = (...flags) =>
  spawnSync(process.execPath, ['scripts/build.js', ...flags], { stdio: 'inherit' })
if (build('--coverage').status !== 0) process.exit(1)
process.exitCode = await runTests()
report(countLines(await readCoverage()))
build()
