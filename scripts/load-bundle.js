// The build copies this file into dist/. It runs the bundle with the bytecode that the build left,
// which saves about a fifth of a cached run. Node 20 offers that for scripts, but not for modules.
import { createRequire } from 'node:module'

// An import would also load every part of these that Node otherwise leaves until it is used.
const require = createRequire(import.meta.url)
const { readFileSync, writeFileSync } = require('node:fs')
const { Script } = require('node:vm')

const file = new URL('bundle.cjs', import.meta.url)
// Bytecode fits one build of V8 alone. Any other Node compiles the source instead.
const bytecodeFile = new URL(
  `bundle-${process.version}-${process.platform}-${process.arch}.bytecode`,
  import.meta.url,
)

function readBytecode() {
  try {
    return readFileSync(bytecodeFile)
  } catch {
    return undefined
  }
}

const script = new Script(readFileSync(file, 'latin1'), {
  filename: file.href,
  cachedData: readBytecode(),
})
const module = { exports: {} }
// A script that comes from bytecode cannot use `import()` itself.
const importModule = (specifier) => import(specifier)
script.runInThisContext()(module, require, file.href, importModule)

export const { loadCli, loadLibrary, loadFactWorker } = module.exports

/** Stores the bytecode of every function that has run so far. Only the build calls this. */
export function saveBytecode() {
  writeFileSync(bytecodeFile, script.createCachedData())
}
