import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  countDirectives,
  mayHoldDirectives,
  parseDirectives,
} from '../../src/directives/directives.js'

const parse = (text, path = 'a.c') => parseDirectives({ path, text }, undefined)

const findOnLine = (directives, name, line) =>
  directives.findSuppression({ name }, { first: line, last: line })

/** The numbers of the lines on which the rule is silenced. */
function silenced(lines, rule = 'a') {
  const directives = parse(lines.join('\n'))
  return lines.map((_, index) => index + 1).filter((line) => findOnLine(directives, rule, line))
}

test.each([
  ['a.c', '/* gptlint-disable */'],
  ['a.c', '/** gptlint-disable */'],
  ['a.c', '/*gptlint-disable*/'],
  ['a.c', '/**\n * gptlint-disable\n * -- generated\n */'],
  ['a.c', 'run(); // gptlint-disable -- old, and going away'],
  ['a.rs', "fn a<'a>() {} // gptlint-disable -- it's old"],
  ['a.py', '# gptlint-disable'],
  ['a.yml', "glob: src/*\nnote: it's # gptlint-disable -- that's all"],
  ['a.sql', '-- gptlint-disable -- old'],
  ['a.md', '```\ncode\n```\n<!-- gptlint-disable -->'],
  ['a.md', 'A stray ` here\n\n<!--gptlint-disable -- old-->\n\nand ` here'],
  ['a.mdx', '{/* gptlint-disable */}'],
  ['a.vue', "<p>It's here</p>\n<script>\n// gptlint-disable\n</script>"],
  ['a.unknown', '# gptlint-disable'],
])('%s is disabled by %j', (path, text) => {
  expect(parse(`first\n${text}\nlast\n`, path)).toMatchObject({ disablesFile: true, problems: [] })
})

test.each([
  ['a.py', 'x = "# gptlint-disable"'],
  ['a.py', "x = f'\\' # gptlint-disable -- '"],
  ['a.py', '"""\n# gptlint-disable\n"""'],
  ['a.py', '# To turn it off, write # gptlint-disable'],
  ['a.go', 'x := `\n// gptlint-disable\n`'],
  ['a.md', '# gptlint-disable'],
  ['a.md', 'Write `<!-- gptlint-disable -->` or `` ` /* gptlint-disable */ ``.'],
  ['a.md', '````md\n```\n<!-- gptlint-disable -->\n```\n````'],
  ['a.md', '- item\n  ~~~\n  <!-- gptlint-disable -->\n  ~~~'],
  ['a.md', 'Like so:\n\n    <!-- gptlint-disable -->'],
  ['a.c', '// gptlint checks this file'],
  ['a.c', '// gptlint: a linter'],
  ['a.c', '// gptlint note: slow'],
  ['a.c', '// gptlint docs: https://example.com, and more'],
  ['a.c', '// gptlint-baseline.json lists these'],
  ['a.c', '// gptlint-disabled files are never sent'],
  ['a.c', '// see gptlint-disable'],
])('in %s, %j is only text', (path, text) => {
  expect(parse(text, path)).toMatchObject({ all: [], problems: [], levels: new Map() })
})

test('only the comments that a syntax tree gives are read', () => {
  const text = 'a(/\\/* gptlint-disable */)\n  // gptlint-disable-line a'
  const comments = [{ start: text.indexOf('//'), end: text.length }]
  expect(parseDirectives({ path: 'a.ts', text }, comments).all).toEqual([
    { line: 2, column: 3, rules: ['a'] },
  ])
})

test('line directives silence one line, for their rules or for all', () => {
  const lines = [
    'x // gptlint-disable-line',
    '// gptlint-disable-next-line b, @team/c -- a',
    'x',
    '/* gptlint-disable-next-line a,',
    '   b */',
    'x',
    'x',
  ]
  expect(silenced(lines, 'a')).toEqual([1, 6])
  expect(silenced(lines, '@team/c')).toEqual([1, 3])
})

test('a range runs from disable to enable, and code before the enable is in it', () => {
  const range = (end) => silenced(['x', '/* gptlint-disable */', 'x', end, 'x'])
  expect(range('/* gptlint-enable */ x')).toEqual([2, 3])
  expect(range('x /* gptlint-enable */')).toEqual([2, 3, 4])
})

test('a disable that is left open covers the whole file if bare, else the rest of it', () => {
  expect(silenced(['x', '// gptlint-disable', 'x'])).toEqual([1, 2, 3])
  expect(silenced(['x', '// gptlint-disable a', 'x'])).toEqual([2, 3])
  expect(parse('// gptlint-enable\n// gptlint-disable').disablesFile).toBe(true)
  expect(parse('// gptlint-disable a').disablesFile).toBe(false)
})

test('enabling one rule after a bare disable leaves the others off', () => {
  const lines = ['x', '// gptlint-disable', '// gptlint-enable a', 'x']
  expect([silenced(lines, 'a'), silenced(lines, 'b')]).toEqual([[2], [2, 3, 4]])
})

test('a suppression is one of the listed directives, so that unused ones can be told', () => {
  const directives = parse('// gptlint-disable a\nx // gptlint-disable-line a\nx')
  expect(findOnLine(directives, 'a', 2)).toBe(directives.all[1])
  expect(findOnLine(directives, 'a', 3)).toBe(directives.all[0])
})

test('levels are set for the file, and the last one wins', () => {
  const text = '/* gptlint a: off, b:warn -- why */\n// gptlint "@x/c": 2, a: "error"'
  expect(Object.fromEntries(parse(text).levels)).toEqual({ a: 'error', b: 'warn', '@x/c': 'error' })
})

test.each([
  ['// gptlint-disable because it is old', '" -- " before a reason'],
  ['// gptlint-disable-nextline', 'gptlint-disable-next-line'],
  ['// gptlint-ignore', 'is no directive'],
  ['/* gptlint a: warning */', '"a: warning" sets no level'],
  ['/* gptlint no-sleep: false */', 'sets no level'],
  ['/* gptlint a: off b: off */', 'sets no level'],
  ['/* gptlint a: off, b */', '"b" sets no level'],
])('%s has no effect, and says why', (comment, remedy) => {
  expect(parse(`x\n${comment}`)).toMatchObject({
    all: [],
    levels: new Map(),
    problems: [{ file: 'a.c', line: 2, message: expect.stringContaining(remedy) }],
  })
})

test('the quick test never misses a comment that has an effect or a problem', () => {
  const parts = [
    'gptlint',
    '-disable',
    '-enable',
    '-line',
    ' ',
    '\n * ',
    'a-b',
    ':',
    'off',
    '"',
    ',',
  ]
  const words = fc.array(fc.constantFrom(...parts), { maxLength: 7 })
  const property = fc.property(words, (rest) => {
    const text = `/* gptlint${rest.join('')} */`
    const found = parseDirectives({ path: 'a.ts', text }, [{ start: 0, end: text.length }])
    return (
      mayHoldDirectives(text) || found.all.length + found.problems.length + found.levels.size === 0
    )
  })
  fc.assert(property, { seed: 3, numRuns: 5000 })
  expect(mayHoldDirectives("import { defineConfig } from 'gptlint'")).toBe(false)
})

test("any tool's suppression comment is counted, and ordinary code is not", () => {
  const comments = [
    '// gptlint-disable-line',
    '/* gptlint a: off */',
    '/* eslint no-var: 0 */',
    '// eslint-disable-next-line',
    '// @ts-expect-error',
    '// biome-ignore lint: why',
    '# noqa: E501',
    '# type: ignore',
    '#[allow(unused)]',
  ]
  expect(comments.map(countDirectives)).toEqual(comments.map(() => 1))
  expect(countDirectives('const noSecrets = { type: ignored, disable: noLinter }')).toBe(0)
})
