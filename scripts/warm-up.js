// Lints a tiny project twice, offline, and stores the bytecode of all that those runs compiled.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { loadCli, loadLibrary, saveBytecode } from '../dist/load-bundle.js'

const FILES = {
  'package.json': '{ "type": "module" }',
  '.gitignore': 'dist\n',
  'gptlint.config.js': `import { strictConfig } from 'gptlint'
    export default [...strictConfig, { files: ['src/**/*.ts'], linterOptions: { offline: true } }]`,
  'src/send.ts': 'export async function send(text: string): Promise<void> {}\n',
  'src/main.ts': "import { send } from './send.js'\n\n// @ts-ignore\nsend('hello')\n",
}

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'gptlint-build-'))
process.on('exit', () => {
  process.chdir(os.tmpdir())
  fs.rmSync(root, { recursive: true, force: true })
})
fs.mkdirSync(path.join(root, 'src'))
for (const [file, text] of Object.entries(FILES)) fs.writeFileSync(path.join(root, file), text)
process.chdir(root)

await loadLibrary().lintFiles([], { env: {} })
// The command ends the process itself, and the sample's finding is no failure of the build.
process.on('exit', () => {
  saveBytecode()
  process.exitCode = 0
})
await loadCli().main()
