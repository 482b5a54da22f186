import { findLanguageRecords } from './languages.js'

export const EXAMPLE_RULE_FILE = '.gptlint/no-vague-todo.md'

const BAD_COMMENTS = ['TODO: look at this', 'FIXME']
const GOOD_COMMENTS = [
  'TODO: read the retry limit from the plan once billing exposes it',
  "FIXME(PAY-212): round the total in the customer's currency",
]

/** A first rule, with a pattern that works in the project's main language, so that it is cheap. */
export function formatExampleRule(languages: readonly string[]): string {
  const records = findLanguageRecords(languages)
  const [main] = records
  const kinds = main?.kinds.comments ?? []
  const marker = main?.tokens.marks[0]?.open ?? '//'
  const kind = kinds.includes('comment') ? 'comment' : kinds[0]
  const names = records.filter((it) => it.kinds.comments.includes(kind ?? '')).map((it) => it.name)
  const formatExample = (comment: string): string =>
    `\`\`\`${main?.extensions[0] ?? ''}\n${marker} ${comment}\n\`\`\``
  const pattern = `${kind}() as $comment where { $comment <: includes or { "TODO", "FIXME" } }`
  const blocks = [
    `---\nlevel: warn\n${main ? `languages: [${[...new Set(names)].join(', ')}]\n` : ''}---`,
    '# Say what a TODO is waiting for',
    'A TODO or FIXME comment must tell the next reader what remains to be done.\n' +
      'One that names the work, or points to a ticket, is fine however short it is.',
    ...(main ? [`\`\`\`grit\n${pattern}\n\`\`\``] : []),
    '### Bad',
    ...BAD_COMMENTS.map(formatExample),
    '### Good',
    ...GOOD_COMMENTS.map(formatExample),
  ]
  return `${blocks.join('\n\n')}\n`
}
