import { posix } from 'node:path'
import { groupBy } from '../text/group.js'
import type { ModuleFiles } from './declaration.js'
import { MODULE, WHOLE_EXPORT, type Binding, type BindingId, type TermId } from './facts.js'
import { ModuleStore, type Module } from './module-store.js'
import { cutSignature } from './signature.js'

export interface Change {
  /** The paths that were added, edited or deleted, and both names of a rename. */
  changed: readonly string[]
  before: ModuleFiles
  after: ModuleFiles
  /** Gives the files of `after` that hold any of the texts as a whole word. */
  search: (words: readonly string[]) => Promise<string[]>
}

/** All that another file can learn through one export. */
interface Surface {
  /** Changes with the signatures and the imports, and not with a body or a position. */
  text: string
  /** The names that it takes from other files, and the words of their specifiers. */
  mentions: Set<string>
  /** An import that is an export only by the way. That it comes or goes concerns no other file. */
  isIncidental?: boolean
}

/** Stands among the exports for the modules that a file re-exports whole. */
const STARS = '*'
/** How an import can name a folder's index without a word. */
const FOLDER_SPECIFIERS = ['.', './', '..', '../', '../..', '../../', '../../..'].flatMap(
  (specifier) => [`'${specifier}'`, `"${specifier}"`],
)

/** A superset of the unchanged files whose references may have other signatures after a change. */
export async function findDependents({
  changed,
  before,
  after,
  search,
}: Change): Promise<string[]> {
  const [oldStore, newStore] = [new ModuleStore(before), new ModuleStore(after)]
  const words = new Set<string>()
  const surfaces = new Map<string, Map<string, Surface>>()
  for (const path of changed) {
    const [old, current] = [await listSurfaces(oldStore, path), await listSurfaces(newStore, path)]
    surfaces.set(path, current)
    for (const name of new Set([...old.keys(), ...current.keys()])) {
      const [was, is] = [old.get(name), current.get(name)]
      const isIncidental = !(was && is) && (was ?? is)?.isIncidental
      if (was?.text !== is?.text && !isIncidental) addExportWords(words, path, name)
    }
  }

  const searched = new Set<string>()
  while (words.size > searched.size) {
    const fresh = [...words].filter((word) => !searched.has(word))
    for (const word of fresh) searched.add(word)
    for (const path of await search(fresh)) {
      if (/(^|\/)(package|[jt]sconfig[^/]*)\.json$/.test(path)) {
        for (const alias of findAliases((await after.open(path))?.text ?? '', fresh))
          words.add(alias)
      } else if (!surfaces.has(path)) surfaces.set(path, await listSurfaces(newStore, path))
    }
    for (const [path, exports] of surfaces) {
      for (const [name, { mentions }] of exports) {
        if (![...mentions].some((word) => words.has(word))) continue
        addExportWords(words, path, name)
        exports.delete(name)
      }
    }
  }
  const isChanged = new Set(changed)
  return [...surfaces.keys()].filter((path) => !isChanged.has(path)).sort()
}

/** Adds words of which every file that uses an export must hold one. */
function addExportWords(words: Set<string>, path: string, name: string): void {
  if (name !== 'default' && name !== WHOLE_EXPORT && name !== STARS) {
    const word = name.split('.').findLast((part) => /^[\p{L}_$]/u.test(part))
    if (word !== undefined) words.add(word)
    return
  }
  // The importer chooses the name, so only its specifier gives it away.
  const stem = posix.basename(path).replace(/(\.d)?\.\w+$/, '')
  const isIndex = stem === 'index' || stem === '__init__'
  const folder = posix.basename(posix.dirname(path))
  for (const word of isIndex ? [stem, folder, ...FOLDER_SPECIFIERS] : [stem]) {
    if (word !== '.') words.add(word)
  }
}

/** The names under which a package.json or a tsconfig.json offers a path that holds a word. */
function findAliases(json: string, words: readonly string[]): string[] {
  const entries = [...json.matchAll(/"([^"\n]+)"\s*:\s*\[?\s*"([^"\n]+)"/g)]
  const offers = entries.filter(
    ([, , target = '']) =>
      target.includes('.') && listSpecifierWords(target).some((word) => words.includes(word)),
  )
  if (offers.length === 0) return []
  const subpaths = [...json.matchAll(/"(?:#|\.\/)([^"*\n]+)"\s*:/g)].map(([, key = '']) => key)
  const name = entries.find(([, key]) => key === 'name')?.[2]
  const aliases = name === undefined ? offers.map(([, key = '']) => key) : [name, ...subpaths]
  return aliases.map((alias) => posix.basename(alias).replace(/^[@#~$](?=\w)/, ''))
}

function listSpecifierWords(specifier: string): string[] {
  const last = posix.basename(specifier)
  const stem = last.replace(/(\.d)?\.\w+$/, '')
  return [last, stem, ...specifier.split(/[^\w-]+/), `'${specifier}'`].filter(Boolean)
}

async function listSurfaces(store: ModuleStore, path: string): Promise<Map<string, Surface>> {
  const file = await store.files.open(path)
  const module = file && (await store.load({ file, isDependency: false }))
  const surfaces = new Map<string, Surface>()
  const root = module?.facts.bindings[MODULE]
  if (!module?.system.resolveImport || !root) return surfaces
  const exported = groupBy(root.members ?? [], (id) => module.facts.bindings[id]?.name ?? '')
  for (const [name, ids] of exported) {
    const isImport = ids.every((id) => module.facts.bindings[id]?.kind === 'link')
    const isIncidental = isImport && module.system.leaksImports?.(path) === true
    surfaces.set(name, { ...describeSurface(module, ids, []), isIncidental })
  }
  if (root.bases) surfaces.set(STARS, describeSurface(module, [], root.bases))
  return surfaces
}

function describeSurface(module: Module, roots: BindingId[], rootTerms: TermId[]): Surface {
  const { facts, file } = module
  const parts: string[] = []
  const mentions = new Set<string>()
  const bindings = new Set(roots)
  const terms = new Set<TermId>()
  const addTerms = (ids: readonly TermId[]): void => {
    const pending = [...ids]
    for (const id of pending) {
      const term = facts.terms[id]
      if (!term || terms.has(id)) continue
      terms.add(id)
      const [kind, ...operands] = term
      const isCounted = kind === 'parameter' || kind === 'position'
      for (const operand of isCounted ? [term[1]] : operands) {
        if (typeof operand === 'string') {
          parts.push(operand)
          for (const word of kind === 'module' ? listSpecifierWords(operand) : [operand])
            mentions.add(word)
        } else if (kind === 'bindings') bindings.add(operand)
        else pending.push(operand)
      }
    }
  }
  const addSignature = (range: Binding['range']): void => {
    for (const { start, end } of range ? cutSignature(module, range, Infinity) : []) {
      parts.push(file.text.slice(start, end))
    }
  }
  addTerms(rootTerms)
  for (const id of bindings) {
    const binding = facts.bindings[id]
    if (!binding) continue
    const {
      name,
      range,
      head,
      type,
      parameters = [],
      bases = [],
      members = [],
      generics = [],
    } = binding
    parts.push(name)
    addSignature(head)
    addSignature(range)
    addTerms([type ?? [], parameters, bases].flat())
    for (const inner of [...members, ...generics]) bindings.add(inner)
  }
  return { text: parts.join('\0'), mentions }
}
