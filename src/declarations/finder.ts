import type {
  DeclarationFinder,
  FileLookup,
  ModuleFile,
  ModuleFiles,
  PackageResolver,
} from './declaration.js'
import { listInputPaths, ModuleStore } from './module-store.js'
import { loadOnce } from './module-system.js'

// A cached run only checks its inputs, and never loads this.
const loadReferences = loadOnce(() => import('./references.js'))

/** The finder takes each file as it first reads it: make a new one when the tree may have changed. */
export function createDeclarationFinder(
  files: ModuleFiles,
  resolver: PackageResolver,
): DeclarationFinder {
  const store = new ModuleStore(files, resolver)
  return {
    lookUp: (file) => createLookup(store, file),
    areInputsCurrent: (_file, inputs) => store.areInputsCurrent(inputs),
  }
}

function createLookup(store: ModuleStore, file: ModuleFile): FileLookup {
  const inputs = new Set<string>()
  const loadFinder = loadOnce(async () =>
    (await loadReferences()).createReferenceFinder(store, file, inputs),
  )
  return {
    findReferences: async (span) => (await loadFinder())(span),
    describeInputs: () => store.describeInputs(inputs),
    listPaths: () => listInputPaths(inputs),
  }
}
