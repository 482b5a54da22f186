import type { Language } from '../../languages/language.js'
import { PATTERN_FACTS } from '../../languages/patterns/index.js'
import type { PatternFacts } from '../../languages/patterns/pattern-facts.js'

export function splitWords(words = ''): string[] {
  return words.split(/\s+/).filter(Boolean)
}

export function createWordSet(words = ''): ReadonlySet<string> {
  return new Set(splitWords(words))
}

/** Whether a child of this kind, in a node of that kind, is selected. */
export type Selector = (owner: string, kind: string) => boolean

function createSelector(selectors = ''): Selector {
  const anywhere = new Set<string>()
  const byOwner = new Map<string, Set<string>>()
  for (const selector of splitWords(selectors)) {
    const [, owner, kind = selector] = /^(\w+)>(.+)$/.exec(selector) ?? []
    if (owner === undefined) anywhere.add(kind)
    else byOwner.set(owner, (byOwner.get(owner) ?? new Set<string>()).add(kind))
  }
  return (owner, kind) => {
    const kinds = byOwner.get(owner)
    return anywhere.has(kind) || (kinds !== undefined && (kinds.has(kind) || kinds.has('*')))
  }
}

/** A language's `PatternFacts`, which describes each of these, in a form that is quick to ask. */
export class PatternSyntax {
  readonly comments: ReadonlySet<string>
  readonly names: ReadonlySet<string>
  readonly strings: ReadonlySet<string>
  readonly stringKinds: readonly string[]
  readonly lists: ReadonlySet<string>
  readonly blocks: ReadonlySet<string>
  readonly tokenLists: ReadonlySet<string>
  readonly withSemicolons: ReadonlySet<string>
  readonly holders: ReadonlySet<string>
  readonly wrappers: ReadonlySet<string>
  readonly extended: ReadonlySet<string>
  readonly withOptionalEnd: ReadonlySet<string>
  readonly importLists: ReadonlySet<string>
  readonly isOmissible: Selector
  readonly isSeparator: Selector
  readonly isOptional: Selector
  readonly isTypeMarker: Selector
  readonly isDeletable: Selector
  readonly #families = new Map<string, string[]>()

  constructor(
    readonly facts: PatternFacts,
    commentKinds: readonly string[],
  ) {
    this.comments = new Set(commentKinds)
    this.names = createWordSet(facts.names)
    this.strings = createWordSet(facts.strings)
    this.stringKinds = [...this.strings]
    this.lists = createWordSet(facts.lists)
    this.blocks = createWordSet(facts.blocks)
    this.tokenLists = createWordSet(facts.tokenLists)
    this.withSemicolons = createWordSet(facts.withSemicolons)
    this.holders = createWordSet(facts.holders)
    this.wrappers = createWordSet(facts.wrappers)
    this.extended = createWordSet(facts.extended)
    this.withOptionalEnd = createWordSet(facts.withOptionalEnd)
    this.importLists = createWordSet(facts.importLists)
    this.isOmissible = createSelector(facts.omissibleLists)
    this.isSeparator = createSelector(facts.separators)
    this.isOptional = createSelector(facts.optional)
    this.isTypeMarker = createSelector(facts.typeMarkers)
    this.isDeletable = createSelector(facts.deletable)
    const families = [facts.names, facts.strings, ...(facts.families ?? [])].map(splitWords)
    for (const family of [...families, [...commentKinds]]) {
      for (const kind of family) this.#families.set(kind, family)
    }
  }

  /** Kinds that a snippet does not tell apart are a family, which goes by the first of them. */
  getFamily(kind: string): string {
    return this.#families.get(kind)?.[0] ?? kind
  }

  /** The kinds that a snippet of this family can match. */
  listFamilyKinds(family: string): readonly string[] {
    const nullSafe = this.facts.nullSafe?.[family]
    return this.#families.get(family) ?? (nullSafe ? [family, nullSafe] : [family])
  }
}

const syntaxes = new Map<string, PatternSyntax>()

export function getSyntax({ family, title, kinds }: Language): PatternSyntax {
  let syntax = syntaxes.get(family)
  if (syntax) return syntax
  const facts = PATTERN_FACTS[family]
  if (!facts) throw new Error(`Patterns do not work on ${title}.`)
  syntaxes.set(family, (syntax = new PatternSyntax(facts, kinds.comments)))
  return syntax
}
