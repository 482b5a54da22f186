// Bundles src and its libraries into dist, and does ahead of time what no run should have to:
// parsing the built-in rules, and compiling the code that a run starts with.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { build } from 'esbuild'
import { createJiti } from 'jiti'
import { collectLicences } from './licences.js'

/** Coverage needs a source map, and counts nothing in code that comes from bytecode. */
const isForCoverage = process.argv.includes('--coverage')
const manifest = JSON.parse(await readFile('package.json', 'utf8'))

/** Hands the one `import()` of a computed address, which runs a config, to load-bundle.js. */
const computedImport = {
  name: 'computed-import',
  setup({ onLoad }) {
    onLoad({ filter: /src.config.plain-module\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, 'utf8')).replace(/\bimport\((?=\w+\))/g, 'importModule('),
      loader: 'ts',
    }))
  },
}

async function writeBundle() {
  const { metafile } = await build({
    // A module of the bundle runs when it is first asked for, so lazy imports stay lazy.
    stdin: {
      contents: `export const loadCli = () => require('./src/cli/main.ts')
        export const loadLibrary = () => require('./src/index.ts')
        export const loadFactWorker = () => require('./src/linter/fact-worker.ts')`,
      resolveDir: '.',
    },
    outfile: 'dist/bundle.cjs',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    // What npm installs is left out, and all else is bundled, so that each library ships once.
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    mainFields: ['module', 'main'],
    banner: { js: "(function (module, require, bundleUrl, importModule) { 'use strict';" },
    footer: { js: '})' },
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    plugins: [computedImport],
    // Names are kept, and lines are short, so that the stack of a crash can be read.
    minifySyntax: !isForCoverage,
    minifyWhitespace: !isForCoverage,
    lineLimit: 200,
    sourcemap: isForCoverage && 'external',
    legalComments: 'none',
    logOverride: { 'direct-eval': 'silent' },
    metafile: true,
  })
  // esbuild leaves characters beyond ASCII in regular expressions. One of them would make V8 hold the
  // whole source at two bytes a character, which costs each run some 30 ms.
  const escape = (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  const source = await readFile('dist/bundle.cjs', 'utf8')
  await writeFile('dist/bundle.cjs', source.replace(/[\x80-\uffff]/g, escape))
  await copyFile('scripts/load-bundle.js', 'dist/load-bundle.js')
  await writeFile(
    'dist/fact-worker.js',
    "import { loadFactWorker } from './load-bundle.js'\n\nloadFactWorker()\n",
  )
  await writeFile('dist/LICENSES.txt', await collectLicences(Object.keys(metafile.inputs)))
}

/** An ES module must name its exports, so they are read from src/index.ts. */
async function writeLibraryEntry() {
  const options = { entryPoints: ['src/index.ts'], format: 'esm', write: false, metafile: true }
  const [{ exports }] = Object.values((await build(options)).metafile.outputs)
  await writeFile(
    'dist/index.js',
    `import { loadLibrary } from './load-bundle.js'\n\nexport const { ${exports.join(', ')} } = loadLibrary()\n`,
  )
}

async function writeBuiltInRules() {
  const { parseRule } = await createJiti(import.meta.url).import('../src/rules/parse.ts')
  const rules = []
  for (const name of (await readdir('rules')).filter((file) => file.endsWith('.md')).sort()) {
    rules.push(await parseRule(await readFile(`rules/${name}`, 'utf8'), `rules/${name}`))
  }
  await writeFile('dist/built-in-rules.json', JSON.stringify(rules))
}

async function writeBuildId() {
  const { version } = manifest
  const hash = createHash('sha256')
    .update(version)
    .update(await readFile('dist/bundle.cjs'))
  await writeFile(
    'dist/build.json',
    JSON.stringify({ version, id: hash.digest('hex').slice(0, 16) }),
  )
}

function writeBytecode() {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/warm-up.js'], {
    encoding: 'utf8',
  })
  // Without bytecode gptlint only starts more slowly, so this is no reason to fail an install.
  if (status !== 0) console.error(`The run that compiles the bundle failed:\n${stderr}`)
}

await rm('dist', { recursive: true, force: true })
await mkdir('dist')
await Promise.all([writeBundle(), writeLibraryEntry(), writeBuiltInRules()])
await writeBuildId()
if (!isForCoverage) writeBytecode()
