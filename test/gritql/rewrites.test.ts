import { describe, expect, it } from 'vitest'
import { hasRewrite } from '../../src/gritql/find-matches.js'
import { matches, rewritten } from './support.js'

const tables = {
  'a rewrite fills in its variables': [
    ['~a($x)~ => ~b($x)~', '"😀"; a(1,  2); c()', '"😀"; b(1,  2); c()'],
    ['~a($x)~ => $x', 'y = a(b.c)', 'y = b.c'],
    ['~a($x)~ => "b"', 'a(1)', 'b'],
    ['~a.$m()~ => ~a.$[m]Async()~', 'a.read()', 'a.readAsync()'],
    ['~a($x)~ => $new where { $new = ~b($x)~ }', 'a(1)', 'b(1)'],
    ['~a($x)~ => ~b($x, 1)~', 'a()', 'b(1)'],
    ['~a($x)~ => ~b(1, $x)~', 'a()', 'b(1)'],
    ['~var $a = $b~ => ~let $a = $b~', 'var a = 1; var b = 2', 'let a = 1; let b = 2'],
    ['~var $a = $b~ => ~let $a = $b~', 'var a = 1 // why\nb()', 'let a = 1 // why\nb()'],
    ['~class=$v~ => ~className=$v~', 'x = <a class="b" />', 'x = <a className="b" />'],
    [`~a('$s')~ => ~b('$s!')~`, `a("it's")`, `b('it\\'s!')`],
    [
      '~($a, $b) => $a - $b~ => ~($b, $a) => $a - $b~',
      'x = (a: A, b) => a - b',
      'x = (b, a: A) => a - b',
    ],
    [
      '~function ($p) { return $x }~ => ~$p => $x~',
      'x = function (a, b) { return a }',
      'x = (a, b) => a',
    ],
    ['~go();~ => ~stop()~', 'go(); a()', 'stop(); a()'],
    ['~a($x)~ => raw~($x~', 'y = a(1 + 2)', 'y = (1 + 2'],
  ],
  'a rewrite can stand among the conditions': [
    ['~$a.$m($_)~ where { $m <: ~substr~, $m => ~slice~ }', 'a?.substr(1)', 'a?.slice(1)'],
    ['~f($x)~ where $x <: contains ~a~ => ~b~', 'f(a, g(a))', 'f(b, g(b))'],
    ['~f($x)~ where $x <: some bubble ~g($y)~ => ~h($y)~', 'f(g(1), g(2))', 'f(h(1), h(2))'],
    ['~f($x)~ where $x <: any { contains ~a~ => ~c~, contains ~b~ => ~d~ }', 'f(a, b)', 'f(c, d)'],
    ['~f($x)~ where $x <: or { contains ~a~ => ~c~, contains ~b~ => ~d~ }', 'f(a, b)', 'f(c, b)'],
    ['~f($x)~ where or { and { $x => ~a~, false }, $x => ~b~ }', 'f(1)', 'f(b)'],
    ['~f($x)~ => ~g($x)~ where $x <: contains ~a~ => ~b~', 'f(a + 1)', 'g(b + 1)'],
    ['~f($x, $_)~ => ~g($x)~ where $x => ~$x + 1~', 'f(a, 0)', 'g(a + 1)'],
    ['~f($x)~ where $x => ~1~', 'f()', 'f(1)'],
    [
      '~load("$p")~ where { $p <: r"(fs).*"($m), $m => ~node:$m~ }',
      `load('fs/a')`,
      `load('node:fs/a')`,
    ],
    ['binary_expression(operator = equal() => ~===~)', 'a == b', 'a === b'],
  ],
  'parentheses keep the meaning': [
    ['~not($x)~ => ~!$x~', 'not(a && b); not(a.b)', '!(a && b); !a.b'],
    [
      '~len($x)~ => ~$x.length~',
      'y = len(a ?? b) + len(await c) + len(1)',
      'y = (a ?? b).length + (await c).length + (1).length',
    ],
    ['~sub($a, $b)~ => ~$a - $b~', 'y = sub(a - b, c - d)', 'y = a - b - (c - d)'],
    [
      '~sub($a, $b)~ => ~$a - $b~',
      'y = 2 * sub(a, b) + f(sub(c, d))',
      'y = 2 * (a - b) + f(c - d)',
    ],
    ['~pow($a, $b)~ => ~$a ** $b~', 'y = pow(-a, b ** c)', 'y = (-a) ** b ** c'],
    ['~or($a, $b)~ => ~$a ?? $b~', 'y = or(a || b, c) && d', 'y = ((a || b) ?? c) && d'],
    ['~neg($x)~ => ~-$x~', 'y = neg(-a)', 'y = -(-a)'],
    [
      '~id($x)~ => $x',
      'y = id(a + b) * 2; z = () => id({ a })',
      'y = (a + b) * 2; z = () => ({ a })',
    ],
    ['~make($c)~ => ~new $c()~', 'y = make(a()); z = make(a.B)', 'y = new (a())(); z = new a.B()'],
    ['~Array<$t>~ => ~$t[]~', 'let a: Array<B | C>, d: Array<E>', 'let a: (B | C)[], d: E[]'],
    ['~copy($x)~ => ~[...$x]~', 'a()\ncopy(b).sort()', 'a()\n;[...b].sort()'],
    ['~empty()~ => ~{}~', 'a();\nempty().b', 'a();\n({}).b'],
  ],
  '=> . deletes, and leaves working code': [
    ['~log($_)~ => .', 'a()\n  log(1);\nb()\n', 'a()\nb()\n'],
    ['~log($_)~ => .', 'a(); log(1); b()', 'a(); b()'],
    ['~log($_)~ => .', 'if (a) log(1)\nb()', 'if (a) {}\nb()'],
    ['~log($_)~ => .', 'x = () => log(1)', 'x = () => {}'],
    ['~log($_)~ => .', 'a()\nlog(1);\n[b] = c', 'a()\n;\n[b] = c'],
    ['~debugger~ => .', 'a()\ndebugger // why\n', 'a()\n// why\n'],
    ['~log($_)~ => .', 'log(1) // why\nb()', '// why\nb()'],
    ['~b~ => .', 'f(a, b); f(b, c); f(b)', 'f(a); f(c); f()'],
    ['~f($x)~ where $x <: some number() => .', 'f(a, 1, 2)', 'f(a, )'],
    ['~old: $_~ => .', 'x = {\n  old: 1,\n  a,\n}', 'x = {\n  a,\n}'],
    ['~f($x)~ where $x => .', 'f(1, 2)', 'f()'],
    ['variable_declarator(name = ~a~) => .', 'let a = 1\nlet b, a\n', 'let b\n'],
    ['comment => .', 'a() // b\n// c\nd()', 'a()\nd()'],
    ['jsx_attribute(name = "b") => .', 'x = <a b="1" c />', 'x = <a c />'],
    ['function_declaration(async = async() => .)', 'async function a() {}', 'function a() {}'],
  ],
}

for (const [behaviour, rows] of Object.entries(tables)) {
  describe(behaviour, () => {
    it.each(rows)('%s on %j', async (pattern, before, after) => {
      expect(await rewritten(pattern, before)).toBe(after)
    })
  })
}

it.each([
  ['lose a comment', '~f($a, $b)~ => ~g($a, $b)~', 'f(1, /* why */ 2)'],
  [
    'lose a comment that ends a block',
    '~() => { $b }~ => ~function () { $b }~',
    'x = () => { a // b\n }',
  ],
  ['rename a key with its value', '~a~ => ~b~', 'x = { a }'],
  ['put two arguments in place of one value', '~f($x)~ => $x', 'y = f(a, b) * 2'],
  ['put a spread in place of one value', '~f($x)~ => ~$x.length~', 'y = f(...a)'],
  ['lose a ?.', '~$a.first()~ => ~$a.at(0)~', 'a?.first()'],
  ['lose a type', '~var $a = $b~ => ~let $a = $b~', 'var a: B = 1'],
  ['lose async', '~function $f() {$b}~ => ~const $f = () => {$b}~', 'async function a() {}'],
  ['delete an operand', '~log()~ => .', 'a = log()\nb()'],
  ['use an unbound variable', '~f($x)~ => ~g($y)~', 'f(1)'],
  ['call a function that we leave out', '~f($x)~ => uppercase(string = $x)', 'f(1)'],
  ['disagree with another', '~f($x)~ where { $x => ~a~, $x => ~b~ }', 'f(1)'],
])('a rewrite that would %s gives a match without edits', async (_, pattern, source) => {
  expect((await matches(pattern, source)).map(({ edits }) => edits)).toEqual([[]])
})

it('a comment inside a variable moves with it', async () => {
  expect(await rewritten('~f($x)~ => ~g($x)~', 'f(1, /* why */ 2)')).toBe('g(1, /* why */ 2)')
})

it('a pattern says whether it rewrites', () => {
  expect(hasRewrite('`(a) => b` where $_ <: not "=>" // =>')).toBe(false)
  expect(hasRewrite('`f($x)` where $x => .')).toBe(true)
  expect(hasRewrite('pattern p() { `a` => `b` }\np()')).toBe(true)
})
