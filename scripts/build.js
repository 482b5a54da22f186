// Bundles src into dist, and parses the built-in rules so that no run has to.
import { createHash } from 'node:crypto'
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { build } from 'esbuild'
import { createJiti } from 'jiti'
import { licencesOf } from './licences.js'

await rm('dist', { recursive: true, force: true })
await mkdir('dist')

const { metafile } = await build({
  entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Importing the libraries file by file would take longer than a whole cached run.
  external: ['@ast-grep/napi', '@ast-grep/lang-*', 'jiti', 'oxc-resolver'],
  mainFields: ['module', 'main'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  minifySyntax: true,
  legalComments: 'none',
  logOverride: { 'direct-eval': 'silent' },
  metafile: true,
})
await writeFile('dist/LICENSES.txt', await licencesOf(Object.keys(metafile.inputs)))

const { parseRule } = await createJiti(import.meta.url).import('../src/rules/parse.ts')
const rules = []
for (const name of (await readdir('rules')).filter((file) => file.endsWith('.md')).sort()) {
  rules.push(await parseRule(await readFile(`rules/${name}`, 'utf8'), `rules/${name}`))
}
await writeFile('dist/built-in-rules.json', JSON.stringify(rules))

const { version } = JSON.parse(await readFile('package.json', 'utf8'))
const code = createHash('sha256').update(version)
for (const file of Object.keys(metafile.outputs).sort()) code.update(await readFile(file))
await writeFile('dist/build.json', JSON.stringify({ version, id: code.digest('hex').slice(0, 16) }))
