import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.jsx', '.tsx', '.json']

/** Every file that a path in an import may stand for. One too many does no harm. */
export function listCandidateFiles(base: string): string[] {
  return [
    base,
    base.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'),
    ...EXTENSIONS.flatMap((extension) => [base + extension, path.join(base, `index${extension}`)]),
  ].flatMap((file) => {
    try {
      return statSync(file, { throwIfNoEntry: false })?.isFile() ? [realpathSync(file)] : []
    } catch {
      return []
    }
  })
}

/** The package that a bare or `#` import names, and its entry points under every condition. */
export function findImportedPackage(
  specifier: string,
  importer: string,
): { manifest: string; entries: string[] } | undefined {
  const isOwn = specifier.startsWith('#')
  const name = /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? ''
  const found = findUp(isOwn ? 'package.json' : `node_modules/${name}/package.json`, importer)
  if (found === undefined) return undefined
  const manifest = realpathSync(found)
  const { imports, exports, main } = readManifest(manifest)
  const subpath = isOwn ? specifier : `.${specifier.slice(name.length)}`
  const targets = listExportTargets(isOwn ? imports : exports, subpath)
  if (targets.length === 0 && !isOwn) {
    targets.push(subpath === '.' && typeof main === 'string' ? main : subpath)
  }
  const entries = targets.flatMap((target) =>
    listCandidateFiles(path.resolve(manifest, '..', target)),
  )
  return { manifest, entries }
}

function findUp(name: string, from: string): string | undefined {
  for (let folder = path.dirname(from); ; folder = path.dirname(folder)) {
    if (existsSync(path.join(folder, name))) return path.join(folder, name)
    if (folder === path.dirname(folder)) return undefined
  }
}

function readManifest(file: string): { imports?: unknown; exports?: unknown; main?: unknown } {
  try {
    const manifest: unknown = JSON.parse(readFileSync(file, 'utf8').trim())
    return typeof manifest === 'object' && manifest !== null ? manifest : {}
  } catch {
    return {}
  }
}

function listExportTargets(map: unknown, subpath: string): string[] {
  if (typeof map === 'string') return [map]
  if (typeof map !== 'object' || map === null) return []
  return Object.entries(map).flatMap(([key, value]) => {
    if (key === 'types') return []
    if (!/^[.#]/.test(key) || key === subpath) return listExportTargets(value, subpath)
    const [before = '', after] = key.split('*')
    if (after === undefined || !subpath.startsWith(before) || !subpath.endsWith(after)) return []
    const star = subpath.slice(before.length, subpath.length - after.length)
    return listExportTargets(value, subpath).map((target) => target.split('*').join(star))
  })
}
