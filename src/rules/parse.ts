import { isDeepStrictEqual } from 'node:util'
import { GptlintError, type Problem } from '../text/problem.js'
import { checkRule } from './check.js'
import { metadataSchema } from './fields.js'
import { type MetadataEntry, readFrontMatter } from './front-matter.js'
import { findExceededLimit } from './limits.js'
import { deriveRuleName } from './name.js'
import type { RuleProblem } from './rule-problem.js'
import type { Rule } from './rule.js'
import { readSections, type Sections } from './sections.js'
import { describeIssues, quote } from './schemas.js'

export interface ParsedRule {
  rule: Rule
  warnings: (Problem & Pick<RuleProblem, 'kind'>)[]
}

/** Reads a rule file's text. Throws a `GptlintError` that lists all its problems. */
export async function parseRule(markdown: string, filePath?: string): Promise<Rule> {
  return (await parseWithWarnings(markdown, filePath)).rule
}

export async function parseWithWarnings(markdown: string, file?: string): Promise<ParsedRule> {
  const refuse = (problems: Problem[]): GptlintError =>
    new GptlintError(
      problems
        .toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))
        .map((problem) => ({ file: file ?? '<rule>', ...problem })),
    )
  const text = markdown.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n')
  const excess = findExceededLimit(text)
  if (excess) throw refuse([excess])
  const front = readFrontMatter(text)
  if (front.body === undefined) throw refuse(front.problems)

  const sections = readSections(front.body)
  const { title, description, examples, pattern } = sections
  const problems = [...front.problems, ...sections.problems]
  const entries = joinEntries(front.entries, sections, problems)
  const getLine = (key: unknown): number => entries.find((entry) => entry.key === key)?.line ?? 1

  const input = Object.fromEntries(entries.map(({ key, value }) => [key, value]))
  const parsed = metadataSchema.safeParse(input)
  const keyProblems = parsed.success ? [] : describeIssues(parsed.error, input)
  problems.push(...keyProblems.map(({ path, message }) => ({ line: getLine(path[0]), message })))
  // The keys that are right still count, so that one run shows every problem.
  const sound = Object.entries(input).filter(
    ([key]) => !keyProblems.some(({ path }) => path[0] === key),
  )
  const metadata = parsed.data ?? metadataSchema.parse(Object.fromEntries(sound))

  const fields = { ...metadata, ...(pattern && { gritql: pattern.gritql }) }
  const ruleProblems = (await checkRule(fields)).map(({ kind, key, line = 0, message }) => ({
    kind,
    line: key === 'gritql' && pattern ? pattern.line + line : getLine(key),
    message,
  }))
  for (const { kind, ...problem } of ruleProblems) if (kind === 'error') problems.push(problem)

  const name = metadata.name ?? deriveRuleName(file, title?.text ?? '')
  if (name === undefined && title?.text && !('name' in input)) {
    const message = 'Neither the file nor the title gives a rule name; set "name" in front matter.'
    problems.push({ line: title.line, message })
  }
  if (problems.length > 0 || name === undefined || !title) throw refuse(problems)

  const rule: Rule = {
    name,
    title: title.text,
    ...(description && { description }),
    negativeExamples: examples.Bad ?? [],
    positiveExamples: examples.Good ?? [],
    ...fields,
    ...(file !== undefined && { source: file }),
  }
  return { rule, warnings: ruleProblems.map((problem) => ({ file: file ?? '<rule>', ...problem })) }
}

function joinEntries(
  front: MetadataEntry[],
  sections: Sections,
  problems: Problem[],
): MetadataEntry[] {
  const joined = new Map(front.map((entry) => [entry.key, entry]))
  for (const entry of sections.entries) {
    const { key, value, line } = entry
    const earlier = joined.get(key)
    if (key === 'gritql') {
      // This row only says whether there is a pattern.
      if (typeof value === 'boolean') continue
      const message = '"gritql" in a table is true or false; put the pattern in a grit block.'
      problems.push({ line, message })
    } else if (!earlier) joined.set(key, entry)
    else if (!isDeepStrictEqual(earlier.value, value)) {
      const message = `${quote(key)} has another value on line ${earlier.line}; keep one of them.`
      problems.push({ line, message })
    }
  }
  return [...joined.values()]
}
