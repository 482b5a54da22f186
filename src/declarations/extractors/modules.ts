// How the files of the languages other than JavaScript reach each other.
import { posix } from 'node:path'
import {
  loadOnce,
  openFirst,
  type FoundFile,
  type ModuleSystem,
  type Probe,
} from '../module-system.js'

const loadExtractor = loadOnce(() => import('./extract.js'))

/** For a language whose imports are not followed. */
export const singleFile: ModuleSystem = {
  extractFacts: async (source) => (await loadExtractor()).extractFacts(source),
}

/** The folders that hold a path, nearest first. The root is `''`. */
function listAncestors(path: string): string[] {
  const parts = path.split('/')
  return parts.map((_, index) => parts.slice(0, parts.length - 1 - index).join('/'))
}

/** Where an absolute import may start: each folder above that is no package, and its `src`. */
async function listPythonRoots(importer: string, probe: Probe): Promise<string[]> {
  const roots: string[] = []
  for (const folder of listAncestors(importer)) {
    const isPackage = folder !== '' && (await probe.open(`${folder}/__init__.py`, false))
    if (!isPackage) roots.push(folder, posix.join(folder, 'src'))
  }
  return [...new Set(roots)]
}

export const python: ModuleSystem = {
  ...singleFile,
  hasFreeNames: true,
  leaksImports: (path) => !path.endsWith('__init__.py'),
  starExport: /import\s*\*/,
  nameSubmodule: (specifier, name) =>
    (specifier.endsWith('.') ? specifier : `${specifier}.`) + name,

  async resolveImport({ file }, specifier, probe) {
    const dotted = specifier.replace(/^\.+/, '')
    const level = specifier.length - dotted.length
    const roots = level
      ? listAncestors(file.path).slice(level - 1, level)
      : await listPythonRoots(file.path, probe)
    const paths = roots.flatMap((root) => {
      const stem = posix.join(root, ...dotted.split('.'))
      return [posix.join(stem, '__init__.py'), ...(dotted ? [`${stem}.py`] : [])]
    })
    // `import json` in json.py means the standard library's.
    return openFirst(
      paths.filter((path) => level > 0 || path !== file.path || dotted.includes('.')),
      false,
      probe,
    )
  },
}

const isGoTest = (path: string): boolean => path.endsWith('_test.go')
const readGoPackage = (source: FoundFile): string | undefined =>
  /^package\s+(\S+)/m.exec(source.file.text)?.[1]

async function* openGoFiles(
  folder: string,
  hasTests: boolean,
  probe: Probe,
): AsyncGenerator<FoundFile> {
  for (const name of await probe.listFolder(folder)) {
    if (!name.endsWith('.go') || (isGoTest(name) && !hasTests)) continue
    const found = await probe.open(posix.join(folder, name), false)
    if (found) yield found
  }
}

export const go: ModuleSystem = {
  ...singleFile,
  hasFreeNames: true,
  hasDetachedMembers: true,

  async listSiblings(source, probe) {
    const { path } = source.file
    const siblings: FoundFile[] = []
    for await (const found of openGoFiles(listAncestors(path)[0] ?? '', isGoTest(path), probe)) {
      if (found.file.path !== path && readGoPackage(found) === readGoPackage(source))
        siblings.push(found)
    }
    return siblings
  },

  // Any one file stands for its package, as the others are its siblings.
  async resolveImport({ file }, specifier, probe) {
    for (const root of listAncestors(file.path)) {
      const manifest = await probe.open(posix.join(root, 'go.mod'), false)
      const prefix = /^module\s+"?([^\s"]+)/m.exec(manifest?.file.text ?? '')?.[1]
      if (prefix === undefined || !`${specifier}/`.startsWith(`${prefix}/`)) continue
      const folder = [root, specifier.slice(prefix.length + 1)].filter(Boolean).join('/')
      for await (const found of openGoFiles(folder, false, probe)) {
        if (readGoPackage(found) !== 'main') return found
      }
    }
    return undefined
  },
}
