import { describe, expect, it } from 'vitest'
import { extractCode } from '../../src/languages/code.js'
import { parseCode } from '../../src/syntax/parse.js'
import { marked, rewritten } from './support.js'

const go = (body) => `package a\nfunc f() {\n${body}\n}\n`
const rust = (body) => `fn f() {\n${body}\n}\n`
const kotlin = (body) => `fun f() {\n${body}\n}\n`
const members = (body) => `class A {\n${body}\n}\n`
const method = (body) => members(`void F() {\n${body}\n}`)
const php = (body) => `<?php\n${body}\n`

// Each row is a pattern, and code in which «» mark all that it matches.
const searches = {
  'a.py': [
    ['~except OSError: $b~', 'try: a\n«except OSError as e:\n  b»\nexcept E as OSError: c'],
    ['~import pickle~', '«import pickle as p»\n«import os, pickle»\nimport other as pickle'],
    ['~from os import system~', '«from os import sep, system as s»\nfrom system import os'],
    ['~assert $a == $b~', '«assert a == b, "c"»\nassert a, b == c'],
    ['~raise $e~', '«raise A from b»'],
    ['~def $f($..., user, $...): $b~', '«def a(user: U): pass»\ndef b(c: user): pass'],
  ],
  'a.go': [
    ['~if err != nil { $b }~', go('«if err := f(); err != nil { a() }»\nif err := f(); ok {}')],
    ['~import "log"~', 'package a\n«import (\n"os"\nl "log"\n)»\nimport ("log/slog")\n'],
    ['~*sql.DB~', 'package a\nfunc b(c «*sql.DB», d sql.DB) {}\n'],
  ],
  'a.rs': [
    ['~$x.unwrap()~', rust('assert!(«é("😀").unwrap()», "{}", vec![«b.unwrap()»; 3].len());')],
    ['~$x.unwrap()~', rust('warn!(target: "a", %b);\nm!(«c.unwrap()», "d.unwrap()");')],
    [
      '~$_.len()~ as $c where $c <: not within ~assert!($_)~',
      rust('assert!(a.len()); m!(«b.len()»);'),
    ],
    [
      '~$_.len()~ as $c where $c <: within function_item() until closure_expression()',
      rust('m!(«a.len()», || b.len());'),
    ],
    [
      '~assert_eq!($a, $_)~ where $a <: ~$_.len()~',
      rust('«assert_eq!(a.len(), 0)»; assert_eq!(0, a.len());'),
    ],
    [
      '~assert!($a == $b)~',
      rust('«assert!(a.b() == c + 1)»; assert!(a == b && c); assert!(a || b == c);'),
    ],
    ['~m!($a => $b)~', rust('«m!(a | b => c)»;')],
    ['~format!($...)~', rust('say!("{}", «format!("a")»);')],
    ['~($a, $b)~', rust('m!(a, b); m!(«(a, b)», c);')],
    ['~&String~', 'fn a(b: «&String», c: String) {}'],
    ['~Err(_)~', rust('match a { «Err(_)» => 1, Err(e) => 2 }')],
    ['~Cell::new($_)~', rust('«Cell::<u8>::new(1)»;')],
  ],
  'a.java': [
    ['~new Vector($...)~', method('a(«new Vector<>()», «new Vector() {}», new List<Vector>());')],
    ['~@Cached~', members('«@Cached» A a; «@Cached(ttl = 1)» A b; @Other A c;')],
    ['~@Cached()~', members('«@Cached» A a; @Cached(ttl = 1) A b;')],
  ],
  'a.kt': [
    ['~!$x.isEmpty()~', kotlin('if («!a.isEmpty()» && «!b.c.isEmpty()» || d.isEmpty()) e()')],
    ['~$a && $b~', kotlin('val x = «!a && !b» || c')],
    ['~listOf($...)~', kotlin('val x = a + «listOf<A>(1)»')],
    ['~$x.close()~', kotlin('«a?.close()»')],
    ['~launch($...) { $b }~', kotlin('«launch { a() }»\n«launch(io) { a() }»\nlaunch(io)')],
    ['~launch(io) { $b }~', kotlin('launch { a() }')],
    ['~data class $n($p)~', '«data class A(val b: B) { fun c() {} }»\nclass D(val e: E)\n'],
    ['~@Cached($...)~', members('«@Cached» val a = 1\n«@Cached(1)» val b = 2')],
    ['~init { $b }~', members('«init { a() }»')],
    ['~companion object { $b }~', members('«companion object {\nval a = 1\n}»')],
  ],
  'a.cs': [
    ['~$x.Dispose()~', method('«a?.Dispose()»; «a.Dispose()»; a?[Dispose]();')],
    ['~$x?.Dispose()~', method('«a?.Dispose()»; a.Dispose();')],
    ['~new Client($...)~', method('a(«new Client { B = 1 }», «new Client(c) { B = 1 }»);')],
    ['~catch (Exception) { $b }~', method('try {} «catch (Exception e) when (a) {}» catch (E) {}')],
    ['~[Cached]~', members('«[Cached(1)]» A a; [Other] A b;')],
  ],
  'a.rb': [
    ['~$x.save~', '«a&.save»'],
    ['~$x&.save~', '«a&.save»\na.save'],
    ['~YAML.load($_)~', '«::YAML.load(a)»\nB::YAML.load(a)'],
    ['~case $x\n$w\nend~', '«case a\nwhen 1 then b\nelse c\nend»'],
  ],
  'a.php': [
    ['~count($x)~', php('«\\count($a)»; \\Other\\count($a);')],
    ['~\\count($x)~', php('«\\count($a)»; count($a);')],
    ['~A\\B::c()~', php('«\\A\\B::c()»; \\Z\\A\\B::c();')],
    ['~$x->save()~', php('«$a?->save()»;')],
    ['~$x === true~', php('«$a === TRUE»; $a === FALSE;')],
  ],
}

describe.each(Object.entries(searches))('in %s', (path, rows) => {
  it.each(rows)('%s finds the ways to write it', async (pattern, code) => {
    expect(await marked(pattern, code, path)).toBe(code)
  })
})

it.each([
  ['a.kt', '~!$x.isEmpty()~ => ~$x.any()~', kotlin, 'f(!a.isEmpty() && b)', 'f(a.any() && b)'],
  [
    'a.rs',
    '~$x.len() == 0~ => ~$x.is_empty()~',
    rust,
    'm!(a.len() == 0, b);',
    'm!(a.is_empty(), b);',
  ],
  ['a.rs', '~dbg!($x)~ => ~$x~', rust, 'a(dbg!(b + c) * d);', 'a((b + c) * d);'],
  ['a.rs', '~old!($x)~ => ~new!($x)~', rust, 'old!("a", b, c = 1);', 'new!("a", b, c = 1);'],
])('in %s, %s rewrites just its match', async (path, pattern, wrap, before, after) => {
  expect(await rewritten(pattern, wrap(before), path)).toBe(wrap(after))
})

it.each([
  ['a.py', '~import a~ => ~import b~', 'import a as c\nimport d, a\n'],
  ['a.py', '~import a~ => .', 'import d, a\n'],
  ['a.py', '~assert $x~ => ~check($x)~', 'assert a, "b"\n'],
  ['a.py', '~except A: $b~ => ~except B: $b~', 'try: a\nexcept A as e: b(e)\n'],
  ['a.go', '~if ok { $b }~ => ~if done { $b }~', go('if ok := f(); ok { a() }')],
  ['a.go', '~if ok { $_ }~ => .', go('if ok := f(); ok { a() }')],
  ['a.java', '~@A~ => ~@B~', members('@A(1) int c;')],
  ['a.kt', '~$x.a()~ => ~$x.b()~', kotlin('c?.a()')],
  ['a.cs', '~$x.A()~ => ~$x.B()~', method('c?.A();')],
  ['a.rb', '~$x.a~ => ~$x.b~', 'c&.a\n'],
  ['a.php', '~new A()~ => ~new A(1)~', php('new \\A();')],
])('in %s, %s does not drop what the snippet left out', async (path, pattern, code) => {
  expect(await marked(pattern, code, path)).toContain('«')
  expect(await rewritten(pattern, code, path)).toBe(code)
})

it("groups any chain of Kotlin's operators as its parentheses would", async () => {
  const levels = [['||'], ['&&'], ['==', '!='], ['?:'], ['+', '-'], ['*']]
  let seed = 7
  const pick = (items) => items[(seed = (seed * 48271) % 2147483647) % items.length]
  /** Gives an expression, and the same with brackets around each binary operation. */
  const generate = (level) => {
    if (level === levels.length)
      return Array(2).fill(pick(['a', '!b', '-c.d', '!e(1)', 'g<H>(i).j']))
    const [plain, grouped] = generate(level + 1)
    if (pick([true, true, false])) return [plain, grouped]
    const [operator, [right, rightGrouped]] = [pick(levels[level]), generate(level + 1)]
    return [`${plain} ${operator} ${right}`, `[${grouped} ${operator} ${rightGrouped}]`]
  }
  const print = (node) => {
    for (const child of node.children) expect(child.parent).toBe(node)
    const [left, operator, right] = node.children
    return right ? `[${print(left)} ${operator.text} ${print(right)}]` : node.text
  }
  for (let round = 0; round < 100; round++) {
    const [plain, grouped] = generate(0)
    const { root } = await parseCode(extractCode({ path: 'a.kt', text: `val x = ${plain}\n` }))
    expect(print(root.children[0].children.at(-1))).toBe(grouped)
  }
})
