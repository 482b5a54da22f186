import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { getErrorCode } from '../text/problem.js'
import { runPlainModule } from './plain-module.js'

export interface ModuleOptions {
  root: string
  /** What `import 'gptlint'` gives. */
  library: object
  /** `false` writes nothing to disk. */
  writes: boolean
}

/** Each config that has run in this process, and the project's CommonJS files that it loaded. */
const evaluated = new Map<string, string[]>()

/** Runs a config file, and gives its module. */
export async function evaluateModule(
  file: string,
  text: string,
  { root, library, writes }: ModuleOptions,
): Promise<unknown> {
  const plain = await runPlainModule(file, text, library)
  if (plain) return plain.module

  // Importing jiti as an ES module takes twice as long, as Node scans it for exports.
  const load: (id: 'jiti') => typeof import('jiti') = createRequire(import.meta.url)
  // Without a folder of ours, jiti would keep code to run in the shared temporary folder.
  const modules = path.join(root, 'node_modules')
  const jiti = load('jiti').createJiti(file, {
    virtualModules: { gptlint: library },
    moduleCache: false,
    fsCache: writes && existsSync(modules) && path.join(modules, '.cache/jiti'),
  })
  const run = (async: boolean): unknown =>
    jiti.evalModule(text, { filename: file, async, forceTranspile: true })

  const { cache } = createRequire(import.meta.url)
  const earlier = evaluated.get(file)
  for (const name of earlier ?? []) delete cache[name]
  const before = new Set(Object.keys(cache))
  try {
    return await runEitherWay(run, earlier !== undefined || seesAnotherGptlint(file))
  } finally {
    const isOwn = (name: string): boolean => !before.has(name) && !name.includes('node_modules')
    evaluated.set(file, Object.keys(cache).filter(isOwn))
  }
}

/**
 * In its async mode jiti leaves imported ES modules to Node, which would find another gptlint, or
 * keep their old code from an earlier run.
 */
function runEitherWay(run: (async: boolean) => unknown, prefersSync: boolean): unknown {
  if (!prefersSync) return run(true)
  try {
    return run(false)
  } catch (error) {
    // Top-level await needs the async mode.
    if (!(error instanceof SyntaxError)) throw error
    return run(true)
  }
}

function seesAnotherGptlint(file: string): boolean {
  try {
    const seen = createRequire(file).resolve('gptlint/package.json')
    return seen !== createRequire(import.meta.url).resolve('#package')
  } catch (error) {
    return getErrorCode(error) !== 'MODULE_NOT_FOUND'
  }
}
