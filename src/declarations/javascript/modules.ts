import { posix } from 'node:path'
import { loadOnce, openFirst, type ModuleSystem } from '../module-system.js'
import { isDeclarationFile, listCandidatePaths } from './paths.js'

const loadExtractor = loadOnce(() => import('./extract.js'))

export const javascript: ModuleSystem = {
  extractFacts: async (source) => (await loadExtractor()).extractScriptFacts(source),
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
