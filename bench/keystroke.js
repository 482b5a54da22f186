// Times what an editor and a coding agent wait for, and watches a long-lived linter's memory.
// A path may name real code to use in place of the generated file. No request is sent.
import { execFileSync, spawn } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import v8 from 'node:v8'
import vm from 'node:vm'
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node'
import { createLinter } from '../dist/index.js'

const BIN = fileURLToPath(new URL('../bin/gptlint.js', import.meta.url))
const LINES = 1000
const KEYSTROKES = 100
const EDITS = 10
const RUNS = 1000
const FILE = 'src/orders.ts'

const writeFunction = (index) => `
/** Settles the orders of region ${index}. */
export async function settleRegion${index}(orders: Order[], options: Options): Promise<number> {
  const open = orders.filter((order) => order.region === ${index} && !order.isPaid)
  let total = 0
  for (let at = 0; at < open.length; at++) {
    const order = open[at]
    try {
      const receipt = await charge(order.customer, order.amount * options.rate)
      total += receipt.amount
      logger.info(\`Charged order \${order.id}\`, { amount: receipt.amount })
    } catch (error) {
      notify(order.customer, error as Error)
    }
  }
  if (total > options.limit) {
    await report({ region: ${index}, total, last: ${index % 10 === 0 ? 'open[open.length - 1]' : 'open[0]'} })
  }
  return Math.round(total * 100) / 100
}
`

function generateSource(lines) {
  const head =
    "import { charge, logger, notify, type Options, type Order, report } from './billing'\n"
  const count = Math.ceil(lines / (writeFunction(0).split('\n').length - 1))
  return head + Array.from({ length: count }, (_, index) => writeFunction(index)).join('')
}

function createProject(text) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'gptlint-bench-')))
  process.on('exit', () => fs.rmSync(root, { recursive: true, force: true }))
  const files = {
    'gptlint.config.mjs': "import { strictConfig } from 'gptlint'\nexport default strictConfig\n",
    'src/billing.ts': `export interface Order { id: string; amount: number }
export async function charge(customer: string, amount: number) { return { amount } }
export async function notify(customer: string, error: Error) {}
`,
    [FILE]: text,
  }
  fs.mkdirSync(path.join(root, 'src'))
  for (const [name, content] of Object.entries(files))
    fs.writeFileSync(path.join(root, name), content)
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], {
      cwd: root,
    })
  git('init', '-q')
  git('add', '-A')
  git('commit', '-qm', 'start')
  return root
}

const appendFinding = (text, turn) => `${text}export const last${turn} = all[all.length - 1]\n`

async function timeKeystrokes(root, text) {
  const child = spawn(process.execPath, [BIN, '--lsp'], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  )
  let onPublished
  connection.onNotification('textDocument/publishDiagnostics', (params) => onPublished(params))
  connection.listen()
  const rootUri = pathToFileURL(root).href
  await connection.sendRequest('initialize', { processId: null, rootUri, capabilities: {} })

  async function timeDiagnostics(method, params) {
    const started = performance.now()
    const published = new Promise((resolve) => (onPublished = resolve))
    await connection.sendNotification(method, params)
    const { diagnostics } = await published
    const failure = diagnostics.find(({ code }) => code === undefined)
    if (failure || diagnostics.length === 0) throw new Error(failure?.message ?? 'No finding came.')
    return performance.now() - started
  }
  const uri = `${rootUri}/${FILE}`
  const opened = `const typed = 1\n${appendFinding(text, 0)}`
  const textDocument = { uri, languageId: 'typescript', version: 0, text: opened }
  const opening = await timeDiagnostics('textDocument/didOpen', { textDocument })
  const times = []
  for (let version = 1; version <= KEYSTROKES; version++) {
    const place = { line: 0, character: 'const typed'.length }
    const contentChanges = [{ range: { start: place, end: place }, text: 'x' }]
    times.push(
      await timeDiagnostics('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges,
      }),
    )
  }
  await connection.sendRequest('shutdown')
  await connection.sendNotification('exit')
  return { opening, times }
}

function timeEditHooks(root, text) {
  const input = JSON.stringify({
    hook_event_name: 'PostToolUse',
    cwd: root,
    tool_input: { file_path: FILE },
  })
  return Array.from({ length: EDITS }, (_, turn) => {
    fs.writeFileSync(path.join(root, FILE), appendFinding(text, turn))
    const started = performance.now()
    const answer = execFileSync(process.execPath, [BIN, '--agent-hook', 'claude'], {
      cwd: root,
      input,
    })
    if (!answer.includes('found 1 problem')) throw new Error(`The hook answered ${answer}`)
    return performance.now() - started
  })
}

async function measureMemory(root) {
  v8.setFlagsFromString('--expose-gc')
  const collectGarbage = vm.runInNewContext('gc')
  // A leak shows at any size, and a small file keeps a thousand runs short.
  const text = generateSource(LINES / 25)
  const linter = createLinter({ cwd: root })
  const samples = []
  for (let run = 1; run <= RUNS; run++) {
    await linter.lintText(appendFinding(text, run), FILE, { offline: true })
    if (run % (RUNS / 4) !== 0) continue
    collectGarbage()
    const { heapUsed, rss } = process.memoryUsage()
    samples.push(
      `${(heapUsed / 2 ** 20).toFixed(1)} of ${Math.round(rss / 2 ** 20)} MB after ${run}`,
    )
  }
  await linter.close()
  return samples
}

function describeTimes(times) {
  const sorted = times.toSorted((a, b) => a - b)
  const pick = (share) => Math.round(sorted[Math.ceil(sorted.length * share) - 1])
  return `median ${pick(0.5)} ms, 95th percentile ${pick(0.95)} ms`
}

const text = process.argv[2] ? fs.readFileSync(process.argv[2], 'utf8') : generateSource(LINES)
const root = createProject(text)
console.log(`A file of ${text.split('\n').length - 1} lines, under every built-in rule`)
const { opening, times } = await timeKeystrokes(root, text)
console.log(`First diagnostics: ${Math.round(opening)} ms`)
console.log(`A keystroke's diagnostics: ${describeTimes(times)}`)
console.log(`A hook after an edit: ${describeTimes(timeEditHooks(root, text))}`)
const samples = await measureMemory(root)
console.log(`One linter's heap and resident memory: ${samples.join(', ')} runs`)
