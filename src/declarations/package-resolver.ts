import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import type { ResolverFactory } from 'oxc-resolver'
import type { PackageResolver } from './declaration.js'
import { isDeclarationFile } from './javascript/paths.js'
import { loadOnce } from './module-system.js'

/** The resolver remembers what it has read: make a new one when the disk may have changed. */
export function createPackageResolver(root: string): PackageResolver {
  const load = loadOnce(() => loadResolver(root))
  return {
    resolve: async (importer, specifier) => (await load()).resolve(importer, specifier),
  }
}

async function loadResolver(root: string): Promise<PackageResolver> {
  const { ResolverFactory } = await import('oxc-resolver')
  const options = { conditionNames: ['types', 'import', 'require', 'node'] }
  const withAliases = new ResolverFactory({ ...options, tsconfig: 'auto' })
  return new DiskResolver(fs.realpathSync.native(root), withAliases, new ResolverFactory(options))
}

class DiskResolver implements PackageResolver {
  readonly #packages = new Map<string, string | undefined>()
  readonly #sources = new Map<string, string | undefined>()

  constructor(
    readonly root: string,
    readonly withAliases: ResolverFactory,
    /** For a project whose tsconfig.json cannot be read. */
    readonly withoutAliases: ResolverFactory,
  ) {}

  async resolve(importer: string, specifier: string): ReturnType<PackageResolver['resolve']> {
    const from = path.resolve(this.root, importer)
    let found =
      this.withAliases.resolveDtsSync(from, specifier).path ??
      (/\.(vue|svelte|astro)$/.test(specifier)
        ? this.withAliases.resolveFileSync(from, specifier)
        : this.withoutAliases.resolveDtsSync(from, specifier)
      ).path
    const mayBeOutput = (file: string): boolean =>
      !this.#locate(file).isDependency && (isDeclarationFile(file) || /\.[cm]?js$/.test(file))
    if (found === undefined || mayBeOutput(found)) {
      found = (await this.#findWorkspaceSource(from, specifier)) ?? found
    }
    if (found === undefined) return undefined
    const location = this.#locate(found)
    const isLeftOut = location.isDependency && (isBuiltin(specifier) || !isDeclarationFile(found))
    return isLeftOut ? undefined : location
  }

  #locate(file: string): { path: string; isDependency: boolean } {
    const relative = path.relative(this.root, file).split(path.sep).join('/')
    const isDependency = path.isAbsolute(relative) || /^\.\.\/|(^|\/)node_modules\//.test(relative)
    return { path: relative, isDependency }
  }

  async #findWorkspaceSource(from: string, specifier: string): Promise<string | undefined> {
    const [name] = /^(@[\w.-]+\/)?\w[\w.-]*/.exec(specifier) ?? []
    const folder = name && this.#findPackage(path.dirname(from), name)
    if (!folder || this.#locate(folder).isDependency) return undefined
    const key = `${folder}\0${specifier}`
    if (!this.#sources.has(key)) {
      const { findPackageSource } = await import('./workspace-sources.js')
      this.#sources.set(key, findPackageSource(folder, `.${specifier.slice(name.length)}`))
    }
    return this.#sources.get(key)
  }

  /** The real folder of the package that Node would find from a folder. */
  #findPackage(folder: string, name: string): string | undefined {
    const link = path.join(folder, 'node_modules', name)
    if (!this.#packages.has(link)) {
      const parent = path.dirname(folder)
      if (fs.existsSync(link)) this.#packages.set(link, fs.realpathSync.native(link))
      else this.#packages.set(link, parent === folder ? undefined : this.#findPackage(parent, name))
    }
    return this.#packages.get(link)
  }
}
