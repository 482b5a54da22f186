import { groupBy } from '../text/group.js'
import { spansOverlap } from '../text/lines.js'
import { compareText, pluralize } from '../text/words.js'
import type { StrayClaim } from './judge/claims.js'
import { findPatternMatches } from './matches.js'
import type { LintRun } from './run.js'

/** Says where a model suspected code that a rule's pattern leaves out. Such a claim is no finding. */
export async function warnOfStrayClaims(run: LintRun): Promise<void> {
  const { debug } = run.engine.parts.config.linterOptions
  for (const [rule, claims] of groupBy(run.judge.strayClaims, (claim) => claim.rule)) {
    // A user cannot widen the pattern of a built-in rule.
    if (rule.source === 'built-in' && !debug) continue
    const places = new Set<string>()
    claims.sort((a, b) => compareText(a.path, b.path) || a.span.start - b.span.start)
    for (const claim of claims) {
      const place = await describeUnselected(run, claim)
      if (place) places.add(place)
    }
    const [first] = places
    if (first === undefined) continue
    run.collector.warnings.add(
      `The model suspected ${pluralize(places.size, 'place')} that the pattern of ${rule.name} does not select, starting with ${first}. Widen the pattern if such code should be judged.`,
    )
  }
}

/** Gives `undefined` for code that has a question of its own, or a file that the rule skips. */
async function describeUnselected(
  run: LintRun,
  { rule, path, span }: StrayClaim,
): Promise<string | undefined> {
  const file = await run.snapshot.read(path)
  if (file.kind !== 'open' || !run.listFileRules(path, file.directives).includes(rule))
    return undefined
  const { code, document } = file.source
  if (!code || rule.gritql === undefined) return undefined
  const result = await findPatternMatches(file.source, code, rule.gritql, true).catch(
    () => undefined,
  )
  const near = document.widenToLines(span, rule.gritqlNumLinesContext)
  if (!result || result.matches.some((match) => spansOverlap(match.span, near))) return undefined
  return `${path}:${document.locate(span).line}`
}
