import { addTo } from '../text/group.js'
import type { ModuleFile } from './declaration.js'
import { CONSTANTS, MAX_NAMESAKES, MODULE, WHOLE_EXPORT, type Binding } from './facts.js'
import type { Module, ModuleStore } from './module-store.js'
import type { FoundFile, Probe } from './module-system.js'
import {
  createSite,
  createValue,
  NOTHING,
  type TypeShape,
  type Site,
  type TypeValue,
} from './values.js'

type ModuleShape = Extract<TypeShape, { kind: 'module' }>

const memberIndexes = new WeakMap<Binding, Map<string, Binding[]>>()

export function findOwnMembers(owner: Site, name: string): Site[] {
  let index = memberIndexes.get(owner.binding)
  if (!index) {
    memberIndexes.set(owner.binding, (index = new Map<string, Binding[]>()))
    for (const id of owner.binding.members ?? []) {
      const member = owner.module.facts.bindings[id]
      if (member) addTo(index, member.name, member)
    }
  }
  return (
    index
      .get(name)
      ?.slice(0, MAX_NAMESAKES)
      .map((binding) => createSite(owner, binding)) ?? []
  )
}

function findOwnExports(module: Module | undefined, name: string): Site[] {
  const binding = module?.facts.bindings[MODULE]
  return module && binding ? findOwnMembers({ module, binding }, name) : []
}

/** The modules that one file's lookup reaches. It notes all that it reads as `inputs`. */
export class ModuleGraph {
  readonly #probe: Probe
  readonly #imports = new Map<string, Promise<Module | undefined>>()
  /** A lookup keeps its modules, so that a binding stays one object if the store drops its file. */
  readonly #modules = new Map<string, Promise<Module | undefined>>()

  constructor(
    readonly store: ModuleStore,
    readonly file: ModuleFile,
    readonly inputs: Set<string>,
  ) {
    this.#probe = store.createProbe(inputs)
  }

  load(source: FoundFile = { file: this.file, isDependency: false }): Promise<Module | undefined> {
    const { path } = source.file
    let module = this.#modules.get(path)
    if (!module) this.#modules.set(path, (module = this.store.load(source)))
    return module
  }

  /** `wholeExports` is what the module is in place of its exports, as with `module.exports =`. */
  async importModule(
    importer: Module,
    specifier: string,
  ): Promise<{ shape: ModuleShape; wholeExports: Site[] }> {
    const key = `${importer.file.path}\0${specifier}`
    let loading = this.#imports.get(key)
    if (!loading) this.#imports.set(key, (loading = this.#resolveImport(importer, specifier)))
    const target = await loading
    return {
      shape: { kind: 'module', importer, specifier, target },
      wholeExports: findOwnExports(target, WHOLE_EXPORT),
    }
  }

  async findExports({ target }: Pick<ModuleShape, 'target'>, name: string): Promise<Site[]> {
    const own = findOwnExports(target, name)
    if (own.length > 0 || !target) return own
    // `export *` leaves out the default, and a CommonJS module is its own.
    if (name === 'default') return findOwnExports(target, WHOLE_EXPORT)
    // A detached member is written apart from its type's name, but its file holds both words.
    const word = name.split('.').findLast((part) => part !== CONSTANTS) ?? name
    for (const source of await this.store.searchGroup(target, word, this.inputs)) {
      const found = findOwnExports(await this.load(source), name)
      if (found.length > 0) return found
    }
    return []
  }

  /** What a module has without exporting it: a submodule, or itself as its default. */
  async findImplicitMember(shape: ModuleShape, name: string): Promise<TypeValue> {
    const specifier = shape.importer.system.nameSubmodule?.(shape.specifier, name)
    if (specifier === undefined) return name === 'default' ? createValue(shape) : NOTHING
    return createValue((await this.importModule(shape.importer, specifier)).shape)
  }

  /** A name that another file of the package declares, or that came with `import *`. */
  async findFreeName(module: Module, name: string): Promise<Site[]> {
    return module.system.hasFreeNames ? this.findExports({ target: module }, name) : []
  }

  /** Members that are declared outside their type, as Go's methods and Rust's `impl` blocks are. */
  async findDetachedMembers(module: Module, type: string, name: string): Promise<Site[]> {
    if (!module.system.hasDetachedMembers || type === '') return []
    return this.findExports({ target: module }, `${type}.${name}`)
  }

  async #resolveImport(importer: Module, specifier: string): Promise<Module | undefined> {
    const found = await importer.system.resolveImport?.(importer, specifier, this.#probe)
    return found && this.load(found)
  }
}
