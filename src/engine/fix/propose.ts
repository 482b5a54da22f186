import type { FileLookup } from '../../declarations/declaration.js'
import type { Rule } from '../../rules/rule.js'
import { digest } from '../../text/digest.js'
import type { Span } from '../../text/lines.js'
import type { Engine } from '../engine.js'
import type { Finding } from '../finding.js'
import { findPatternMatches } from '../matches.js'
import { findSurroundings } from '../questions/verification.js'
import { narrowAround } from '../questions/windows.js'
import type { SourceCode } from '../source-code.js'
import type { Edit } from './edits.js'
import { checkEdit } from './guards.js'
import { toFileEdits, toJudgedSpan } from './notebook.js'

// Under any other rule, a comment that a model adds only talks the finding away.
const ABOUT_COMMENTS =
  /\b(?:comment|document|explain|docs?\b|docstring|(?:js|ts|java|k|php)doc|licen[cs]e)/i

/** The edits that are to fix one finding. */
export interface Fix {
  finding: Finding
  /** The finding's place and the edits, in the text that rules judge. */
  span: Span
  edits: readonly Edit[]
  /** The same edits in the file as it is saved. */
  fileEdits: readonly Edit[]
  /** Stores the reason against a model's edits, which a later run then need not weigh again. */
  rememberRefusal?: (reason: string) => void
}

type Proposal = Pick<Fix, 'edits' | 'rememberRefusal'> | string

/** Gets fixes for the findings in one version of a file, from the rule's rewrite or from the model. */
export class FixProposer {
  readonly #rewrites = new Map<Rule, Promise<Map<string, Edit[]> | undefined>>()
  readonly #rulesKey: string

  /** `rules` are those by which a fix's result will be judged. */
  constructor(
    readonly engine: Engine,
    readonly rules: readonly Rule[],
    readonly source: SourceCode,
    readonly lookup: FileLookup,
  ) {
    this.#rulesKey = digest(...rules.map((rule) => engine.getPlan(rule).questionsKey))
  }

  /** Gives the reason if there is no fix that passes the guards on its own. */
  async propose(finding: Finding): Promise<Fix | string> {
    const { source } = this
    const rule = this.rules.find(({ name }) => name === finding.rule)
    if (!rule || !finding.location) return 'it has no line to edit'
    const span = toJudgedSpan(source, source.original.toSpan(finding.location))
    const proposal =
      (await this.#findRewrite(rule, span)) ?? (await this.#askModel(rule, span, finding))
    if (typeof proposal === 'string') return proposal
    const fileEdits = toFileEdits(source, proposal.edits)
    return typeof fileEdits === 'string' ? fileEdits : { finding, span, ...proposal, fileEdits }
  }

  async #findRewrite(rule: Rule, span: Span): Promise<Proposal | undefined> {
    const rewrites = this.#rewrites.get(rule) ?? this.#listRewrites(rule)
    this.#rewrites.set(rule, rewrites)
    const editsByMatch = await rewrites
    if (!editsByMatch) return undefined
    const edits = editsByMatch.get(`${span.start} ${span.end}`) ?? []
    // A pattern that rewrites only some matches has ruled out a fix for the others.
    if (edits.length === 0) return 'the rule has no safe rewrite for this case'
    return edits.map((edit) => checkEdit(this.source.document, edit)).find(Boolean) ?? { edits }
  }

  async #listRewrites({ judge, gritql }: Rule): Promise<Map<string, Edit[]> | undefined> {
    const { source } = this
    if (judge !== 'pattern' || gritql === undefined || !source.code) return undefined
    const result = await findPatternMatches(source, source.code, gritql, false)
    if (!result?.hasRewrite) return undefined
    return new Map(result.matches.map(({ span, edits }) => [`${span.start} ${span.end}`, edits]))
  }

  async #askModel(rule: Rule, span: Span, { reason }: Finding): Promise<Proposal> {
    const { engine, source, lookup } = this
    const file = source.document
    const [{ requestFix }, { resolveReplacements }] = await Promise.all([
      import('./request.js'),
      import('./replacements.js'),
    ])
    const whole = findSurroundings({ file, declarations: await source.splitDeclarations() }, span)
    const declaration = narrowAround(
      file,
      span,
      whole,
      engine.parts.config.linterOptions.maxSourceTokens,
    )
    const site = { source, span, declaration, wantsComment: ABOUT_COMMENTS.test(rule.title) }
    const answer = await requestFix(engine, { ...site, rule, reason, lookup })
    if (typeof answer === 'string') return answer

    const { store } = engine.getPlan(rule)
    const refusalKey = digest(
      'refusal',
      answer.key,
      JSON.stringify(answer.replacements),
      this.#rulesKey,
    )
    const refusal = store.get(file.path, refusalKey)
    const edits =
      typeof refusal === 'string' ? refusal : await resolveReplacements(site, answer.replacements)
    if (typeof edits === 'string') return edits
    return { edits, rememberRefusal: (why) => store.set(file.path, { [refusalKey]: why }) }
  }
}
