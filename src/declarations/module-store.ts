import { digest } from '../text/digest.js'
import { LruMap } from '../text/lru.js'
import type { ModuleFiles, PackageResolver } from './declaration.js'
import { MODULE, type ModuleFacts } from './facts.js'
import { loadOnce, type FoundFile, type ModuleSystem, type Probe } from './module-system.js'
import { findModuleSystem } from './module-systems.js'

export interface Module extends FoundFile {
  facts: ModuleFacts
  system: ModuleSystem
}

/** The files whose names one file takes in whole: a barrel's targets, or a Go package. */
interface Group {
  files: FoundFile[]
  digest: string
  /** The files that hold each name that was asked for. */
  holders: Map<string, FoundFile[]>
}

/** Facts take about five bytes of memory for each character of source, so this is some 50 MB. */
const MAX_LOADED_CHARACTERS = 10_000_000
/** The largest declaration files of popular packages have about 2 million characters. */
const MAX_FILE_CHARACTERS = 3_000_000
/** A group holds the texts of its files. A lookup meets a few, and its neighbours the same ones. */
const MAX_LOADED_GROUPS = 200
/** Icon sets are the largest barrels, with a few thousand files. The rest are left out. */
const MAX_GROUP_FILES = 5000

// An input's first letter says what was asked, and the rest says of what.
const FILE = 'f'
const DEPENDENCY = 'd'
const FOLDER = 'l'
const PACKAGE = 'p'
const GROUP = 'g'
/** No path holds a NUL, and a package's input holds only one. */
const INPUT_SEPARATOR = '\0\0'
/** Stands for an answer that has not come yet, and equals none. */
const UNREAD = '?'

const nameFileInput = (path: string, isDependency: boolean): string =>
  (isDependency ? DEPENDENCY : FILE) + path

export function listInputPaths(inputs: ReadonlySet<string>): string[] {
  return [...inputs].filter((input) => input.startsWith(FILE)).map((input) => input.slice(1))
}

/** Reads the modules of one tree, which must not change while the store is in use. */
export class ModuleStore {
  /** The answer to each input. It is empty where there is no such file. */
  readonly #states = new Map<string, string>()
  readonly #readings = new Map<string, Promise<string>>()
  readonly #facts = new LruMap<string, Promise<ModuleFacts | undefined>>(MAX_LOADED_CHARACTERS)
  readonly #groups = new LruMap<string, Promise<Group>>(MAX_LOADED_GROUPS)

  constructor(
    readonly files: ModuleFiles,
    readonly resolver?: PackageResolver,
  ) {}

  async load(source: FoundFile): Promise<Module | undefined> {
    const { file, isDependency } = source
    const system = findModuleSystem(file.path)
    if (!system || file.text.length > MAX_FILE_CHARACTERS) return undefined
    // A file that cannot be read, or whose nesting overflows the stack, gives no evidence.
    const recall = (): Promise<ModuleFacts | undefined> =>
      recallFacts(source, system).catch(() => undefined)
    const key = file.digest + file.path
    const facts = await (this.#facts.get(key) ?? this.#facts.set(key, recall(), file.text.length))
    return facts && { file, isDependency, facts, system }
  }

  /** A probe that adds what it is asked to `inputs`. */
  createProbe(inputs: Set<string>): Probe {
    const open = async (path: string, isDependency: boolean): Promise<FoundFile | undefined> => {
      const input = nameFileInput(path, isDependency)
      inputs.add(input)
      if ((await this.#readState(input)) === '') return undefined
      return this.#open(input)
    }
    return {
      open,
      listFolder: async (folder) => {
        inputs.add(FOLDER + folder)
        const names = await this.#readState(FOLDER + folder)
        return names === '' ? [] : names.split('/')
      },
      resolvePackage: async (importer, specifier) => {
        const input = `${PACKAGE}${importer}\0${specifier}`
        inputs.add(input)
        const target = await this.#readState(input)
        return target === '' ? undefined : open(target.slice(1), target.startsWith(DEPENDENCY))
      },
    }
  }

  /** The files of a module's group that hold a word. However many they are, they are one input. */
  async searchGroup(module: Module, word: string, inputs: Set<string>): Promise<FoundFile[]> {
    if (!module.system.listSiblings && !module.facts.bindings[MODULE]?.bases) return []
    const input = nameFileInput(module.file.path, module.isDependency)
    inputs.add(GROUP + input)
    await this.#readState(GROUP + input)
    const { files, holders } = await this.#loadGroup(input)
    const found = holders.get(word) ?? files.filter(({ file }) => file.text.includes(word))
    holders.set(word, found)
    return found
  }

  /** Lists inputs that have been read, after a digest of their answers. */
  describeInputs(inputs: ReadonlySet<string>): string {
    return [this.#digestStates([...inputs]), ...inputs].join(INPUT_SEPARATOR)
  }

  async areInputsCurrent(described: string): Promise<boolean> {
    const [expected, ...inputs] = described.split(INPUT_SEPARATOR)
    const unread = inputs.filter((input) => !this.#states.has(input))
    if (unread.length > 0) await Promise.all(unread.map((input) => this.#readState(input)))
    return expected === this.#digestStates(inputs)
  }

  #digestStates(inputs: readonly string[]): string {
    return digest(inputs.map((input) => this.#states.get(input) ?? UNREAD).join('\0'))
  }

  async #readState(input: string): Promise<string> {
    const known = this.#states.get(input)
    if (known !== undefined) return known
    let reading = this.#readings.get(input)
    if (!reading) this.#readings.set(input, (reading = this.#fetchState(input).catch(() => '')))
    const state = await reading
    this.#states.set(input, state)
    this.#readings.delete(input)
    return state
  }

  async #fetchState(input: string): Promise<string> {
    const subject = input.slice(1)
    switch (input[0]) {
      case FOLDER:
        return (await this.files.listFolder(subject)).join('/')
      case GROUP:
        return (await this.#loadGroup(subject)).digest
      case PACKAGE: {
        const [importer = '', specifier = ''] = subject.split('\0')
        const target = await this.resolver?.resolve(importer, specifier)
        return target ? nameFileInput(target.path, target.isDependency) : ''
      }
      default:
        return (await this.#open(input))?.file.digest ?? ''
    }
  }

  async #open(input: string): Promise<FoundFile | undefined> {
    const isDependency = input.startsWith(DEPENDENCY)
    const path = input.slice(1)
    const file = await (isDependency ? this.files.openDependency(path) : this.files.open(path))
    return file && { file, isDependency }
  }

  #loadGroup(input: string): Promise<Group> {
    return this.#groups.get(input) ?? this.#groups.set(input, this.#readGroup(input))
  }

  async #readGroup(input: string): Promise<Group> {
    const inputs = new Set<string>()
    const probe = this.createProbe(inputs)
    const root = await this.#open(input)
    const files = root ? await this.#listGroup(root, probe) : []
    return { files, digest: this.#digestStates([...inputs]), holders: new Map() }
  }

  async #listGroup(root: FoundFile, probe: Probe): Promise<FoundFile[]> {
    const siblings = await findModuleSystem(root.file.path)?.listSiblings?.(root, probe)
    if (siblings) return siblings
    const found = new Map([[root.file.path, root]])
    // The loop also visits the files that it adds, so a barrel comes before what it re-exports.
    for (const source of found.values()) {
      if (!findModuleSystem(source.file.path)?.starExport?.test(source.file.text)) continue
      const module = await this.load(source)
      for (const base of module?.facts.bindings[MODULE]?.bases ?? []) {
        const term = module?.facts.terms[base]
        if (term?.[0] !== 'module' || found.size > MAX_GROUP_FILES) continue
        const target = await module?.system.resolveImport?.(source, term[1], probe)
        if (target && !found.has(target.file.path)) found.set(target.file.path, target)
      }
    }
    return [...found.values()].slice(1)
  }
}

const loadCodec = loadOnce(() => import('./stored-facts.js'))

async function recallFacts(
  source: FoundFile,
  system: ModuleSystem,
): Promise<ModuleFacts | undefined> {
  const { decodeFacts, encodeFacts } = await loadCodec()
  let extracted: ModuleFacts | undefined
  const stored = await source.file.remember('declarations', async () => {
    extracted = await system.extractFacts(source)
    return encodeFacts(extracted)
  })
  return extracted ?? decodeFacts(stored)
}
