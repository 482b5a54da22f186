import type { ModuleFile } from './declaration.js'
import type { ModuleFacts } from './facts.js'

export interface FoundFile {
  file: ModuleFile
  isDependency: boolean
}

/** All that an import may ask of the world. Each answer is noted as an input of the lookup. */
export interface Probe {
  open(path: string, isDependency: boolean): Promise<FoundFile | undefined>
  listFolder(folder: string): Promise<readonly string[]>
  resolvePackage(importer: string, specifier: string): Promise<FoundFile | undefined>
}

/** How one language declares names, and how its files reach each other. */
export interface ModuleSystem {
  extractFacts(source: FoundFile): Promise<ModuleFacts | undefined>
  resolveImport?(
    importer: FoundFile,
    specifier: string,
    probe: Probe,
  ): Promise<FoundFile | undefined>
  /** Matches every text that re-exports a whole module, so that the others need no parse. */
  starExport?: RegExp
  /** The other files whose names a file can use without an import. */
  listSiblings?(source: FoundFile, probe: Probe): Promise<FoundFile[]>
  /** Whether a name that a file neither declares nor imports by name may be found in its group. */
  hasFreeNames?: boolean
  /** Whether a method is exported as `Type.method`, apart from its type. */
  hasDetachedMembers?: boolean
  /** Whether a file's imports can be imported from it in turn, though that is not their purpose. */
  leaksImports?(path: string): boolean
  /** The specifier of a module that can be reached as a member of another. */
  nameSubmodule?(specifier: string, name: string): string
}

export async function openFirst(
  paths: readonly string[],
  isDependency: boolean,
  probe: Probe,
): Promise<FoundFile | undefined> {
  for (const path of paths) {
    const found = await probe.open(path, isDependency)
    if (found) return found
  }
  return undefined
}

/** An `import()` for each file would resolve its path anew each time. */
export function loadOnce<Loaded>(load: () => Promise<Loaded>): () => Promise<Loaded> {
  let loading: Promise<Loaded> | undefined
  return () => (loading ??= load())
}
