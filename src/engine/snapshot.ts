import type { DeclarationFinder, ModuleFiles } from '../declarations/declaration.js'
import { createDeclarationFinder } from '../declarations/finder.js'
import {
  type Directive,
  type Directives,
  mayHoldDirectives,
  parseDirectives,
} from '../directives/directives.js'
import type { Rule } from '../rules/rule.js'
import type { ReadResult, Tree } from '../sources/source.js'
import type { Span } from '../text/lines.js'
import { LruMap } from '../text/lru.js'
import { getErrorMessage } from '../text/problem.js'
import type { Document } from './document.js'
import type { EngineParts } from './engine.js'
import { createCaches, type SourceCaches, SourceCode } from './source-code.js'

// Imports mostly lead to nearby or much-used files, so this many are enough to keep open.
const MAX_OPEN_FILES = 1500

export interface OpenFile {
  kind: 'open'
  source: SourceCode
  directives: Directives | undefined
}

export type OpenResult = OpenFile | Exclude<ReadResult, { kind: 'text' }>

/** The directive or waiver that silences a rule at a span of `within`, a form of the same file. */
export function findSuppression(
  { source, directives }: OpenFile,
  rule: Rule,
  span: Span,
  within: Document | string = source.document,
): Directive | undefined {
  if (typeof within === 'string') return undefined
  return directives?.findSuppression(rule, within.lines.toRange(span))
}

/** One version of the project: the tree that is linted, or the base of a change. */
export class Snapshot implements ModuleFiles {
  readonly finder: DeclarationFinder
  readonly #files = new LruMap<string, Promise<OpenResult>>(MAX_OPEN_FILES)
  readonly #dependencies = new LruMap<string, Promise<SourceCode | undefined>>(MAX_OPEN_FILES)
  readonly #caches: SourceCaches
  readonly #readsDirectives: boolean

  constructor(
    readonly tree: Tree,
    { config, memo, buildId, resolver }: EngineParts,
    readonly onOpen?: (source: SourceCode) => Promise<void>,
  ) {
    this.#caches = createCaches(memo, buildId)
    this.#readsDirectives = !config.linterOptions.noInlineConfig
    this.finder = createDeclarationFinder(this, resolver)
  }

  /** Ignore rules do not apply here, since the caller has chosen the file. */
  read(path: string): Promise<OpenResult> {
    return this.#files.get(path) ?? this.#files.set(path, this.#read(path))
  }

  async open(path: string): Promise<SourceCode | undefined> {
    if (this.tree.isIgnored(path)) return undefined
    const file = await this.read(path)
    return file.kind === 'open' ? file.source : undefined
  }

  openDependency(path: string): Promise<SourceCode | undefined> {
    const open = async (): Promise<SourceCode | undefined> => {
      const reading = await this.tree.readDependency(path)
      return reading.kind === 'text' ? new SourceCode(reading.source, this.#caches) : undefined
    }
    return this.#dependencies.get(path) ?? this.#dependencies.set(path, open())
  }

  listFolder(folder: string): Promise<readonly string[]> {
    return this.tree.listFolder(folder)
  }

  /** Writes to the memo what has been learned of the files. */
  saveFacts(): void {
    for (const source of this.#caches.unsaved)
      this.#caches.memo.set(source.path, source.takeFacts())
  }

  async #read(path: string): Promise<OpenResult> {
    const reading = await this.tree.read(path)
    if (reading.kind !== 'text') return reading
    let source: SourceCode
    try {
      source = new SourceCode(reading.source, this.#caches)
    } catch (error) {
      return { kind: 'unreadable', message: getErrorMessage(error) }
    }
    await this.onOpen?.(source)
    const directives =
      this.#readsDirectives && mayHoldDirectives(source.text)
        ? parseDirectives(source.document, await source.findComments())
        : undefined
    if (directives?.disablesFile) return { kind: 'skipped', reason: 'disabled by a comment' }
    return { kind: 'open', source, directives }
  }
}
