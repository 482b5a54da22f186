// Compares the declarations that gptlint finds by syntax with those of the TypeScript compiler.
// Usage: node bench/evidence.js [--misses] [folder…]. Each folder has its sources in src/.
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { createJiti } from 'jiti'
import ts from 'typescript'
import { printTable } from './measure.js'

// The finder was tuned on the first two. The third checks that it was not fitted to them.
const PACKAGES = { rxjs: '7.8.1', '@tldraw/editor': '3.6.0', 'matrix-js-sdk': '34.13.0' }
const MIN_FOUND = 0.85
const MAX_WRONG = 0.01

const jiti = createJiti(import.meta.url)
const { createDeclarationFinder } = await jiti.import('../src/declarations/finder.ts')
const { createPackageResolver } = await jiti.import('../src/declarations/package-resolver.ts')

function installPackages() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gptlint-bench-'))
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }))
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ dependencies: PACKAGES }))
  console.error(`Installing ${Object.keys(PACKAGES).join(', ')}, with scripts off`)
  const command = 'npm install --ignore-scripts --no-audit --no-fund --legacy-peer-deps'
  execSync(command, { cwd: folder, stdio: 'pipe' })
  return Object.keys(PACKAGES).map((name) => {
    // Only what lies outside node_modules is first-party.
    const root = path.join(folder, path.basename(name))
    for (const part of ['src', 'package.json']) {
      fs.cpSync(path.join(folder, 'node_modules', name, part), path.join(root, part), {
        recursive: true,
      })
    }
    return root
  })
}

function createFiles(root) {
  const files = new Map()
  const open = async (name) => {
    const absolute = path.join(root, name)
    if (!files.has(name) && fs.statSync(absolute, { throwIfNoEntry: false })?.isFile()) {
      const text = ts.sys.readFile(absolute)
      files.set(name, { path: name, text, digest: name, remember: (_key, compute) => compute() })
    }
    return files.get(name)
  }
  return { open, openDependency: open, listFolder: async () => [] }
}

/** The calls that stand as statements, awaited or not. */
function listCalls(node, calls = []) {
  if (ts.isExpressionStatement(node)) {
    let call = node.expression
    while (ts.isAwaitExpression(call) || ts.isVoidExpression(call)) call = call.expression
    if (ts.isCallExpression(call)) calls.push(call)
  }
  ts.forEachChild(node, (child) => void listCalls(child, calls))
  return calls
}

function findCalleeName({ expression }) {
  while (ts.isNonNullExpression(expression)) expression = expression.expression
  return ts.isPropertyAccessExpression(expression) ? expression.name : expression
}

/** The declarations of the callee's name, and the signature that the compiler chose. */
function askCompiler(checker, call, name) {
  let symbol = checker.getSymbolAtLocation(name)
  if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol)
  return {
    named: symbol?.declarations ?? [],
    chosen: checker.getResolvedSignature(call)?.declaration,
  }
}

function isShown(root, { file, signature }, node) {
  const offset = (node.name ?? node).getStart()
  return (
    path.resolve(root, file.path) === path.resolve(node.getSourceFile().fileName) &&
    signature.some(({ start, end }) => start <= offset && offset < end)
  )
}

async function compare(root, showsMisses) {
  const sources = ts.sys.readDirectory(path.join(root, 'src'), ['.ts', '.tsx'])
  const program = ts.createProgram(sources, {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.Preserve,
    allowImportingTsExtensions: true,
  })
  const checker = program.getTypeChecker()
  const isFirstParty = (node) => sources.includes(node.getSourceFile().fileName)
  const files = createFiles(root)
  const finder = createDeclarationFinder(files, createPackageResolver(root))
  const counts = { files: sources.length, calls: 0, found: 0, wrong: 0 }
  for (const source of sources.map((name) => program.getSourceFile(name))) {
    const file = await files.open(path.relative(root, source.fileName).replaceAll('\\', '/'))
    const references = await finder.lookUp(file).findReferences({ start: 0, end: Infinity })
    for (const call of listCalls(source)) {
      const name = findCalleeName(call)
      const { named, chosen } = askCompiler(checker, call, name)
      if (!named.some(isFirstParty)) continue
      const [first] = references.find(({ span }) => span.end === name.end)?.declarations ?? []
      const isRight = first && [...named, chosen].some((node) => node && isShown(root, first, node))
      counts.calls++
      if (isRight) counts.found++
      else if (first) counts.wrong++
      if (isRight || !showsMisses) continue
      const line = source.getLineAndCharacterOfPosition(name.getStart()).line + 1
      const callee = call.expression.getText().replace(/\s+/g, ' ').slice(-70)
      console.log(first ? 'wrong ' : 'missed', `${file.path}:${line}`, callee)
    }
  }
  return counts
}

const { values, positionals } = parseArgs({
  options: { misses: { type: 'boolean' } },
  allowPositionals: true,
})
const rows = [['Project', 'Files', 'Calls', 'Right declaration', 'Wrong one']]
for (const folder of positionals.length > 0 ? positionals : installPackages()) {
  const root = fs.realpathSync(folder)
  const { name, version } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'))
  const { files, calls, found, wrong } = await compare(root, values.misses)
  const formatShare = (count) => `${count} (${((100 * count) / calls).toFixed(1)}%)`
  rows.push([`${name} ${version}`, `${files}`, `${calls}`, formatShare(found), formatShare(wrong)])
  if (found < MIN_FOUND * calls || wrong >= MAX_WRONG * calls) process.exitCode = 1
}
printTable(rows)
