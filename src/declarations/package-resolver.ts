import { realpathSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import path from 'node:path'
import type { ResolverFactory } from 'oxc-resolver'
import type { PackageResolver } from './declaration.js'
import { isDeclarationFile } from './javascript/modules.js'

interface Resolvers {
  realRoot: string
  /** The second ignores tsconfig.json, for a project whose own cannot be read. */
  factories: ResolverFactory[]
}

/** The resolver remembers what it has read: make a new one when the disk may have changed. */
export function createPackageResolver(root: string): PackageResolver {
  let loading: Promise<Resolvers | undefined> | undefined
  return {
    async resolve(importer, specifier) {
      const resolvers = await (loading ??= loadResolvers(root).catch(() => undefined))
      if (!resolvers) return undefined
      const { realRoot, factories } = resolvers
      const from = path.resolve(realRoot, importer)
      let found: string | undefined
      for (const factory of factories) found ??= factory.resolveDtsSync(from, specifier).path
      if (found === undefined) return undefined
      const relative = path.relative(realRoot, found).split(path.sep).join('/')
      const isDependency =
        path.isAbsolute(relative) || /^\.\.\/|(^|\/)node_modules\//.test(relative)
      if (isDependency && (isBuiltin(specifier) || !isDeclarationFile(relative))) return undefined
      return { path: relative, isDependency }
    },
  }
}

async function loadResolvers(root: string): Promise<Resolvers> {
  const { ResolverFactory } = await import('oxc-resolver')
  const options = { conditionNames: ['types', 'import', 'require', 'node'] }
  const withAliases = new ResolverFactory({ ...options, tsconfig: 'auto' })
  return {
    realRoot: realpathSync.native(root),
    factories: [withAliases, withAliases.cloneWithOptions(options)],
  }
}
