import type { Rule, RuleExample } from '../rules/rule.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { formatCodeBlock } from './markdown-text.js'

/** A rule's title, text and examples as markdown. `facts` are listed under the title. */
export function formatRule(rule: Rule, facts: readonly string[] = []): string {
  const description = rule.description?.trim()
  const blocks = [
    `# ${makePrintableLine(rule.title)}`,
    facts.map((fact) => `- ${makePrintableLine(fact)}`).join('\n'),
    description && description !== rule.title && makePrintable(description),
    ...formatExamples('Bad', rule.negativeExamples),
    ...formatExamples('Good', rule.positiveExamples),
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}

export function formatExamples(heading: string, examples: readonly RuleExample[] = []): string[] {
  if (examples.length === 0) return []
  return [
    `### ${heading}`,
    ...examples.map(({ code, language }) => formatCodeBlock(code, language)),
  ]
}
