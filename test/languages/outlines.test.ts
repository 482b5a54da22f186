import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { LANGUAGES } from '../../src/languages/languages.js'
import {
  findComments,
  findHeads,
  findImports,
  findSyntaxErrors,
  listSignatures,
  splitDeclarations,
} from '../../src/syntax/outline.js'
import { Lines } from '../../src/text/lines.js'
import { parseFile, readSpans } from '../syntax/support.js'

// Each part is one declaration. The first is an import, and `note` is in a comment before `here`.
const SAMPLES = {
  ts: {
    parts: [
      'import a from "é😀"',
      'export class Cart {',
      '  // note é😀\n  @log\n  add(n: number) {\n    here("// no")\n  }',
      '  size = 1',
      '}',
    ],
    heads: ['export class Cart {', 'add(n: number) {'],
    signatures: ['export class Cart'],
  },
  py: {
    parts: [
      'from é import a',
      '@frozen\nclass Cart(Base):',
      '    # note é😀\n    @log\n    async def add(self, n: int):\n        here("# no")\n',
      '    size = 1',
      'def main(): pass',
    ],
    heads: ['@frozen\nclass Cart(Base):', '@log\n    async def add(self, n: int):'],
    signatures: ['class Cart(Base):', 'async def add(self, n: int):', 'def main():'],
  },
  go: {
    parts: [
      'import (\n\t"é😀"\n)',
      'type Cart struct {\n\tsize int\n}',
      '// note é😀\nfunc (c *Cart) Add(n int) {\n\thfunc(func(m int) { here("// no") })\n}',
      'const (\n\tmost = 1\n)',
    ],
    heads: ['func (c *Cart) Add(n int) {', 'func(m int) {'],
    signatures: ['type Cart struct { size int }', 'func (c *Cart) Add(n int)'],
  },
  rs: {
    parts: [
      'use é::a;',
      'mod shop {',
      '  impl Cart {',
      '    /// note é😀\n    #[inline]\n    pub fn add(n: u8) {\n      here("// no");\n    }',
      '    fn size() {}',
      '  }',
      '}',
    ],
    heads: ['mod shop {', 'impl Cart {', 'pub fn add(n: u8) {'],
    signatures: ['mod shop', 'impl Cart', 'pub fn add(n: u8)', 'fn size()'],
  },
  java: {
    parts: [
      'import é.A;',
      'enum Cart {',
      '  SMALL;',
      '  /** note é😀 */\n  @Log\n  void add(int n) {\n    here("// no");\n  }',
      '  Cart() {}',
      '}',
    ],
    heads: ['enum Cart {', '@Log\n  void add(int n) {'],
    signatures: ['enum Cart', 'void add(int n)', 'Cart()'],
  },
  kt: {
    parts: [
      'import é.A',
      'class Cart(val size: Int) {',
      '  companion object {',
      '    // note é😀\n    fun add(n: Int) {\n      here("// no")\n    }',
      '    fun most() = 1',
      '  }',
      '}',
    ],
    heads: ['class Cart(val size: Int) {', 'companion object {', 'fun add(n: Int) {'],
    signatures: ['class Cart(val size: Int)', 'companion object', 'fun add(n: Int)', 'fun most()'],
  },
  cs: {
    parts: [
      'using É;',
      'namespace Shop\n{',
      '  class Cart\n  {',
      '    // note é😀\n    [Log]\n    void Add(int n)\n    {\n      here("// no");\n    }',
      '    int Size => 1;',
      '  }',
      '}',
    ],
    heads: ['namespace Shop\n{', 'class Cart\n  {', '[Log]\n    void Add(int n)\n    {'],
    signatures: ['namespace Shop', 'class Cart', 'void Add(int n)', 'int Size'],
  },
  rb: {
    parts: [
      'require "é😀"',
      'module Shop',
      '  class Cart < Base',
      '    # note é😀\n    def add(n)\n      each do |m|\n        here("# no")\n      end\n    end',
      '    def self.size; end',
      '  end',
      'end',
    ],
    heads: ['module Shop', 'class Cart < Base', 'def add(n)', 'do |m|'],
    signatures: ['module Shop', 'class Cart < Base', 'def add(n)', 'def self.size; end'],
  },
  php: {
    before: '<p>é😀</p><?php ',
    parts: [
      'use É\\A;',
      'final class Cart\n{',
      '  # note é😀\n  #[Log]\n  function add(int $n) {\n    here("// no");\n  }',
      '  const SIZE = 1;',
      '}',
    ],
    heads: ['final class Cart\n{', '#[Log]\n  function add(int $n) {'],
    signatures: ['final class Cart', 'function add(int $n)'],
  },
}

test('every language has a sample', () => {
  const families = new Set(LANGUAGES.map(({ family }) => family))
  expect(Object.keys(SAMPLES)).toHaveLength(families.size)
})

describe.each(Object.entries(SAMPLES))('a.%s', (extension, { before = '', parts, ...expected }) => {
  const path = `a.${extension}`
  const text = before + parts.join('\n')

  test('is cut at functions and members', async () => {
    const tree = await parseFile(path, text)
    const spans = splitDeclarations(tree).map((range) => new Lines(text).toSpan(range))
    expect(readSpans(text, spans)).toEqual([before + parts[0], ...parts.slice(1)])
    expect(await findSyntaxErrors(tree)).toEqual([])
  })

  test('has its comments, imports, heads and signatures at their true offsets', async () => {
    const tree = await parseFile(path, text)
    const start = text.indexOf('here')
    expect(readSpans(text, findComments(tree))).toEqual([
      expect.stringMatching(/^[/#*]+ note é😀(?: \*\/)?$/),
    ])
    expect(readSpans(text, findImports(tree))).toEqual([parts[0]])
    expect(readSpans(text, findHeads(tree, { start, end: start + 4 }))).toEqual(expected.heads)
    expect(listSignatures(tree).slice(1)).toEqual(expected.signatures)
  })

  test('has declarations that cover every line once, however it is broken', async () => {
    const property = fc.asyncProperty(fc.subarray(text.split(/(?=\s)/)), async (words) => {
      const broken = words.join('')
      const ranges = splitDeclarations(await parseFile(path, broken))
      expect(ranges.map(({ first }) => first)).toEqual(
        [1, ...ranges.map(({ last }) => last + 1)].slice(0, -1),
      )
      expect(ranges.filter(({ first, last }) => last < first)).toEqual([])
      expect(ranges.at(-1).last).toBe(new Lines(broken).count)
    })
    await fc.assert(property, { seed: 14, numRuns: 40 })
  })
})

test('the markup around PHP has comments too', async () => {
  const text = '<!-- a --><?php // b ?>\n<a href="//c"><?= $d /* e */ ?></a><!-- f -->'
  expect(
    readSpans(text, findComments(await parseFile('a.php', text))).map((it) => it.trim()),
  ).toEqual(['<!-- a -->', '// b', '/* e */', '<!-- f -->'])
})
