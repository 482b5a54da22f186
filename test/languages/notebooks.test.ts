import fc from 'fast-check'
import { expect, test } from 'vitest'
import { extractCode } from '../../src/languages/code.js'
import { findSyntaxErrors } from '../../src/syntax/outline.js'
import { describeMissingGrammar } from '../../src/syntax/parse.js'
import { Lines } from '../../src/text/lines.js'
import { parseFile, readSpans } from '../syntax/support.js'

const OUTPUTS = [{ output_type: 'stream', text: ['private'], source: 'private' }]
const createCell = (source, cell_type = 'code') => ({ cell_type, outputs: OUTPUTS, source })
const splitLines = (source) => source.split(/(?<=\n)/)
const write = (cells, metadata = {}) => JSON.stringify({ cells, metadata }, null, 1)
const extract = (text) => extractCode({ path: 'a.ipynb', text })

test("cells stand on the file's lines, and markdown reads as comments", () => {
  const text = write([createCell(['Title\n', 'More'], 'markdown'), createCell(['a = "b"\n', 'c'])])
  const code = extract(text)
  expect(readSpans(code.text, code.spans)).toEqual(['# Title\n# More', 'a = "b"\nc'])
  expect(code.text.replace(/\n+/g, '\n')).toBe('\n# Title\n# More\na = "b"\nc\n')
  const line = new Lines(code.text).findLine(code.text.indexOf('a ='))
  expect(new Lines(text).line(line).trim()).toBe(String.raw`"a = \"b\"\n",`)
})

test('every character of a source is mapped to its place, and can be replaced there', () => {
  const source = fc.string({
    unit: fc.constantFrom('a', '\n', '\r\n', '"', '\\', 'é', '😀', '\t', '\0'),
  })
  const layout = fc.record({
    indent: fc.constantFrom(0, 1),
    isList: fc.boolean(),
    isAscii: fc.boolean(),
  })
  const property = fc.property(fc.array(source), layout, (sources, { indent, isList, isAscii }) => {
    const all = sources.map((it) => `${it}«b»`)
    const json = JSON.stringify(
      { cells: all.map((it) => createCell(isList ? splitLines(it) : it)) },
      null,
      indent,
    )
    const escape = (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`
    const text = isAscii ? json.replace(/[^ -~\n]/g, escape) : json
    const code = extract(text)
    expect(readSpans(code.text, code.spans)).toEqual(all.map((it) => it.replaceAll('\r\n', '\n')))
    expect(code.parserText).toHaveLength(code.text.length)
    for (const [index, { end }] of code.spans.entries()) {
      const edited =
        text.slice(0, code.toFileOffset(end - 3)) +
        code.toFileText('"\n') +
        text.slice(code.toFileOffset(end))
      expect([JSON.parse(edited).cells[index].source].flat().join('')).toBe(`${sources[index]}"\n`)
    }
  })
  fc.assert(property, { seed: 14, numRuns: 200 })
})

test.each([
  '%matplotlib inline\n!pip install a \\\n  b\nrun(1)',
  'if a:\n    !ls (\nfiles = !ls\nb, c = %env\nrun(1)',
  'a.b?\n?a\npip install -U a\nrun(1)',
  '%%time\nrun(1)',
  '%time a = run(1)',
  'a = (b\n  % run(1))\nc = """\n!\'"""\n%d',
])('IPython syntax in %j is no error, and hides no call', async (source) => {
  const shell = createCell('%%bash\nfor a in $(ls); do run(2); done')
  const tree = await parseFile('a.ipynb', write([shell, createCell(splitLines(source))]))
  expect(await findSyntaxErrors(tree)).toEqual([])
  expect(tree.findByKind('call').map(({ text }) => text)).toEqual(['run(1)'])
  expect(tree.text).toContain(source)
})

test("the language is the kernel's, and its outputs stay out even without a grammar", () => {
  const cells = [createCell('Title', 'markdown'), createCell('a')]
  const deno = extract(write(cells, { language_info: { name: 'typescript' } }))
  expect([deno.language.name, deno.text.trim().split(/\n+/)]).toEqual([
    'typescript',
    ['// Title', 'a'],
  ])
  const r = extract(write(cells, { kernelspec: { language: 'R' } }))
  expect([r.language.name, r.text.trim().split(/\n+/)]).toEqual(['r', ['# Title', 'a']])
  expect(describeMissingGrammar(r.language)).toBe('gptlint has no grammar for R.')
})

test('the worksheets of an old notebook are read', () => {
  const text = JSON.stringify({ worksheets: [{ cells: [{ cell_type: 'code', input: ['a'] }] }] })
  expect(extract(text).text).toBe('a\n')
})

test.each(
  [
    ['{\n"cells": [\n<<<<<<< ours\n]}', 'not valid JSON at line 3'],
    ['{"outputs": []}', 'has no "cells"'],
    [`${'['.repeat(100_000)}${']'.repeat(100_000)}`, 'nested too deeply'],
  ].map((it) => it.toReversed()),
)('a notebook that is refused as "%s" yields no code', (message, text) => {
  expect(() => extract(text)).toThrow(message)
})
