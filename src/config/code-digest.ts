import { readFile, realpath } from 'node:fs/promises'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import { digest } from '../text/digest.js'
import { compareText } from '../text/words.js'
import { listCandidateFiles, findImportedPackage } from './module-targets.js'

// These also match in comments and strings, which at worst watches a file too many.
const IMPORT = /\b(?:from|import|require|new URL)\s*(?:\(\s*)?(['"`])([^'"`\n]{1,500})\1/g
const COMPUTED =
  /(?<![\w.$])(?:import|require)\((?:[\w$]|`([^`$\n]{0,500})\$|['"]([^'"\n]{0,500})['"] ?\+)/g
const CODE = /\.[cm]?[jt]sx?$/

/**
 * Changes when the config, a module that it imports, or an imported package's code changes. What
 * an installed package depends on counts by its package.json, unless that mentions gptlint.
 */
export async function digestOfCode(configFile: string): Promise<string> {
  const texts = await readCodeFiles(configFile)
  return digest(...Array.from(texts.values(), (text) => digest(text)))
}

/** The config and all that it may import, as absolute paths. */
export async function listCodeFiles(configFile: string): Promise<string[]> {
  return [...(await readCodeFiles(configFile)).keys()]
}

async function readCodeFiles(configFile: string): Promise<Map<string, string>> {
  const files = new Set([await realpath(configFile).catch(() => configFile)])
  const texts = new Map<string, string>()
  for (const file of files) {
    const text = await readCode(file)
    texts.set(file, text)
    if (!CODE.test(file)) continue
    for (const imported of await findImportedFiles(file, text)) files.add(imported)
  }
  return texts
}

async function findImportedFiles(file: string, text: string): Promise<string[]> {
  const found: string[][] = []
  const folder = path.dirname(file)
  for (const specifier of new Set(Array.from(text.matchAll(IMPORT), (match) => match[2] ?? ''))) {
    if (specifier === 'gptlint' || isBuiltin(specifier)) continue
    if (specifier.startsWith('.') || path.isAbsolute(specifier)) {
      found.push(listCandidateFiles(path.resolve(folder, specifier)))
      continue
    }
    const target = findImportedPackage(specifier, file)
    if (!target) continue
    const { manifest, entries } = target
    const isLibrary =
      isInstalled(file) &&
      isInstalled(manifest) &&
      !specifier.startsWith('#') &&
      !(await readCode(manifest)).includes('gptlint')
    found.push(isLibrary ? [manifest] : [manifest, ...entries])
  }

  // A path that is worked out at run time may lead to any module in the folder that it starts with.
  for (const [, template, literal] of text.matchAll(COMPUTED)) {
    const prefix = template ?? literal ?? ''
    const isRelative = prefix.startsWith('.')
    if (!isRelative && isInstalled(file)) continue
    found.push(await listModules(isRelative ? path.resolve(folder, `${prefix}_/..`) : folder))
  }
  return found.flat()
}

async function listModules(cwd: string): Promise<string[]> {
  const { default: fastGlob } = await import('fast-glob')
  const files = await fastGlob(['**/*.{js,mjs,cjs,ts,mts,cts}'], {
    cwd,
    dot: true,
    ignore: ['**/node_modules/**', '**/.git/**'],
    followSymbolicLinks: false,
    suppressErrors: true,
  })
  return files.sort(compareText).map((name) => path.join(cwd, name))
}

function isInstalled(file: string): boolean {
  return file.split(path.sep).includes('node_modules')
}

/** The same on a checkout with CRLF, so that the two share a cache. */
async function readCode(file: string): Promise<string> {
  return (await readFile(file, 'latin1').catch(() => '')).replaceAll('\r\n', '\n')
}
