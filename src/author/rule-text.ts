import { fence } from '../engine/questions/render.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { maskSecrets } from '../text/secrets.js'
import type { RuleDraft } from './prompt.js'

/** A draft as a rule file. No text of the model's can become a heading, a pattern or metadata. */
export function formatRuleFile(draft: RuleDraft): string {
  const formatKey = (key: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${key}: [${items.map((it) => JSON.stringify(it)).join(', ')}]`] : []
  const language = /^(?!grit)[\w#+-]+$/i.exec(draft.exampleLanguage)?.[0]
  const formatSection = (heading: string, codes: readonly string[]): string[] =>
    codes.length > 0 ? [heading, ...codes.map((code) => fence(cleanText(code), language))] : []
  const front = [
    'level: warn',
    ...(draft.scope === 'file' ? [] : [`scope: ${draft.scope}`]),
    ...(draft.judge === 'pattern' ? ['judge: pattern'] : []),
    ...(draft.fixable ? ['fixable: true'] : []),
    ...formatKey('languages', draft.languages),
    ...formatKey('include', draft.include),
    ...formatKey('exclude', draft.exclude),
  ]
  const blocks = [
    ['---', ...front, '---'].join('\n'),
    `# ${escapeBlockStart(makePrintableLine(maskSecrets(draft.title)))}`,
    cleanText(draft.description).split('\n').map(escapeBlockStart).join('\n'),
    draft.pattern && fence(cleanText(draft.pattern), 'grit'),
    ...formatSection('### Bad', draft.bad),
    ...formatSection('### Good', draft.good),
  ]
  return `${blocks.filter(Boolean).join('\n\n')}\n`
}

function cleanText(text: string): string {
  return makePrintable(maskSecrets(text.replace(/\r\n?/g, '\n')))
    .replace(/^\n+/, '')
    .trimEnd()
}

/** Escapes what would start a block, inside a list item too. */
function escapeBlockStart(line: string): string {
  return line
    .trim()
    .replace(/^((?:(?:[-*+]|\d+[.)]) +)*)(?=[#<>|=:]|```|~~~|-(?! +\w|\s+`))/, '$1\\')
}
