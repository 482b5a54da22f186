import { describe, expect, test } from 'vitest'
import { addsSyntaxErrors } from '../../src/syntax/edit-check.js'
import { findSyntaxErrors } from '../../src/syntax/outline.js'
import { Lines } from '../../src/text/lines.js'
import { parseFile } from './support.js'

async function listErrorLines(path, text) {
  const errors = await findSyntaxErrors(await parseFile(path, text))
  return errors.map(({ start }) => new Lines(text).findLine(start))
}

test.each([
  ['a.ts', 'const a = {\n  b: 1,\n\nrun(c)\n'],
  ['a.ts', 'let a = b c\n'],
  ['a.js', 'const a = `b\nrun(c)\n'],
  ['a.vue', '<script>\nrun(a\n</script>\n'],
  ['a.py', 'a = [1,\n\ndef b():\n    run(c)\n'],
  ['a.py', 'run(a b)\n'],
  ['a.go', 'package a\nfunc b() {\n\trun(c)\n'],
  ['a.rs', 'fn a() {\n    run(b;\n}\n'],
  ['a.rs', 'fn a() {\n    run(b c);\n}\n'],
  ['A.java', 'class A { void b() { run(c) } }\n'],
  ['a.kt', 'fun a() {\n  run(b)\n'],
  ['A.cs', 'class A { void B() { Run(c); }\n'],
  ['a.rb', 'def a\n  run(b)\n'],
  ['a.php', '<?php\nrun($a;\n'],
])('%s has an error in %j', async (path, text) => {
  expect(await listErrorLines(path, text)).not.toEqual([])
})

test.each(['a.ts', 'a.py', 'a.go', 'a.rs', 'A.java', 'a.kt', 'A.cs', 'a.rb'])(
  'conflict markers are found in %s',
  async (path) => {
    const text = 'a\n<<<<<<< ours\nb\n=======\nc\n>>>>>>> theirs\n'
    expect(await listErrorLines(path, text)).toEqual(expect.arrayContaining([2]))
  },
)

const CONFLICT = '\n<<<<<<< ours\n=======\n>>>>>>> theirs\n'

test.each([
  ['a.ts', `const a = \`${CONFLICT}\`\n/*${CONFLICT}*/`],
  ['a.py', `a = """${CONFLICT}"""`],
  ['a.rb', `a = <<~TEXT${CONFLICT}TEXT\n`],
  ['a.php', `<?php $a = <<<'TEXT'${CONFLICT}TEXT;`],
  ['a.go', `package a\nvar b, c = \`${CONFLICT}\`, \`\`\nconst (\n\td = 1\n)`],
  ['a.js', '// @flow\nexport type A = {| +b: ?string |}\n'],
  ['a.ts', 'export @sealed class A<in out T> { accessor b = 1 }\nlet c\nlet c'],
  ['a.astro', '---\nif (a) return b\ninterface C<out T> {}\n---'],
  ['a.py', 'def a[T = int](b):\n    c = (b +\n  1)\n    return *b, *[c]\n'],
  ['a.go', 'package a\nvar b = new(c(1))\n'],
  ['a.rs', 'unsafe extern "C" { pub safe fn a(); }\nfn b() { c(&raw, async || 1); }'],
  [
    'A.java',
    'import module a.b;\nclass A { A() { c(); super(); } boolean d = e instanceof F.G(var h); }',
  ],
  ['a.kt', 'fun interface A { fun b() }\nclass C\n@Inject\nconstructor(d: A) {\n val e = 0..<2\n}'],
  ['A.cs', 'class A\n#if B\n: C\n#endif\n{ void D() { E([]); f?.G = 1; } }'],
  ['a.php', '<?php\n(void) a();\n$b = clone($c, ["d" => 1]);'],
])('%s has no error in %j', async (path, text) => {
  expect(await listErrorLines(path, text)).toEqual([])
})

test('syntax that the grammar lacks hides no code', async () => {
  const text =
    'interface A<in T> {\n  <B>(b: B): T\n  /** c */\n  <C>(\n    c: C\n  ): T\n}\nrun(d)'
  const tree = await parseFile('a.ts', text)
  expect(tree.findErrorNodes()).toEqual([])
  expect(tree.root.children.map((node) => node.text).join('\n')).toBe(text)
})

describe('an edit', () => {
  const check = (path, text, old, replacement) =>
    addsSyntaxErrors({ path, text }, { path, text: text.replace(old, replacement) })
  const FUNCTION = 'def a(b):\n    if b:\n        old(b)\n    return b\n'

  test.each([
    ['a.ts', 'const a = 1\nold()', 'const a = 2'],
    ['a.ts', 'function f() {\n  let a\n  old()\n  let b = ? 1\n}', 'let a'],
    ['a.ts', 'g(1))\nfunction f() {\n  let a\n  old()\n}', 'let a'],
    ['a.ts', 'old()\nlet b = ? 1', 'c ? 1'],
    ['a.cjs', 'old()', 'import "a"'],
    ['a.py', FUNCTION, 'c = 1\nnew(c)\nelse'],
    ['a.py', FUNCTION, 'c = 1\n  new(c)'],
    ['a.py', FUNCTION, 'c = 1\n            new(c)'],
    ['a.py', FUNCTION, 'if c:\n        new(c)'],
    ['a.py', FUNCTION, '# nothing'],
    ['a.py', `${FUNCTION}c = d)\n`, 'new(b'],
    ['a.go', 'package a\nfunc b() {\n\told()\n}\n', 'c := '],
    ['a.rs', 'fn a() {\n    old();\n}\n', 'b c'],
    ['a.vue', '<script>\nold()\n</script>', '"</script><script>"'],
    ['a.ipynb', '{"cells":[{"cell_type":"code","source":"old()"}]}', 'new("a")'],
  ])('adds an error to %s, %j, with %j', async (path, text, replacement) => {
    expect(await check(path, text, /old\(b?\)/, replacement)).toBe(true)
  })

  test.each([
    ['a.ts', 'old()\nlet b = ? 1', 'next("(")'],
    ['a.ts', 'let a\nlet a\nold()', 'next()\nmore()'],
    ['a.py', FUNCTION, 'for c in b:\n            new(\n  c,\n            )'],
    ['a.py', `${FUNCTION}c = d)\n`, 'new(b)  # :('],
    ['a.kt', 'fun a() {\n  old()\n}\n', 'next(0..<2)'],
  ])('adds none to %s, %j, with %j', async (path, text, replacement) => {
    expect(await check(path, text, /old\(b?\)/, replacement)).toBe(false)
  })

  test('cannot be checked in a language with no grammar', async () => {
    expect(await check('a.c', 'old();', 'old()', '(')).toBeUndefined()
  })
})
