import type { Rule } from '../rules/rule.js'
import { findNearestName } from '../text/nearest.js'
import { describeProblem } from '../text/problem.js'
import type { LintRun } from './run.js'
import type { OpenFile } from './snapshot.js'

/** Warns of comments that are malformed, or name a rule that is unknown or not loaded. */
export function warnOfDirectives(
  { job, collector }: LintRun,
  { source, directives }: OpenFile,
): void {
  if (!directives) return
  const warn = (message: string, place: { line?: number } = {}): void => {
    collector.warnings.add(describeProblem({ file: source.path, ...place, message }))
  }
  for (const problem of directives.problems) collector.warnings.add(describeProblem(problem))
  for (const [name, level] of directives.levels) {
    const isLoaded = job.rules.some((rule) => rule.name === name)
    if (level === 'off' || isLoaded || !job.knownRuleNames?.().includes(name)) continue
    warn(
      `A comment turns on ${name}, which the config does not load; name it under "rules", even as "off".`,
    )
  }
  const mentions = [
    ...[...directives.levels.keys()].map((name) => ({ name })),
    ...directives.all.flatMap(({ rules, line }) => rules.map((name) => ({ name, line }))),
  ]
  for (const { name, ...place } of mentions) {
    const known = job.knownRuleNames?.()
    if (!known || known.includes(name)) continue
    const hint = findNearestName(name, known)
    warn(
      `A comment names the unknown rule "${name}"${hint ? `; did you mean "${hint}"?` : '.'}`,
      place,
    )
  }
}

/** A directive counts as unused only if every rule that it could silence was judged in full. */
export function reportUnusedDirectives(
  run: LintRun,
  files: readonly OpenFile[],
  judgedProjectRules: readonly Rule[],
): void {
  const { collector, job } = run
  const gaps = new Set(collector.gaps.map(({ file, rule }) => `${rule} ${file}`))
  const rulesWithGaps = new Set(collector.gaps.map(({ rule }) => rule))
  const hasAllRules = job.knownRuleNames !== undefined

  for (const { source, directives } of files) {
    const { path, document } = source
    for (const directive of directives?.all ?? []) {
      const isUnused = (name: string): boolean => {
        const rule = job.rules.find((it) => it.name === name)
        if (!rule) return hasAllRules
        if (run.getLevel(rule, path, directives) === 'off') return true
        const isJudged =
          rule.scope === 'file'
            ? !gaps.has(`${name} ${path}`)
            : judgedProjectRules.includes(rule) && !rulesWithGaps.has(name)
        return isJudged && !collector.isDirectiveUsed(path, directive, name)
      }
      const unused = directive.rules.filter(isUnused)
      const isBare = directive.rules.length === 0
      const silencesNothing = isBare
        ? hasAllRules && job.rules.every(({ name }) => isUnused(name))
        : unused.length > 0
      if (!silencesNothing) continue

      const start = document.lines.getStart(directive.line) + directive.column - 1
      collector.addFinding({
        rule: 'unused-directive',
        level: 'warn',
        message: 'Unused gptlint-disable directive',
        reason: isBare
          ? 'It silences nothing; remove it.'
          : `It silences nothing of ${unused.join(', ')}; remove that from the comment.`,
        file: path,
        location: document.locate({ start, end: document.lines.getEnd(directive.line) }),
      })
    }
  }
}
