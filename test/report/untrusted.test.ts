import fc from 'fast-check'
import { XMLValidator } from 'fast-xml-parser'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import { unified } from 'unified'
import { expect, test } from 'vitest'
import { FORMATS } from '../../src/report/format.js'
import { escapeProse } from '../../src/report/markdown-text.js'
import { charge, filledWith, notJudged, render } from './sample.js'

const PIECES = [
  ...'\0\x07\x1b\x7f\x85\x9b\u2028\u202e\u2066\ud800\uffff\r\n\t :#[]()<>&"`*_~|\\!@$%-+=/.,1a支',
  ...['::error::', '##[group]', '##vso[task]', '\n::', '```', '\n```\n', '<img src=x>', ']]>'],
  ...['[a](b)', '![a](b)', 'https://a.example', 'www.a.example', 'a@b.example', '@team', '#12'],
  ...['&lt;', '\n# ', '\n| a |\n|-|\n', '1. ', '**a**', '[^1]', 'x'.repeat(130)],
]
const hostile = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((pieces) => pieces.join(''))
const always = (check) => fc.assert(fc.property(hostile, check), { seed: 7, numRuns: 100 })

const markdown = unified().use(remarkParse).use(remarkGfm)
const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)]

test.each(FORMATS)('%s holds no control character and no CI command of the input', (format) => {
  always((text) => {
    const output = render(format, filledWith(text), { standalone: true })
    // eslint-disable-next-line no-control-regex
    expect(output).not.toMatch(/[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u202e\u2066]|##(vso)?\[/)
    // Two findings, one piece of unchecked work and one left out.
    expect(output.match(/^[^\S\n]*::/gm) ?? []).toHaveLength(format === 'github' ? 4 : 0)
  })
})

test('json gives back the very text that it was given', () => {
  always((text) => {
    const [, { messages }] = JSON.parse(render('json', { findings: [charge({ reason: text })] }))
    expect(messages[0].reason).toBe(text)
  })
})

test('junit is well formed, with only the characters that XML allows', () => {
  always((text) => {
    const output = render('junit', filledWith(text))
    expect(XMLValidator.validate(output)).toBe(true)
    expect(output).not.toMatch(/[\p{Cs}\uffff]|\]\]>/u)
  })
})

test('markdown has the same structure whatever the text, and mentions nobody', () => {
  const blocks = (tree) =>
    tree.children.map(({ type }) => type).filter((type) => type !== 'paragraph')
  const expected = blocks(markdown.parse(render('markdown', filledWith('plain'))))
  always((text) => {
    const tree = markdown.parse(render('markdown', filledWith(text)))
    expect(blocks(tree)).toEqual(expected)
    const isPlain = ({ type, value }) =>
      type === 'text'
        ? !/[@#]|:\/\/|www\./.test(value)
        : /^(root|heading|paragraph|inlineCode|code|list|listItem)$/.test(type)
    expect(nodesOf(tree).filter((node) => !isPlain(node))).toEqual([])
  })
})

test.each(['a <b> *c* [d](e) | f_g_ &amp; \\', '1. x', '- y', '/close', '~~z~~ ` w'])(
  'the prose %s reads as it was written',
  (text) => {
    const nodes = nodesOf(markdown.parse(escapeProse(text)))
    expect(nodes.map(({ value = '' }) => value).join('')).toBe(text)
    expect(escapeProse(text)).not.toMatch(/^\//)
  },
)

test.each(FORMATS)('%s reaches the end of a large report, or says that it did not', (format) => {
  const files = Array.from({ length: 2000 }, (_, index) => `src/${index}.ts`)
  const finding = charge()
  const report = {
    files,
    findings: files.map((file) => ({ ...finding, file })),
    unchecked: files.map((file) => notJudged({ file, message: `${file} failed.` })),
  }
  expect(render(format, report, { standalone: true })).toMatch(/src.1999\.ts|findings did not fit/)
})
