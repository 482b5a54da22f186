import type { Store } from '../cache/store.js'
import type { ModuleFile } from '../declarations/declaration.js'
import { type Code, extractCode } from '../languages/code.js'
import type { Source } from '../sources/source.js'
import { findComments, listSignatures, splitDeclarations } from '../syntax/outline.js'
import { describeMissingGrammar, parseCode } from '../syntax/parse.js'
import type { SyntaxTree } from '../syntax/tree.js'
import { digest } from '../text/digest.js'
import type { LineRange, Span } from '../text/lines.js'
import { LruMap } from '../text/lru.js'
import { Document } from './document.js'

// A syntax tree takes about 100 bytes for each character, so these hold about 60 MB.
const MAX_PARSED_CHARACTERS = 600_000

/** What the source files of one run share. */
export interface SourceCaches {
  memo: Store
  buildId: string
  /** The syntax trees in memory, weighed by the length of their text. */
  trees: LruMap<SourceCode, Promise<SyntaxTree>>
  /** The files with facts that are not yet in the memo. */
  unsaved: Set<SourceCode>
}

export function createCaches(memo: Store, buildId: string): SourceCaches {
  return { memo, buildId, trees: new LruMap(MAX_PARSED_CHARACTERS), unsaved: new Set() }
}

/** A source file, and the facts of its syntax. The memo spares an unchanged file the parse. */
export class SourceCode implements ModuleFile {
  readonly path: string
  /** The file as it is saved. */
  readonly original: Document
  /** What rules judge: the file, or the cells of a notebook. */
  readonly document: Document
  /** Absent in a language that gptlint does not parse. */
  readonly code: Code | undefined
  readonly digest: string
  readonly #caches: SourceCaches
  readonly #facts = new Map<string, Promise<string>>()
  #unsaved: Record<string, string> = {}
  #declarations: Promise<LineRange[]> | undefined

  constructor(source: Source, caches: SourceCaches) {
    this.path = source.path
    this.original = new Document(source)
    this.code = extractCode(source)
    const { text = '', toFileOffset } = this.code ?? {}
    this.document = toFileOffset
      ? new Document({ path: source.path, text }, { document: this.original, toFileOffset })
      : this.original
    this.#caches = caches
    // A fact that was worked out without the grammar must not outlive its installation.
    this.digest = digest(caches.buildId, this.missingGrammar ? '-' : '+', source.text)
  }

  get text(): string {
    return this.document.text
  }

  /** Why the file's language cannot be parsed here, with the remedy. */
  get missingGrammar(): string | undefined {
    return this.code && describeMissingGrammar(this.code.language)
  }

  /** Rejects for a file that has no grammar, or is past the parser's limits. */
  getTree(): Promise<SyntaxTree> {
    const { trees } = this.#caches
    if (!this.code || this.missingGrammar) return Promise.reject(new Error('It has no grammar.'))
    return trees.get(this) ?? trees.set(this, parseCode(this.code), this.text.length)
  }

  parse(): Promise<SyntaxTree | undefined> {
    return this.getTree().catch(() => undefined)
  }

  releaseTree(): void {
    this.#caches.trees.delete(this)
  }

  /** Gives `undefined` when the file cannot be parsed. */
  async findComments(): Promise<Span[] | undefined> {
    const fact = await this.remember('comments', async () => {
      const tree = await this.parse()
      return tree ? encodeSpans(findComments(tree)) : 'unparsed'
    })
    return fact === 'unparsed' ? undefined : decodeSpans(fact)
  }

  /** The lines of each top-level statement and class member. Empty when the file cannot be parsed. */
  splitDeclarations(): Promise<LineRange[]> {
    const split = async (): Promise<string> => {
      const tree = await this.parse()
      const ranges = tree ? splitDeclarations(tree) : []
      return encodeSpans(ranges.map(({ first, last }) => ({ start: first, end: last })))
    }
    return (this.#declarations ??= this.remember('ranges', split).then((fact) =>
      decodeSpans(fact).map(({ start, end }) => ({ first: start, last: end })),
    ))
  }

  /** Taken from the masked text, because they are stored and sent. */
  async listSignatures(): Promise<string[] | undefined> {
    if (!this.code || this.missingGrammar) return undefined
    const { document, code } = this
    const fact = await this.remember('signatures', async () => {
      const masked = document.container
        ? { ...code, text: document.shown }
        : extractCode({ path: this.path, text: document.shown })
      return masked ? (await parseCode(masked).then(listSignatures, () => [])).join('\n') : ''
    })
    return fact.split('\n')
  }

  /** A summary is stored apart from the facts, so that a cached run decodes nothing else. */
  recallSummary(key: string): string | undefined {
    return this.#unstamp(this.#caches.memo.get(`summary of ${this.path}`, key))
  }

  saveSummary(key: string, summary: string): void {
    this.#caches.memo.set(`summary of ${this.path}`, { [key]: this.digest + summary })
  }

  remember(key: string, compute: () => Promise<string>): Promise<string> {
    const stored = this.#unstamp(this.#unsaved[key] ?? this.#caches.memo.get(this.path, key))
    if (stored !== undefined) return Promise.resolve(stored)
    const fact = this.#facts.get(key) ?? compute().then((value) => this.#note(key, value))
    this.#facts.set(key, fact)
    return fact
  }

  /** Adds what `takeFacts` gave for the same file in another thread. */
  addFacts(facts: Readonly<Record<string, string>>): void {
    Object.assign(this.#unsaved, facts)
    this.#caches.unsaved.add(this)
  }

  /** Hands over the facts that are not yet in the memo. */
  takeFacts(): Record<string, string> {
    const facts = this.#unsaved
    this.#unsaved = {}
    this.#caches.unsaved.delete(this)
    return facts
  }

  #note(key: string, fact: string): string {
    this.addFacts({ [key]: this.digest + fact })
    return fact
  }

  /** Gives `undefined` for what was stored of another text, or by another build. */
  #unstamp(stored: unknown): string | undefined {
    const isCurrent = typeof stored === 'string' && stored.startsWith(this.digest)
    return isCurrent ? stored.slice(this.digest.length) : undefined
  }
}

export function encodeSpans(spans: readonly Span[]): string {
  return spans.map(({ start, end }) => `${start} ${end - start}`).join(' ')
}

export function decodeSpans(text: string): Span[] {
  const numbers = text.split(' ')
  const spans: Span[] = []
  for (let at = 1; at < numbers.length; at += 2) {
    const start = Number(numbers[at - 1])
    spans.push({ start, end: start + Number(numbers[at]) })
  }
  return spans
}
