// A workspace package often points at its build output, which is missing, stale or ignored.
import fs from 'node:fs'
import path from 'node:path'
import { parse } from 'jsonc-parser'
import { getField } from '../text/fields.js'
import { listCandidatePaths } from './javascript/paths.js'

/** The configs that say where a package's output comes from, the most specific first. */
const BUILD_CONFIGS = ['tsconfig.build.json', 'tsconfig.lib.json', 'tsconfig.json']

/** The source file behind an entry of a package, if its manifest or its tsconfig names one. */
export function findPackageSource(folder: string, subpath: string): string | undefined {
  const targets = listTargets(readJson(path.join(folder, 'package.json')), subpath).map((target) =>
    path.posix.normalize(target),
  )
  const sources = targets.filter((target) => /(?<!\.d)\.[cm]?tsx?$/.test(target))
  for (const name of BUILD_CONFIGS) {
    const { from, outputs } = readBuildFolders(readJson(path.join(folder, name)))
    for (const target of targets) {
      const output = outputs.find((each) => target.startsWith(each))
      if (from === undefined || output === undefined) continue
      const stem = target.slice(output.length).replace(/(\.d\.[cm]?ts|\.[cm]?js)$/, '')
      sources.push(...listCandidatePaths(path.posix.join(from, stem)))
    }
  }
  return sources.map((source) => path.join(folder, source)).find((file) => fs.existsSync(file))
}

function listTargets(manifest: unknown, subpath: string): string[] {
  const exports = getField(manifest, 'exports')
  if (exports === undefined) {
    const fields = ['source', 'types', 'typings', 'module', 'main']
    return subpath === '.'
      ? listStrings(fields.map((field) => getField(manifest, field)))
      : [subpath]
  }
  const keys = typeof exports === 'object' && exports !== null ? Object.keys(exports) : []
  if (!keys.some((key) => key.startsWith('.'))) return subpath === '.' ? listStrings(exports) : []
  if (keys.includes(subpath)) return listStrings(getField(exports, subpath))
  // Of several patterns, Node takes the one with the longest start.
  for (const key of keys.sort((a, b) => b.indexOf('*') - a.indexOf('*'))) {
    const [start = '', end] = key.split('*')
    if (end === undefined || !subpath.startsWith(start) || !subpath.endsWith(end)) continue
    const middle = subpath.slice(start.length, subpath.length - end.length)
    return listStrings(getField(exports, key)).map((target) => target.split('*').join(middle))
  }
  return []
}

/** Without `rootDir`, the compiler takes the folder that holds all that is included. */
function readBuildFolders(config: unknown): { from: string | undefined; outputs: string[] } {
  const options = getField(config, 'compilerOptions')
  const [rootDir] = listStrings(getField(options, 'rootDir'))
  const included = listStrings(getField(config, 'include')).map((glob) =>
    glob.replace(/\/\*.*/, ''),
  )
  const outputs = listStrings([getField(options, 'declarationDir'), getField(options, 'outDir')])
  return {
    from: rootDir ?? (new Set(included).size === 1 ? included[0] : undefined),
    outputs: outputs.map((output) => path.posix.join(output, '/')),
  }
}

function readJson(file: string): unknown {
  return fs.existsSync(file) ? parse(fs.readFileSync(file, 'utf8').trimStart()) : undefined
}

function listStrings(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value !== null
    ? Object.values(value).flatMap(listStrings)
    : []
}
