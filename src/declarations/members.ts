import { findBuiltInMember } from './built-ins.js'
import type { Meaning, TermId } from './facts.js'
import { findOwnMembers, type ModuleGraph } from './module-graph.js'
import { createSite, joinResolutions, prependTrail, UNRESOLVED } from './values.js'
import type { TermContext, Resolution, TypeShape, Site, TypeValue } from './values.js'

/** What finding a member needs of the evaluator, which in turn needs members. */
export interface TermReader {
  readonly graph: ModuleGraph
  evaluate(context: TermContext, id: TermId): Promise<TypeValue>
  /** Replaces each link with what it leads to, and keeps the sites that have the meaning. */
  followLinks(sites: readonly Site[], meaning: Meaning): Promise<Resolution>
  /** Gives `undefined` where a binding leads back to itself. */
  follow<Result>(site: Site, find: () => Promise<Result>): Promise<Result | undefined>
}

type SiteShape = Extract<TypeShape, { site: Site }>

export async function findMember(
  reader: TermReader,
  value: TypeValue,
  name: string,
  meaning: Meaning,
): Promise<Resolution> {
  const found: Resolution[] = []
  for (const shape of value.shapes) found.push(await findInShape(reader, shape, name, meaning))
  // The union that a discriminant belongs to says which members there are.
  const unions = found.length > 1 ? value.trail.filter((s) => s.binding.kind === 'alias') : []
  const { sites, rest } = joinResolutions(found)
  return { sites, rest: prependTrail(unions, rest) }
}

export async function findInShape(
  reader: TermReader,
  shape: TypeShape,
  name: string,
  meaning: Meaning,
): Promise<Resolution> {
  if (shape.kind === 'module') {
    const found = await reader.followLinks(await reader.graph.findExports(shape, name), meaning)
    if (found.sites.length || found.rest.shapes.length) return found
    return { sites: [], rest: await reader.graph.findImplicitMember(shape, name) }
  }
  if ('item' in shape) {
    return { sites: [], rest: await findBuiltInMember(shape.kind, shape.item, name) }
  }
  return 'site' in shape ? findInherited(reader, shape, shape, name, meaning) : UNRESOLVED
}

async function findInherited(
  reader: TermReader,
  receiver: SiteShape,
  { site }: SiteShape,
  name: string,
  meaning: Meaning,
): Promise<Resolution> {
  const isStatic = receiver.kind === 'static'
  const self: TypeShape = { kind: 'instance', site: receiver.site }
  let own = findOwnMembers(site, name).filter(({ binding }) => binding.isStatic !== !isStatic)
  if (own.length === 0) {
    own = await reader.graph.findDetachedMembers(site.module, site.binding.name, name)
  }
  if (own.length > 0) {
    return reader.followLinks(
      own.map(({ module, typeArguments, binding }) =>
        createSite({ module, typeArguments, receiver: self }, binding),
      ),
      meaning,
    )
  }
  const find = (): Promise<Resolution> => findInBases(reader, receiver, site, name, meaning)
  return (await reader.follow(site, find)) ?? UNRESOLVED
}

async function findInBases(
  reader: TermReader,
  receiver: SiteShape,
  site: Site,
  name: string,
  meaning: Meaning,
): Promise<Resolution> {
  for (const base of site.binding.bases ?? []) {
    for (const shape of (await reader.evaluate(site, base)).shapes) {
      const found = await ('site' in shape && site.binding.kind !== 'namespace'
        ? findInherited(reader, receiver, shape, name, meaning)
        : findInShape(reader, shape, name, meaning))
      if (found.sites.length || found.rest.shapes.length) return found
    }
  }
  return UNRESOLVED
}
