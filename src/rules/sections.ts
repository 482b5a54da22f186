import type { Code, Heading, RootContent } from 'mdast'
import type { Span } from '../text/lines.js'
import type { Problem } from '../text/problem.js'
import { METADATA_KEYS } from './fields.js'
import type { MetadataEntry } from './front-matter.js'
import {
  findCodeBlocks,
  getLine,
  parseBlocks,
  getPlainText,
  getSource,
  getNodeSpan,
} from './markdown.js'
import { isMetadataTable, readMetadataTable } from './metadata-table.js'
import type { RuleExample } from './rule.js'
import { quote } from './schemas.js'

const MAX_HEADING = 500
const EXAMPLE_WORD =
  /(?<![a-z])(?:(bad|incorrect|fail(?:s|ed|ing|ures?)?)|good|correct|pass(?:es|ed|ing)?)(?![a-z])/i
const STRAY_KEY = new RegExp(`^(?:${METADATA_KEYS.join('|')})[ \\t]*:`, 'm')

type ExampleKind = 'Bad' | 'Good'

export interface Sections {
  title: { text: string; line: number } | undefined
  description: string
  examples: Partial<Record<ExampleKind, RuleExample[]>>
  /** `line` is that of the opening fence. */
  pattern: { gritql: string; line: number } | undefined
  entries: MetadataEntry[]
  problems: Problem[]
}

/** Divides the markdown below the front matter into the parts of a rule. */
export function readSections(markdown: string): Sections {
  const blocks = parseBlocks(markdown)
  const problems: Problem[] = []
  const examples: Sections['examples'] = {}
  const entries: MetadataEntry[] = []
  const prose: Span[] = []
  let title: Sections['title']
  let place: 'top' | 'description' | RuleExample[] = 'top'
  const report = (node: RootContent, message: string): void => {
    problems.push({ line: getLine(node), message })
  }

  for (const [index, node] of blocks.entries()) {
    if (node.type === 'heading' && node.depth === 1) {
      const text = readHeading(node, markdown)
      if (title) report(node, 'A second "#" title; give each rule its own file, or use "##".')
      else if (!text)
        report(
          node,
          `The title is empty or over ${MAX_HEADING} characters; state the rule in a line.`,
        )
      title ??= { text, line: getLine(node) }
      place = 'description'
    } else if (node.type === 'heading' && node.depth === 3) {
      const heading = readHeading(node, markdown)
      const word = EXAMPLE_WORD.exec(heading)
      const kind = word?.[1] ? 'Bad' : 'Good'
      place = []
      if (!word) {
        const remedy = 'name it "Bad" or "Good", or use "##" for a part of the description'
        report(node, `"###" is for examples, and this one is ${quote(heading)}; ${remedy}.`)
      } else if (examples[kind]) {
        report(node, `A second ${kind} section; move its code blocks into the first.`)
      } else examples[kind] = place
    } else if (isStrayFrontMatter(node, blocks[index - 1], markdown)) {
      report(node, 'This looks like front matter; move it to the very top of the file.')
    } else if (!Array.isArray(place) && isMetadataTable(node, markdown)) {
      entries.push(...readMetadataTable(node, markdown))
    } else if (place !== 'top') {
      if (node.type === 'heading' && node.depth === 2) place = 'description'
      if (Array.isArray(place)) place.push(...findExamples(node))
      else if (!captionsMetadata(node, blocks[index + 1], markdown)) {
        addProse(prose, node, blocks[index - 1])
      }
    }
  }
  if (!title) {
    const line = blocks[0] ? getLine(blocks[0]) : 1
    const remedy = /^#[^ #\n]/m.test(markdown)
      ? 'put an ordinary space after the "#"'
      : 'add a line such as "# Do not sleep"'
    problems.push({ line, message: `The rule has no title; ${remedy}.` })
  }

  const [pattern, ...others] = blocks.flatMap(findCodeBlocks).filter(isPattern)
  for (const other of others) report(other, 'A second grit block; join the two with or { a, b }.')
  return {
    title,
    description: prose
      .map(({ start, end }) => markdown.slice(start, end).trimEnd())
      .filter(Boolean)
      .join('\n\n'),
    examples,
    pattern: pattern && { gritql: pattern.value, line: getLine(pattern) },
    entries,
    problems,
  }
}

function readHeading(node: Heading, markdown: string): string {
  const { start, end } = getNodeSpan(node)
  return end - start > MAX_HEADING ? '' : getPlainText(node, markdown)
}

function isPattern({ lang }: Code): boolean {
  return /^grit(?:ql)?$/i.test(lang ?? '')
}

function findExamples(node: RootContent): RuleExample[] {
  return findCodeBlocks(node)
    .filter((block) => !isPattern(block) && block.value.trim() !== '')
    .map(({ value: code, lang: language }) => (language ? { code, language } : { code }))
}

/** Adds a block less its pattern, joined to the block before so that the spacing stays. */
function addProse(prose: Span[], node: RootContent, previous: RootContent | undefined): void {
  if (node.type === 'code' && isPattern(node)) return
  const span = getNodeSpan(node)
  const last = prose.at(-1)
  const current = last && previous && last.end === getNodeSpan(previous).end ? last : span
  if (current === span) prose.push(span)
  const [nested] = findCodeBlocks(node).filter(isPattern).map(getNodeSpan)
  if (nested) prose.push({ start: nested.end, end: span.end })
  current.end = nested ? nested.start : span.end
}

/** Below the top of the file, markdown reads `---`, keys, `---` as a rule and a heading. */
function isStrayFrontMatter(
  node: RootContent,
  previous: RootContent | undefined,
  markdown: string,
): boolean {
  if (previous?.type !== 'thematicBreak' || getLine(node) !== getLine(previous) + 1) return false
  return (
    (node.type === 'heading' || node.type === 'paragraph') &&
    STRAY_KEY.exec(getSource(node, markdown))?.index === 0
  )
}

function captionsMetadata(
  node: RootContent,
  next: RootContent | undefined,
  markdown: string,
): boolean {
  if (!next || !isMetadataTable(next, markdown)) return false
  return /^[#*_ ]*metadata[*_: ]*$/i.test(getSource(node, markdown))
}
