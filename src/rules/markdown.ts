import type { Code, Nodes, RootContent } from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import type { Span } from '../text/lines.js'

// A rule's text is kept as written, so only blocks matter. Some inline syntax takes quadratic time.
const INLINE = [
  'attention',
  'autolink',
  'codeText',
  'definition',
  'emailAutolink',
  'gfmFootnoteCall',
  'gfmFootnoteDefinition',
  'gfmPotentialFootnoteCall',
  'htmlText',
  'labelEnd',
  'labelStartImage',
  'labelStartLink',
  'protocolAutolink',
  'strikethrough',
  'wwwAutolink',
]

export function parseBlocks(markdown: string): RootContent[] {
  return unified()
    .data('micromarkExtensions', [{ disable: { null: INLINE } }])
    .use(remarkParse)
    .use(remarkGfm)
    .parse(markdown).children
}

export function getLine(node: Nodes): number {
  return node.position?.start.line ?? 1
}

export function getNodeSpan(node: Nodes): Span {
  return { start: node.position?.start.offset ?? 0, end: node.position?.end.offset ?? 0 }
}

export function getSource(node: Nodes, markdown: string): string {
  const { start, end } = getNodeSpan(node)
  return markdown.slice(start, end)
}

/** The words of a short heading or paragraph, without its emphasis, links and backticks. */
export function getPlainText(node: Nodes, markdown: string): string {
  const tree = unified().use(remarkParse).parse(getSource(node, markdown))
  return collectText(tree).replace(/\s+/g, ' ').trim()
}

function collectText(node: Nodes): string {
  if ('children' in node) return node.children.map(collectText).join('')
  if (node.type === 'html' && node.value.startsWith('<!--')) return ''
  return 'value' in node ? node.value : ''
}

export function findCodeBlocks(node: Nodes): Code[] {
  if (node.type === 'code') return [node]
  return 'children' in node ? node.children.flatMap(findCodeBlocks) : []
}
