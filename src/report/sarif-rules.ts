import type { LintReport } from '../engine/result.js'
import type { Rule } from '../rules/rule.js'
import { escapeProse } from './markdown-text.js'
import { formatExamples } from './rule.js'
import { clip } from './width.js'

// What GitHub accepts and shows.
const LONGEST_DESCRIPTION = 1024
const MOST_TAGS = 10

type Descriptor = { id: string } & Record<string, unknown>

/** One for each rule, and for each other name that a result may give, such as `unused-directive`. */
export function listRuleDescriptors({ rules, findings, unchecked }: LintReport): Descriptor[] {
  const descriptors = new Map(rules.map((rule) => [rule.name, toRuleDescriptor(rule)]))
  for (const { rule: name } of [...findings, ...unchecked]) {
    if (descriptors.has(name)) continue
    descriptors.set(name, toRuleDescriptor({ name, title: name, level: 'warn', scope: 'file' }))
  }
  return [...descriptors.values()]
}

function toRuleDescriptor(rule: Rule): Descriptor {
  const description = rule.description?.trim() || rule.title
  const help = [
    description === rule.title ? escapeProse(description) : description,
    ...formatExamples('Incorrect', rule.negativeExamples),
    ...formatExamples('Correct', rule.positiveExamples),
  ]
  return {
    id: rule.name,
    shortDescription: { text: clip(rule.title, LONGEST_DESCRIPTION) },
    fullDescription: { text: clip(description.split('\n\n', 1).join(''), LONGEST_DESCRIPTION) },
    help: { text: description, markdown: help.join('\n\n') },
    helpUri: rule.resources?.find((url) => /^https?:\/\/[\w.~:/?=&@+,;()-]+(#[\w.-]*)?$/.test(url)),
    defaultConfiguration: { level: rule.level === 'error' ? 'error' : 'warning' },
    properties: { tags: [...new Set(rule.tags)].slice(0, MOST_TAGS) },
  }
}
