import type { Failure } from '../../model/model.js'
import type { Rule } from '../../rules/rule.js'
import { addTo } from '../../text/group.js'
import { mergeSpans } from '../../text/lines.js'
import type { Engine } from '../engine.js'
import { countListingTokens, countPassageTokens } from '../questions/passage.js'
import { describePlace, renderListings } from '../questions/render.js'
import type { Verification } from '../questions/verification.js'
import { narrowAround } from '../questions/windows.js'
import { createVerdictsShape } from './answers.js'
import { buildVerifyPrompt } from './prompts.js'
import type { Verdict } from './stored.js'

// Recall falls as more is asked at once, and an answer for this many is still short.
const MAX_CANDIDATES = 10
// Candidates in one large target share a request while they add no more than this to it.
const MAX_GROWTH = 1.25
// Below this many tokens, what the verifier sees beyond the screen is not worth another try.
const MIN_EXTRA_TOKENS = 100

export type VerifyResult = ({ kind: 'verified' } & Verdict) | Failure

interface Pending extends Verification {
  settle(result: VerifyResult): void
}

/** The second pass. Candidates of one rule that turn up together share a request. */
export class Verifier {
  #waiting = new Map<Rule, Pending[]>()
  readonly #open = new Map<string, Promise<VerifyResult>>()

  constructor(
    readonly engine: Engine,
    readonly track: (work: Promise<void>) => void,
  ) {}

  verify(verification: Verification): Promise<VerifyResult> {
    // Twins share a place in the cache, so they must share their verdict too.
    const id = `${verification.key} ${verification.target.file.path}`
    const result =
      this.#open.get(id) ??
      new Promise<VerifyResult>((settle) => {
        if (this.#waiting.size === 0) setImmediate(() => this.#send())
        addTo(this.#waiting, verification.rule, { ...verification, settle })
      }).finally(() => this.#open.delete(id))
    this.#open.set(id, result)
    return result
  }

  #send(): void {
    const { maxSourceTokens } = this.engine.parts.config.linterOptions
    for (const [rule, waiting] of this.#waiting) {
      let batch: Pending[] = []
      for (const pending of waiting) {
        const room = Math.max(maxSourceTokens, countListingTokens(batch.slice(0, 1)) * MAX_GROWTH)
        const isFull =
          batch.length === MAX_CANDIDATES || countListingTokens([...batch, pending]) > room
        if (batch.length > 0 && isFull) {
          this.track(this.#ask(rule, batch))
          batch = []
        }
        batch.push(pending)
      }
      this.track(this.#ask(rule, batch))
    }
    this.#waiting = new Map()
  }

  async #ask(rule: Rule, batch: readonly Pending[]): Promise<void> {
    const { strongModel: model, store } = this.engine.getPlan(rule)
    const candidates = batch.map(({ target, span }) => describePlace(target.file, span))
    const messages = buildVerifyPrompt(rule, candidates, renderListings(batch))
    const outcome = await this.engine.spend([rule], (client) =>
      client.ask({ model, messages }, createVerdictsShape(batch.length)),
    )
    if (outcome.kind === 'answered') {
      for (const { id, violation, reason } of outcome.value.verdicts) {
        const pending = batch[id - 1]
        if (!pending) continue
        store.set(pending.target.file.path, { [pending.key]: { violation, reason } })
        pending.settle({ kind: 'verified', violation, reason })
      }
      return
    }
    const smaller = outcome.kind === 'too-large' ? shrinkBatch(batch) : []
    for (const part of smaller) await this.#ask(rule, part)
    if (smaller.length === 0) for (const pending of batch) pending.settle(outcome)
  }
}

/** Halves a batch, and then what one candidate has beyond the screen's question, but never that. */
function shrinkBatch(batch: readonly Pending[]): Pending[][] {
  const [only] = batch
  const half = Math.floor(batch.length / 2)
  if (half > 0 || !only) return [batch.slice(0, half), batch.slice(half)]
  const { target, evidence, span, screened } = only
  if (evidence.length > screened.evidence.length)
    return [[{ ...only, evidence: screened.evidence }]]

  const extra = countPassageTokens([target]) - countPassageTokens([screened.target])
  if (extra <= 0) return []
  const { file } = target
  const around = target.spans.find(({ end }) => end >= span.end) ?? span
  const kept = extra > MIN_EXTRA_TOKENS ? [narrowAround(file, span, around, extra / 2)] : []
  return [
    [{ ...only, target: { file, spans: mergeSpans([...screened.target.spans, ...kept], 1) } }],
  ]
}
