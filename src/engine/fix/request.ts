import * as z from 'zod'
import type { FileLookup } from '../../declarations/declaration.js'
import type { AnswerShape } from '../../model/model.js'
import type { Rule } from '../../rules/rule.js'
import { digest } from '../../text/digest.js'
import { mergeSpans } from '../../text/lines.js'
import type { Engine } from '../engine.js'
import { describeList, describeObject, STRING } from '../judge/answers.js'
import { ABOUT_EVIDENCE, ABOUT_SOURCE, buildPrompt } from '../judge/prompts.js'
import { gatherBodies } from '../questions/evidence.js'
import { toPassageOffset, trimSpans } from '../questions/passage.js'
import { digestListing, EVIDENCE_SHARE } from '../questions/question.js'
import { describePlace, renderListings } from '../questions/render.js'
import { listImports } from './imports.js'
import type { Replacement } from './replacements.js'
import type { FixSite } from './scope.js'

const INSTRUCTIONS = `You fix one violation of the rule below, with the smallest edits that keep the code's behaviour and types sound.
${ABOUT_SOURCE}
${ABOUT_EVIDENCE}
"old" is text that occurs exactly once in the numbered lines, copied exactly, without line numbers. "new" replaces it, written out in full and indented to fit. To add an import, leave "old" empty.
Keep all code and comments that are not part of the violation. Put no comment in the place of code, and add none that silences a linter or the compiler.
Answer with JSON alone, with an empty list if there is no safe fix within the numbered lines.
{"edits":[{"old":"code","new":"code"}]}`

const Answer = z.object({ edits: z.array(z.object({ old: z.string(), new: z.string() })) })
const SHAPE: AnswerShape<z.infer<typeof Answer>> = {
  name: 'edits',
  schema: describeObject({ edits: describeList(describeObject({ old: STRING, new: STRING })) }),
  read: (json) => Answer.safeParse(json).data,
}

export interface FixRequest extends FixSite {
  rule: Rule
  reason: string | undefined
  lookup: FileLookup
}

/** Asks the model for a fix, or recalls its answer under `key`. Gives the reason if there is none. */
export async function requestFix(
  engine: Engine,
  { rule, reason, source, lookup, span, declaration }: FixRequest,
): Promise<{ key: string; replacements: Replacement[] } | string> {
  const file = source.document
  const plan = engine.getPlan(rule)
  const budget = engine.parts.config.linterOptions.maxSourceTokens * EVIDENCE_SHARE
  const imports = (await listImports(source)).map((it) => file.widenToLines(it))
  const target = { file, spans: mergeSpans([...imports, ...trimSpans(file, [declaration])], 1) }
  const evidence = plan.usesEvidence ? await gatherBodies(lookup, target, span, budget) : []
  const place = [span.start, span.end].map((offset) => toPassageOffset(target.spans, offset))
  const key = digest(INSTRUCTIONS, digestListing(plan, { target, evidence }), place.join())
  const stored = SHAPE.read(plan.store.get(file.path, key))
  if (stored) return { key, replacements: stored.edits }

  const violation = `Violation: ${describePlace(file, span)}\nWhy: ${JSON.stringify(reason ?? rule.title)}`
  const messages = buildPrompt(
    INSTRUCTIONS,
    [rule],
    violation,
    renderListings([{ target, evidence }]),
  )
  const outcome = await engine.spend([rule], (model) =>
    model.ask({ model: plan.strongModel, messages }, SHAPE),
  )
  if (outcome.kind !== 'answered') return `no fix could be asked for. ${outcome.message}`
  plan.store.set(file.path, { [key]: outcome.value })
  return { key, replacements: outcome.value.edits }
}
