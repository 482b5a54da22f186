import type { LintRuleLevel, Rule } from '../rules/rule.js'
import { type Directives, mayHoldDirectives, parseDirectives } from '../directives/directives.js'
import type { Reading } from '../sources/source.js'
import { nearest } from '../text/nearest.js'
import { describeProblem } from '../text/problem.js'
import { Document } from './document.js'
import type { Pass } from './pass.js'
import { Syntax } from './syntax.js'

/** A path with the settings that hold there. */
export interface Subject {
  path: string
  directives: Directives | undefined
  levelOf(rule: Rule): LintRuleLevel
}

export interface SourceSubject extends Subject {
  kind: 'text'
  file: Document
  syntax: Syntax | undefined
}

export function bareSubject(pass: Pass, path: string): Subject {
  const levels = pass.levelsFor(path)
  return { path, directives: undefined, levelOf: (rule) => levels.get(rule.name) ?? rule.level }
}

export async function loadSubject(
  pass: Pass,
  path: string,
): Promise<SourceSubject | Exclude<Reading, { kind: 'text' }>> {
  const reading = await pass.tree.read(path)
  if (reading.kind !== 'text') return reading
  const file = new Document(reading.source)
  const syntax = Syntax.of(file, pass.engine.parts)
  const directives = await directivesOf(pass, file, syntax)
  if (directives?.disablesFile) {
    syntax?.release()
    return { kind: 'skipped', reason: 'disabled by a comment' }
  }
  const bare = bareSubject(pass, path)
  const levelOf = (rule: Rule): LintRuleLevel =>
    directives?.levels.get(rule.name) ?? bare.levelOf(rule)
  return { kind: 'text', path, file, syntax, directives, levelOf }
}

async function directivesOf(
  pass: Pass,
  file: Document,
  syntax: Syntax | undefined,
): Promise<Directives | undefined> {
  const { noInlineConfig } = pass.engine.parts.config.linterOptions
  if (noInlineConfig || !mayHoldDirectives(file.text)) return undefined
  // Past the parser's limits, comments are found as in any other language.
  const directives = parseDirectives(file, await syntax?.comments().catch(() => undefined))

  for (const problem of directives.problems) pass.tally.warnings.add(describeProblem(problem))
  for (const [name, level] of directives.levels) {
    const isLoaded = pass.rules.some((rule) => rule.name === name)
    if (level === 'off' || isLoaded || !pass.knownRuleNames?.().includes(name)) continue
    const message = `A comment turns on ${name}, which the config does not load; name it under "rules", even as "off".`
    pass.tally.warnings.add(describeProblem({ file: file.path, message }))
  }
  const mentions = [
    ...[...directives.levels.keys()].map((name) => ({ name })),
    ...directives.all.flatMap(({ rules, line }) => rules.map((name) => ({ name, line }))),
  ]
  for (const { name, ...place } of mentions) {
    const known = pass.knownRuleNames?.()
    if (!known || known.includes(name)) continue
    const hint = nearest(name, known)
    const message = `A comment names the unknown rule "${name}"${hint ? `; did you mean "${hint}"?` : '.'}`
    pass.tally.warnings.add(describeProblem({ file: file.path, ...place, message }))
  }
  return directives
}
