// A grammar is a native library in an optional package, which is found and tried here.
/* eslint-disable no-restricted-globals -- Only the process can try a library, or say where Node is. */
import { createRequire } from 'node:module'
import path from 'node:path'
import type { Language } from './language.js'
import { LANGUAGES } from './records/index.js'

/** What ast-grep needs to load a grammar. */
export interface GrammarLibrary {
  libraryPath: string
  languageSymbol: string
  extensions: string[]
  /** The package's main file. */
  entry: string
}

type Lookup = GrammarLibrary | 'missing' | 'unloadable'

const projectFolders = new Set<string>()
const found = new Map<string, GrammarLibrary>()
/** ast-grep takes one set of grammars for the life of the process. */
let registered: Record<string, GrammarLibrary> | undefined

/** Makes the grammars in a project's node_modules available. Call it before the first parse. */
export function addGrammarFolder(folder: string): void {
  projectFolders.add(folder)
}

/** Says why a language cannot be parsed, and what to do. It loads no parser. */
export function describeMissingGrammar({ title, grammar }: Language): string | undefined {
  if (!grammar) return `gptlint has no grammar for ${title}.`
  if (grammar.package === undefined || registered?.[grammar.name]) return undefined
  const lookup = findLibrary(grammar.package)
  const command = `"npm install --save-dev ${grammar.package}"`
  if (lookup === 'missing') {
    return `The grammar for ${title} is not installed; add it with ${command}, or with --global in place of --save-dev.`
  }
  if (lookup === 'unloadable') {
    return `The grammar for ${title} does not load on this system; install it again with ${command}. It is built for macOS, Windows on x64, and Linux with glibc.`
  }
  return registered && `The grammar for ${title} was found too late to be loaded; restart gptlint.`
}

/** Every grammar that loads, by its name. The first call settles the set. */
export function settleGrammars(): Record<string, GrammarLibrary> {
  if (registered) return registered
  registered = {}
  for (const { grammar } of LANGUAGES) {
    const lookup = grammar?.package === undefined ? 'missing' : findLibrary(grammar.package)
    if (grammar && typeof lookup === 'object') registered[grammar.name] = lookup
  }
  return registered
}

/** The parsed node-types.json of a grammar's package. Undefined if it is built in or missing. */
export function readNodeTypes({ grammar }: Language): unknown {
  const lookup = grammar?.package === undefined ? 'missing' : findLibrary(grammar.package)
  return typeof lookup === 'object'
    ? createRequire(lookup.entry)('./src/node-types.json')
    : undefined
}

/** A failure is not kept, so that an editor notices a grammar that is installed while it runs. */
function findLibrary(packageName: string): Lookup {
  const known = found.get(packageName)
  if (known) return known
  let failure: Lookup = 'missing'
  for (const importer of listImporters()) {
    const lookup = loadPackage(packageName, importer)
    if (lookup === 'unloadable') failure = lookup
    if (typeof lookup !== 'object') continue
    found.set(packageName, lookup)
    return lookup
  }
  return failure
}

/** Packages are looked for beside gptlint, in the project, and where npm installs globally. */
function listImporters(): string[] {
  const nodeFolder = path.dirname(process.execPath)
  const { npm_config_prefix, NPM_CONFIG_PREFIX, APPDATA } = process.env
  const prefix = npm_config_prefix ?? NPM_CONFIG_PREFIX
  const globalFolder =
    process.platform === 'win32'
      ? (prefix ?? path.join(APPDATA ?? nodeFolder, 'npm'))
      : path.join(prefix ?? path.dirname(nodeFolder), 'lib')
  const folders = [...projectFolders, '.', globalFolder]
  return [import.meta.url, ...folders.map((folder) => path.resolve(folder, 'index.js'))]
}

function loadPackage(packageName: string, importer: string): Lookup {
  const load = createRequire(importer)
  let entry: string
  try {
    entry = load.resolve(packageName)
  } catch {
    return 'missing'
  }
  try {
    const library: unknown = load(packageName)
    if (!isLibrary(library) || !canOpen(library.libraryPath)) return 'unloadable'
    const { libraryPath, languageSymbol } = library
    return { libraryPath, languageSymbol, extensions: [], entry }
  } catch {
    // The package throws when it has no library for this platform.
    return 'unloadable'
  }
}

function isLibrary(value: unknown): value is Omit<GrammarLibrary, 'extensions' | 'entry'> {
  if (typeof value !== 'object' || value === null) return false
  const hasPath = 'libraryPath' in value && typeof value.libraryPath === 'string'
  return hasPath && 'languageSymbol' in value && typeof value.languageSymbol === 'string'
}

/**
 * ast-grep aborts the process over a library that it cannot open, so Node tries first. A library
 * that opens is then refused for being no Node addon.
 */
function canOpen(libraryPath: string): boolean {
  try {
    process.dlopen({ exports: {} }, libraryPath)
    return true
  } catch (error) {
    return error instanceof Error && error.message.includes('did not self-register')
  }
}
