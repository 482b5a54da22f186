// What the benchmarks share: a folder with the corpus, and one measured run of a linter.
import { execSync, spawn } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

export const OURS = fileURLToPath(new URL('../bin/gptlint.js', import.meta.url))
// Makes the linter tell its own peak memory, on every system.
const TELL_PEAK = `data:text/javascript,process.on('exit',()=>process.stderr.write('peak:'+process.resourceUsage().maxRSS))`

/** Installs the peer and the corpus in a temporary folder, which goes when the process ends. */
export async function install() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'gptlint-bench-')))
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }))
  process.on('SIGINT', () => process.exit(1))
  const packages = path.join(folder, 'packages')
  fs.mkdirSync(packages)
  fs.writeFileSync(path.join(packages, 'package.json'), '{}')
  console.error('Installing GPTLint 1.6.0 and rxjs 7.8.1, with scripts off')
  execSync('npm install --ignore-scripts --no-audit --no-fund gptlint@1.6.0 rxjs@7.8.1', {
    cwd: packages,
    stdio: 'pipe',
  })
  const at = (file) => path.join(packages, 'node_modules', file)
  const { recommendedConfig } = await import(pathToFileURL(at('gptlint/dist/src/index.js')))
  const isMarkdown = (rule) => !Object.values(rule).some((value) => typeof value === 'function')
  return {
    folder,
    peer: at('gptlint/dist/bin/gptlint.js'),
    corpus: at('rxjs/src'),
    rules: recommendedConfig.flatMap((it) => it.ruleDefinitions ?? []).filter(isMarkdown),
  }
}

/** A project with one copy of the corpus in each of `places`. Both linters read this config. */
export function createProject({ folder, corpus, rules }, name, places = ['src']) {
  const root = path.join(folder, name)
  fs.mkdirSync(root, { recursive: true })
  for (const place of places) fs.cpSync(corpus, path.join(root, place), { recursive: true })
  const config = [{ files: ['src/**/*.{ts,js}'], ruleDefinitions: rules }]
  fs.writeFileSync(path.join(root, 'package.json'), '{ "type": "module" }')
  fs.writeFileSync(path.join(root, 'gptlint.config.js'), `export default ${JSON.stringify(config)}`)
  return root
}

export function sourceFiles(root) {
  return fs
    .readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .map((file) => `src/${file.replaceAll('\\', '/')}`)
    .sort()
}

/** Gives the wall time in seconds, and the peak memory in MB. Any failure ends the benchmark. */
export async function measure(linter, cwd, endpoint, flags = []) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(OPENAI|GPTLINT)_|_PROXY$/i.test(name)),
  )
  const model = ['--api-base-url', endpoint.url, '--api-key', 'unused', '--concurrency', '24']
  const started = performance.now()
  const child = spawn(process.execPath, ['--import', TELL_PEAK, linter, ...model, ...flags], {
    cwd,
    env,
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => (output = (output + text).slice(-4000)))
  }
  const code = await new Promise((resolve) => child.on('close', resolve))
  const seconds = (performance.now() - started) / 1000
  if (code !== 0) throw new Error(`${linter} exited with ${code}:\n${output}`)
  return { seconds, megabytes: Number(/peak:(\d+)/.exec(output)[1]) / 1024 }
}

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]
export const whole = (value) => Math.round(value).toLocaleString('en-US')

export function printTable(rows) {
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)))
  const line = (row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`
  const [head, ...body] = rows
  console.log([head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n'), '\n')
}

export const MACHINE = `Node ${process.versions.node}, ${os.availableParallelism()} cores, ${os.type()} ${os.arch()}`
