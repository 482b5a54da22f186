import path from 'node:path'
import { scanComments } from '../directives/comments.js'
import { extractCode } from '../languages/code.js'
import { findComments } from '../syntax/outline.js'
import { parseCode } from '../syntax/parse.js'
import type { Case } from './cases.js'

const LABEL =
  'bad|good|(?:in)?correct|(?:in)?valid|wrong|right|pass(?:es|ing)?|fail(?:s|ing)?|ok(?:ay)?|fine|clean|violat\\w*'
const OPENS_WITH_LABEL = new RegExp(
  `^\\W{0,40}(?:(?:${LABEL}|avoid|prefer|better|(?:un)?safe|allowed|error|problem|do|don'?t)(?: ?[:,.!(–—-]|\\W*$)|(?:this|that|it)(?: is|'s) (?:\\w+ )?(?:${LABEL})\\b)`,
  'i',
)
const HOLDS_LABEL =
  /[❌✅✔✓✗✘🚫👍👎]|\b(?:bad|good|incorrect|violat\w*|flagged|(?:non-?)?compliant|false (?:positive|negative)|near miss|(?:should|must)(?: not|n't)? (?:pass|fail|be reported)|breaks the rule)\b/iu
const LABEL_IN_NAME = new RegExp(`(?<![a-z])(?:${LABEL})(?![a-z])`, 'gi')
// What a name says of a file's kind, and not of its label.
const KIND = /(?:\.(?:test|spec|d|config|stories))?\.\w+$/i

/** A case's files, without the names and comments that would tell a model the answer. */
export async function removeLabels({ files, rule, folder }: Case): Promise<Map<string, string>> {
  const result = new Map<string, string>()
  const renames = [...new Set([...files.keys()].flatMap((it) => it.match(LABEL_IN_NAME) ?? []))]
  // In a project, paths matter and imports must still lead to them.
  const rename = (name: string): string =>
    name.replace(LABEL_IN_NAME, (word) =>
      renames.includes(word) ? `part${renames.indexOf(word) + 1}` : word,
    )
  for (const [file, content] of files) {
    const text = await removeLabelComments(file, content)
    const kind = KIND.exec(path.posix.basename(file))?.[0]
    if (rule.scope === 'file' && !folder) result.set(kind ? `source${kind}` : rename(file), text)
    else result.set(rename(file), text.replace(/(?<=['"])\.\.?\/[^'"\n]*/g, rename))
  }
  return result
}

async function removeLabelComments(file: string, text: string): Promise<string> {
  const code = extractCode({ path: file, text })
  if (code?.toFileOffset) return text
  const parsed = code && (await parseCode(code).then(findComments, () => undefined))
  const comments = scanComments({ path: file, text }, parsed)
  let result = text
  for (const { start, end } of comments.toReversed()) {
    const comment = text.slice(start, end)
    if (!OPENS_WITH_LABEL.test(comment) && !HOLDS_LABEL.test(comment)) continue
    const before = result.slice(0, start).replace(/[ \t]{1,200}$/, '')
    const isAlone = (before === '' || before.endsWith('\n')) && result[end] === '\n'
    result = before + result.slice(isAlone ? end + 1 : end)
  }
  return result
}
