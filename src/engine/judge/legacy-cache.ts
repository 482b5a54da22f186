// gptlint 2.0 keyed a verdict by the matched lines alone. This file finds such verdicts again, by
// cutting the source as that release did, so the recipes for its keys must stay as they are.
import type { Store } from '../../cache/store.js'
import type { Message } from '../../model/model.js'
import { digest } from '../../text/digest.js'
import { bisect, mergeSpans, type Span, spansCover, spansOverlap } from '../../text/lines.js'
import { getField } from '../../text/fields.js'
import { Document, escapeTemplateTokens } from '../document.js'
import type { RulePlan } from '../engine.js'
import { type Listing, trimSpans } from '../questions/passage.js'
import type { Question, QuestionSource } from '../questions/question.js'
import { cutTargets, findEnclosingLines, type RuleSelection } from '../questions/targets.js'
import type { Verification } from '../questions/verification.js'
import { narrowAround } from '../questions/windows.js'
import {
  type Candidate,
  decodeCandidates,
  decodeVerdict,
  encodeCandidates,
  type Verdict,
} from './stored.js'

const PARSED_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/i
const SMALL_EXCERPT = 1500
const LINES_WITHOUT_DECLARATIONS = 30
const RETRY = `Those findings name a rule, a file or a quote that is not in the source as given. Answer again in the same JSON, for those findings only, with each quote copied exactly. Leave out any that you cannot quote.`

/** A file as that release showed it, with its long data. */
class LegacyDocument extends Document {
  #text: string | undefined

  override get shown(): string {
    return (this.#text ??= escapeTemplateTokens(this.masked))
  }
}

/** What that release asked about: `core` was keyed, and `spans` were shown. */
interface Excerpt {
  core: Span[]
  spans: Span[]
  key: string
}

/** The old verdicts of one rule on one file. */
export class LegacyVerdicts {
  readonly #store: Store
  readonly #path: string
  #cut: { selection: RuleSelection; excerpts: Excerpt[] } | undefined

  /** Offline, an old verdict is better than none, even if the model would now be shown more. */
  constructor(
    readonly source: QuestionSource,
    readonly isOffline: boolean,
  ) {
    this.#store = source.plan.store
    this.#path = source.selection.file.path
  }

  findCandidates(question: Question): Candidate[] | undefined {
    const excerpts = this.#findExcerpts(question.core)
    const found = excerpts.map((excerpt) => this.#loadCandidates(excerpt, question))
    if (excerpts.length === 0 || found.includes(undefined)) return undefined
    const candidates = found
      .flatMap((some) => some ?? [])
      .filter(({ span }) => question.target.spans.some((shown) => spansOverlap(shown, span)))
    const shown = mergeSpans(excerpts.flatMap(({ spans }) => spans))
    if (!showsNoMore(question, shown)) return this.isOffline ? candidates : undefined
    this.#store.set(this.#path, { [question.key]: encodeCandidates(question, candidates) })
    return candidates
  }

  findVerdict(verification: Verification): Verdict | undefined {
    const { span } = verification
    for (const excerpt of this.#findExcerpts([span], 'spans')) {
      const { file } = this.#cutExcerpts().selection
      const context = narrowAround(file, span, this.#findContext(excerpt, span), this.source.limit)
      const parts = [
        { start: context.start, end: span.start },
        span,
        { start: span.end, end: context.end },
      ]
      const key = digest('verify', this.source.plan.key, ...readSpans(file, parts))
      const verdict = decodeVerdict(this.#claim(key, '', verification.key))
      if (!verdict) continue
      if (!showsNoMore(verification, [context])) return this.isOffline ? verdict : undefined
      this.#store.set(this.#path, { [verification.key]: verdict })
      return verdict
    }
    return undefined
  }

  /**
   * An old key does not cover all that a question shows. So its verdict passes to the first
   * question that finds it, and is void for what that question later becomes.
   */
  #claim(key: string, part: string, heir: string): unknown {
    const value = this.#store.get(this.#path, key)
    if (value === undefined) return undefined
    const heirKey = digest('heir', key, part)
    const known = this.#store.get(this.#path, heirKey)
    if (known === undefined) this.#store.set(this.#path, { [heirKey]: heir })
    return known === undefined || known === heir ? value : undefined
  }

  #loadCandidates({ core, spans, key }: Excerpt, question: Question): Candidate[] | undefined {
    // One old excerpt, such as a whole Python file, may now be several questions.
    const part = String(Math.max(0, (question.core[0]?.start ?? 0) - (core[0]?.start ?? 0)))
    const value = this.#claim(key, part, question.key)
    const { file } = question.target
    if (Array.isArray(value)) return decodeCandidates(value, file, core)
    const context = digest(...readSpans(this.#cutExcerpts().selection.file, spans))
    if (getField(value, 'context') !== context) return undefined
    return decodeCandidates(getField(value, 'candidates'), file, spans)
  }

  #findExcerpts(spans: readonly Span[], part: 'core' | 'spans' = 'core'): Excerpt[] {
    // A notebook was shown as JSON, so its old offsets mean nothing in its cells.
    if (!this.#store.has(this.#path) || this.source.selection.file.container) return []
    const bounds = { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 }
    const { excerpts } = this.#cutExcerpts()
    const near = bisect(excerpts, (it) => (it[part].at(-1)?.end ?? 0) > bounds.start)
    const past = bisect(excerpts, (it) => (it[part][0]?.start ?? 0) >= bounds.end)
    return excerpts.slice(near, past)
  }

  #cutExcerpts(): { selection: RuleSelection; excerpts: Excerpt[] } {
    if (this.#cut) return this.#cut
    const { selection: current, plan, limit } = this.source
    const file = new LegacyDocument(current.file)
    const selection = PARSED_FILE.test(file.path)
      ? { ...current, file, places: current.places.map(({ span }) => ({ span, heads: [] })) }
      : {
          ...current,
          file,
          places: [{ span: file.whole, heads: [] }],
          isPattern: false,
          declarations: [],
        }
    const copies = new Map<string, number>()
    const excerpts = cutTargets(selection, limit).map(({ core, spans }) => {
      const texts = readSpans(file, core)
      const copy = copies.get(texts.join('\n')) ?? 0
      copies.set(texts.join('\n'), copy + 1)
      return { core, spans, key: digest(`screen${copy || ''}`, plan.key, ...texts) }
    })
    return (this.#cut = { selection, excerpts })
  }

  /** What the verifier was shown with a candidate. */
  #findContext({ core }: Excerpt, span: Span): Span {
    const { file, declarations } = this.#cutExcerpts().selection
    const isParsed = declarations.length > 0
    const near = isParsed
      ? findEnclosingLines(file, span, declarations)
      : file.widenToLines(span, LINES_WITHOUT_DECLARATIONS)
    const isWholeFile = !isParsed || this.source.rule.gritql === undefined
    const needsExcerpt =
      !core.some((own) => spansOverlap(own, span)) ||
      (isWholeFile && file.countTokens(core) <= SMALL_EXCERPT)
    const covered = needsExcerpt ? core : []
    const start = Math.min(near.start, covered[0]?.start ?? Infinity)
    const end = Math.max(near.end, covered.at(-1)?.end ?? 0)
    return file.widenToLines(trimSpans(file, [{ start, end }])[0] ?? span)
  }
}

/** The key under which a project rule's second asking was stored. */
export function getLegacyRetryKey(
  { key, screenModel }: RulePlan,
  first: readonly Message[],
  unplaced: readonly object[],
): string {
  const messages = [
    ...first,
    { role: 'assistant', content: JSON.stringify({ findings: unplaced }) },
    { role: 'user', content: RETRY },
  ]
  return digest('project', key, screenModel, JSON.stringify(messages))
}

function showsNoMore({ target, evidence }: Listing, shown: readonly Span[]): boolean {
  const own = evidence.filter(({ file }) => file.path === target.file.path)
  const spans = [target, ...own].flatMap((passage) => passage.spans)
  return own.length === evidence.length && spans.every((span) => spansCover(shown, span))
}

function readSpans(file: Document, spans: readonly Span[]): string[] {
  return spans.map(({ start, end }) => file.shown.slice(start, end))
}
