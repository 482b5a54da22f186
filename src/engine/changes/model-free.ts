import type { Rule } from '../../rules/rule.js'
import type { RelatedPlace } from '../finding.js'
import type { LintRun } from '../run.js'
import { findSuppression } from '../snapshot.js'
import { getPath, type Violation } from '../violation.js'
import type { Base } from './base.js'

/**
 * Keeps the violations that are on changed lines, or that the same rule does not report at the
 * base. `findOld` runs the rule there, and is called only when that decides something.
 */
export async function keepNewViolations(
  run: LintRun,
  base: Base,
  rule: Rule,
  violations: readonly Violation[],
  findOld: () => Promise<readonly Violation[]>,
  elsewhere?: RelatedPlace,
): Promise<Violation[]> {
  let reported: Promise<Set<string>> | undefined
  const kept: Violation[] = []
  for (const violation of violations) {
    const { file, span, message = rule.title } = violation
    const path = getPath(violation)
    const diff = typeof file === 'string' ? undefined : await base.compare(file)
    const oldSpan = span && diff?.toOldSpan(span)
    if (span && !oldSpan) {
      kept.push(violation)
      continue
    }
    reported ??= findOld().then((old) => identifyReported(run, base, rule, old))
    const oldPath = base.findOldPath(path) ?? path
    if ((await reported).has(JSON.stringify([oldPath, oldSpan?.start, message]))) continue
    const cause = base.describeMove(path) ?? diff?.findNearestChange(span?.start ?? 0) ?? elsewhere
    kept.push(addCause(violation, cause))
  }
  return kept
}

export function addCause<T extends Violation>(violation: T, cause: RelatedPlace | undefined): T {
  return cause ? { ...violation, related: [...(violation.related ?? []), cause] } : violation
}

/** A violation that was silenced at the base was no finding there. */
async function identifyReported(
  run: LintRun,
  base: Base,
  rule: Rule,
  violations: readonly Violation[],
): Promise<Set<string>> {
  const reported = new Set<string>()
  for (const violation of violations) {
    const { span, message = rule.title } = violation
    const path = getPath(violation)
    const file = await base.snapshot.read(path)
    const isSilenced =
      file.kind === 'open'
        ? run.getLevel(rule, path, file.directives) === 'off' ||
          (span && findSuppression(file, rule, span, violation.file))
        : file.kind === 'skipped' && file.reason === 'disabled by a comment'
    if (!isSilenced) reported.add(JSON.stringify([path, span?.start, message]))
  }
  return reported
}
