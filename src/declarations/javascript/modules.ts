import { posix } from 'node:path'
import { loadOnce, openFirst, type ModuleSystem } from '../module-system.js'

/** What a specifier's ending may stand for, in the order that TypeScript tries. */
const SOURCE_ENDINGS = new Map([
  ['.js', ['.ts', '.tsx', '.d.ts', '.js', '.jsx']],
  ['.jsx', ['.tsx', '.jsx']],
  ['.mjs', ['.mts', '.d.mts', '.mjs']],
  ['.cjs', ['.cts', '.d.cts', '.cjs']],
  ['.ts', ['.ts', '.d.ts']],
  ...['.tsx', '.mts', '.cts'].map((ending): [string, string[]] => [ending, [ending]]),
])
const IMPLIED_ENDINGS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mjs', '.cjs']
const COMPONENT = /\.(vue|svelte|astro)$/

export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path)

/** The files that a path may mean, as it is written in an import. */
export function listCandidatePaths(target: string): string[] {
  const ending = posix.extname(target)
  const endings = SOURCE_ENDINGS.get(ending)
  if (endings) return endings.map((each) => target.slice(0, -ending.length) + each)
  const stems = target.endsWith('/') ? [] : [target]
  stems.push(posix.join(target, 'index'))
  const implied: string[] = []
  for (const stem of stems) for (const each of IMPLIED_ENDINGS) implied.push(stem + each)
  return COMPONENT.test(target) ? [target, ...implied] : implied
}

const loadExtractor = loadOnce(() => import('./extract.js'))

export const javascript: ModuleSystem = {
  extractFacts: async (source) => (await loadExtractor()).extractFacts(source),
  starExport: /export\s*(type\s*)?\*/,

  async resolveImport({ file, isDependency }, specifier, probe) {
    if (!/^\.\.?(\/|$)/.test(specifier)) {
      const hasScheme = /^[a-z]+:/.test(specifier)
      return hasScheme ? undefined : probe.resolvePackage(file.path, specifier)
    }
    const isFolder = /(^|\/)\.\.?$/.test(specifier)
    const target = posix.join(posix.dirname(file.path), isFolder ? `${specifier}/` : specifier)
    const paths = listCandidatePaths(target)
    if (isDependency || target.split('/').includes('node_modules')) {
      return openFirst(paths.filter(isDeclarationFile), true, probe)
    }
    return target.startsWith('../') ? undefined : openFirst(paths, false, probe)
  },
}
