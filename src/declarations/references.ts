import type { Span } from '../text/lines.js'
import type { Declaration, ModuleFile, Reference } from './declaration.js'
import { Evaluator } from './evaluator.js'
import { CALL_SIGNATURE, CONSTRUCTOR, Role, type Binding, type Use } from './facts.js'
import { findMember } from './members.js'
import { ModuleGraph } from './module-graph.js'
import type { Module, ModuleStore } from './module-store.js'
import { buildDeclaration, findFirstFrom } from './signature.js'
import { callValue, isOverload, type Site, type TypeValue } from './values.js'

/** A callee that is a variable is explained by its type, or by what it was assigned. */
const MAX_CALLEE_DECLARATIONS = 3
/** A value is explained by its own declaration and its type's. Further ones mostly say the same. */
const MAX_READ_DECLARATIONS = 2
/** A discriminated union gives one for each member. The largest in common use have about 200. */
const MAX_SUBJECT_DECLARATIONS = 400
const MEMBER_ACCESS = /^(?:[?!]?\.|\[|->)/
const TYPE_KINDS = ['interface', 'alias', 'enum', 'class']

/** Finds the references in the spans of one file, and adds all that it reads to `inputs`. */
export function createReferenceFinder(
  store: ModuleStore,
  file: ModuleFile,
  inputs: Set<string>,
): (span: Span) => Promise<Reference[]> {
  const graph = new ModuleGraph(store, file, inputs)
  const answers = new Map<string, Declaration[]>()
  return async (span) => {
    const module = await graph.load()
    if (!module) return []
    const { uses } = module.facts
    const references: Reference[] = []
    for (const use of uses.slice(findFirstFrom(uses, span.start), findFirstFrom(uses, span.end))) {
      const [start, length, term, role, subject] = use
      const isWhole = !MEMBER_ACCESS.test(file.text.slice(start + length, start + length + 2))
      const key = `${term} ${role} ${subject} ${isWhole}`
      const declarations = answers.get(key) ?? (await findDeclarations(graph, module, use, isWhole))
      answers.set(key, declarations)
      if (declarations.length === 0) continue
      const isCall = role === Role.call || role === Role.statement || role === Role.new
      const isSubject = subject !== undefined
      references.push({ span: { start, end: start + length }, isCall, isSubject, declarations })
    }
    return references
  }
}

async function findDeclarations(
  graph: ModuleGraph,
  module: Module,
  use: Use,
  isWhole: boolean,
): Promise<Declaration[]> {
  const sites: Site[] = []
  try {
    await collectSites(new Evaluator(graph), module, use, isWhole, sites)
  } catch {
    // Declarations that refer to each other without end are shown as far as they were followed.
  }
  const [, , , role, subject] = use
  const limit =
    subject !== undefined
      ? MAX_SUBJECT_DECLARATIONS
      : role === Role.read || role === Role.type
        ? MAX_READ_DECLARATIONS
        : MAX_CALLEE_DECLARATIONS
  return groupOverloads(sites)
    .slice(0, limit)
    .map(({ site, overloads }) => buildDeclaration(site.module, overloads, subject !== undefined))
    .filter(({ signature }) => signature.length > 0)
}

/** Leaves out repeats, and what has no signature, such as a type parameter. */
function groupOverloads(sites: readonly Site[]): { site: Site; overloads: Binding[] }[] {
  const groups: { site: Site; overloads: Binding[] }[] = []
  for (const site of sites) {
    if (!site.binding.range) continue
    const group = groups.find((each) => isOverload(each.site, site))
    if (!group) groups.push({ site, overloads: [site.binding] })
    else if (!group.overloads.includes(site.binding)) group.overloads.push(site.binding)
  }
  return groups
}

/** The named types of a value, or of the items in a collection. */
async function listTypes({ shapes, trail }: TypeValue, mayUnwrap = true): Promise<Site[]> {
  const sites = [...trail]
  for (const shape of shapes) {
    if (shape.kind === 'instance') sites.push(shape.site)
    else if ('item' in shape && mayUnwrap)
      sites.push(...(await listTypes(await shape.item(), false)))
  }
  return sites.filter(({ binding }) => TYPE_KINDS.includes(binding.kind))
}

/** Adds the declarations of a use to `sites`, those that decide most first. */
async function collectSites(
  evaluator: Evaluator,
  module: Module,
  [, , term, role, subject]: Use,
  isWhole: boolean,
  sites: Site[],
): Promise<void> {
  const resolution = await evaluator.resolve(
    { module },
    term,
    role === Role.type ? 'type' : 'value',
  )
  const [own, ...others] = resolution.sites
  if (!own) return
  sites.push(own)
  if (subject !== undefined) {
    const { trail } = await evaluator.evaluate({ module }, subject)
    const isChoice = ({ binding }: Site): boolean => ['alias', 'enum'].includes(binding.kind)
    sites.push(...trail.filter(isChoice), ...others, ...trail)
    return
  }
  sites.push(...others)
  if (role === Role.read && isWhole) {
    // A value that is passed on whole takes all its fields along, and only its type lists them.
    sites.push(...(await listTypes(await evaluator.evaluateResolution(resolution))))
  }
  if (role === Role.read || role === Role.type) return

  const callee = await evaluator.evaluateResolution(resolution)
  sites.push(...callee.trail)
  if (callee.shapes.some(({ kind }) => kind === 'static' || kind === 'instance')) {
    const isClass = role === Role.new || own.binding.kind === 'class'
    const found = await findMember(
      evaluator,
      callee,
      isClass ? CONSTRUCTOR : CALL_SIGNATURE,
      'value',
    )
    // A constructor comes with the head of its class, so it says all that the class would.
    const isOwn = found.sites.some(({ binding }) => binding.head?.[1] === own.binding.range?.[1])
    if (isOwn && own.binding.kind === 'class') sites.splice(0, Infinity, ...found.sites)
    else sites.push(...found.sites)
  }
  if (role !== Role.statement) return
  // An alias can hide that the dropped result is a promise.
  const { shapes, trail } = await callValue({ shapes: callee.shapes, trail: [] }, [])
  if (shapes.some(({ kind }) => kind === 'promise')) sites.push(...trail)
}
