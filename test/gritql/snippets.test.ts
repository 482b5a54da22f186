import { describe, expect, it } from 'vitest'
import { marked, ticks } from './support.js'

// Each row is a pattern, and code in which «» mark all that it matches.
const tables = {
  'a snippet matches by structure': [
    ['~pay(1, "a")~', `«pay( 1, /* why */ 'a', )»; pay(1, 'b'); pay(1); repay(1, 'a')`],
    [`~say("it's")~`, `«say('it\\'s')»; say('its')`],
    ['~f("")~', `«f('')»; f(' '); f()`],
    ['~a + b~', '«a+b»; a - b; b + a'],
    ['~total~', 'let «total»: «total» = a.«total» + totals + "total" + { «total» }'],
    ['~any~', 'let a: «any», b: unknown'],
    ['~1~', 'let a: «1» = «1» + 11'],
    ['~f(/a/g)~', '«f(/a/g)»; f(/a/); f(/b/g)'],
    ['~[, $b]~', 'x = «[, 1]»; x = [1]; x = [1, 2]'],
    ['~go();~', '«go()»\n«go();» a = go()'],
    ['~debugger~', '«debugger;» a.debugging'],
    ['~return~', 'function f() { if (a) «return;» return 1 }'],
    ['~return $x~', 'function f() { if (a) return; «return 1» }'],
    ['~/* why */ go() // so~', '«go()»; stop()'],
    ['~// keep~', '«// keep»\n// drop'],
    ['js"log(\\"a\\")"', `«log('a')»; log('b')`],
    ['~\\$el.hide()~', '«$el.hide()»; el.hide()'],
    ['~$($x)~', '«$(a)»; f(a)'],
    ['~new Date($_)~', '«new Date»; «new Date(1)»; Date()'],
    ['~import.meta.env~', '«import.meta.env»; meta.env'],
    ['~if ($c) { $b }~', '«if (a) { b; c }»\nif (a) b\nif (a) { b } else { c }'],
    ['~{ id: $_ }~', `x = «{ id: 1 }»; x = «{ 'id': 1 }»; x = { [id]: 1 }; x = { 'ids': 1 }`],
    ['~// @skip~', '«//@skip»\n// @skipped'],
    ['~go();~', '«go()» // why\nstop() // go()'],
    ['~if ($c) { $b }~', '«if (a) { b }» /* c */ // d\ne'],
    ['~f({})~', '«f({ /* none */ })»; f({ a })'],
  ],
  'a variable takes one node, and must agree with itself': [
    [
      '~$a === $a~',
      `«x === x»; x === y; «f(a, 'b') === f( a,"b" )»; f(a) === f(a, b); a?.b === a.b`,
    ],
    ['~$_ === $_~', '«x === y»; x == y'],
    ['~{ $k: $k }~', 'x = «{ a: a }»; x = { a: b }'],
    ['~$a[$a.length - 1]~', '«this.b[this.b.length - 1]»; a[b.length - 1]'],
    ['~f($a, $b)~', 'f(1); «f(1, 2)»; f(1, 2, 3)'],
    ['~f($a) + g($a)~', '«f(1, 2) + g(1,2)»; f(1, 2) + g(1); «f() + g()»'],
    ['~$a.map($x => $x.id)~', '«a.map((b: B) => b.id)»; a.map((b: B) => c.id)'],
    ['~$a[$i]~', 'type A = B["c"]; «b["c"]»'],
  ],
  'one variable takes a whole list': [
    ['~console.$m($args)~', '«console.log()»; «console.warn(1, 2)»; console.log; logger.log(1)'],
    [
      '~function $f($p) {$body}~',
      '«function a() {}»\nx = «function (b, c) { d; e }»; y = () => {}',
    ],
    ['~($p) => $b~', 'x = «a => 1»; x = «(a, b) => {}»; x = function () {}; let t: () => void'],
    ['~$p => $b~', 'x = «a => 1»; x = «(a, b) => {}»; x = a >= 1'],
    ['~a => $b~', 'x = «(a) => 1»; x = «a => 1»; x = b => 1'],
    ['~class $c { $m }~', '«class A { a = 1; b() {} }» interface B {}'],
    ['~x = { $p }~', '«x = {}»; «x = { a, b: 1 }»; x = []'],
    ['~x = [$e]~', '«x = []»; «x = [1, 2]»; x = {}'],
    ['~const $d~', '«const a = 1, b = 2;» let c'],
    ['~import { $i } from "a"~', `«import { b, c as d } from 'a';» import { b } from 'b'`],
    ['~<a $p>$c</a>~', 'x = «<a b c="d">e <f /></a>»; x = «<a></a>»; x = <b></b>'],
    ['~interface $i { $m }~', '«interface A { a: 1; b(): void }» type B = {}'],
    ['~enum $e { $m }~', '«enum A { B, C = 1 }» class B {}'],
    ['~interface $i extends $b { $m }~', '«interface A extends B, C {}» interface D {}'],
    ['~Map<$t>~', 'let a: «Map<B, C>», b: Set<B>'],
    ['~for ($a; $b; $c) $d~', '«for (let i = 0; i < 1; i++) {}» «for (;;) {}» for (a of b) {}'],
  ],
  '$... takes any number of items': [
    ['~f($..., 1)~', '«f(1)»; «f(3, 2, 1)»; f(1, 2); f()'],
    ['~f($..., $a, $..., $a, $...)~', '«f(1, 2, 3, 2)»; f(1, 2, 3)'],
    ['~{ $..., id: $_, $... }~', 'x = «{ a, id: 1 }»; x = { a }'],
    [
      '~function $_() { $...; return $_ }~',
      '«function a() { b(); return 1 }» function c() { b() }',
    ],
    ['~class $c { $... draw() { $b } $... }~', '«class A { a = 1; draw() {} b() {} }» class B {}'],
    ['~() => { $... go() $... }~', 'x = «() => { a; go(); b }»; x = () => { a }'],
    ['~<img $... alt="" $... />~', 'x = «<img a alt="" />»; x = <img alt="a" />'],
  ],
  'a variable can stand where no name can': [
    ['~import $what from $where~', `«import a, { b } from 'c';» import 'd'`],
    ['~export * from $where~', `«export * from 'a';» export { b } from 'a'`],
    ['~<a href=$to />~', 'x = «<a href="b" />»; x = «<a href={b} />»; x = <a id="b" />'],
    ['~switch ($x) { $cases }~', '«switch (a) { case 1: b; default: c }» if (a) {}'],
    ['~try $a catch ($e) $b~', '«try { a } catch (e) {}» try {} finally {}'],
    ['~import $where~', `«import 'a';» «import b, { c } from 'b';» export * from 'd'`],
    ['~import $where~ where $where <: ~"a"~', `«import * as a from 'a';» import a from 'b'`],
    ['~import "a"~', `«import type { A } from 'a';» import 'b'`],
    ['~export { $names } from $where~', `«export { a, b } from 'c';» export { d }`],
    ['~<img $p />~ where $p <: not some ~alt=$_~', 'x = «<img a="b" />»; x = <img alt={a} />'],
    ['~switch ($x) { $... default: $b }~', '«switch (a) { case 1: default: }» switch (a) {}'],
    ['~export $d~', '«export const a = 1;» const b = 2'],
  ],
  'a variable can take part of a string, name or comment': [
    ['~load("$path")~', `«load('a\\n')»; «load("")»; load(a)`],
    ['~load("./$name.json")~', `«load('./a.b.json')»; load('./a.js'); load('a.json')`],
    ['~use$Hook()~', '«useState()»; reuse()'],
    ['~$[name]Sync($_)~', '«readSync(a)»; read(a)'],
    ['~\\~DROP $rest\\~~', 'x = «~DROP a ${b}~»; x = ~a DROP b~'],
    ['~// TODO$rest~', '«// TODO: a»\n// done'],
    ['~sql\\~$query\\~~', '«sql~a ${b}~»; html~a~'],
    ['~\\~id ${$x}\\~~', '«~id ${a.b}~»; ~di ${a}~'],
  ],
  'a snippet can be any part of the language': [
    ['~retries: $n~', 'x = { «retries: 1», tries: 2 }'],
    ['~$n = $v~', 'let «a: A = 1», b; «c = 2»; class D { «private e = 3»; f(«g = 4») {} }'],
    ['~[$a, $b]~', 'const «[a, b]» = «[1, 2]», [c] = d'],
    [
      '~{ $..., id: $_, $... }~ as $o where $o <: object_pattern()',
      'const «{ id: a }» = { id: 1 }',
    ],
    ['~render() { $b }~', 'class A { «render() { a }» draw() {} }'],
    ['~catch ($e) {}~', 'try {} «catch (e) {}» try {} catch (e) { a }'],
    ['~case $v: $body~', 'switch (a) { «case 1: b; break;» default: c }'],
    ['~style={$s}~', 'x = <a «style={b}» id={c} />'],
    ['~{$a && $b}~', 'x = <a>«{b && <c />}»{d}</a>'],
    ['~@Input()~', 'class A { «@Input()» a; @Output() b }'],
    ['~private $f = $v~', 'class A { «private a = 1»; public b = 2; c = 3 }'],
    ['~$x as any~', '«a as any»; a as B'],
    ['~$x!~', '«a!».b; !a'],
    ['~$t | null~', 'let a: «B | null», c: B | undefined'],
    ['~===~', 'a «===» b; a == b'],
    ['~<p>Hello there</p>~', 'x = «<p>\n  Hello\n  there\n</p>»; x = <p>Hello</p>'],
  ],
  'types and modifiers count only where the snippet has them': [
    ['~function $f($p) {$b}~', '«async function a<T>(b: T): Promise<T> {}» function* c() {}'],
    ['~async function $f($p) {$b}~', '«async function a() {}» function b() {}'],
    [
      '~function $f($p): $r {$b}~',
      '«function a(b): b is C {}» «function a(): D {}» function b() {}',
    ],
    ['~const $a = $b~', '«const a: B = 1;» let c = 1'],
    ['~a.b($_)~', '«a?.b?.<C>()»; a.c()'],
    ['~for ($k in $o) $b~', '«for (const a in b) {}» «for (a in b) {}» for (const a of b) {}'],
    ['~for (var $k in $o) $b~', '«for (var a in b) {}» for (const a in b) {} for (a in b) {}'],
    ['~enum $e { $m }~', '«const enum A {}» let b'],
    ['~interface $i { $m }~', '«interface A extends B {}» let c'],
    ['~@A() class $c {}~', '«@B() @A() class C {}» @B() class D {}'],
    ['~a?.b~', '«a?.b»; a.b'],
    ['~class $c { $b }~', '«abstract class A<T> extends B {}» enum C {}'],
    ['~class $c extends Error { $b }~', '«class A extends Error implements B {}» class C {}'],
    ['~import type { $a } from $b~', `«import type { A } from 'a';» import { B } from 'b'`],
  ],
}

for (const [behaviour, rows] of Object.entries(tables)) {
  describe(behaviour, () => {
    it.each(rows)('%s', async (pattern, code) => {
      expect(await marked(pattern, ticks(code))).toBe(ticks(code))
    })
  })
}

it.each(['a.js', 'a.jsx', 'a.ts', 'a.tsx'])('a pattern means the same in %s', async (path) => {
  const code = 'function f(«a», «b» = 1) { «c»(d) }'
  const pattern = `identifier() as $id where or {
    $id <: within required_parameter(name = $id), $id <: within ~$id(d)~ }`
  expect(await marked(pattern, code, path)).toBe(code)
})

it('syntax that one dialect lacks matches nothing there', async () => {
  expect(await marked('~<$t>$x~', 'a = «<B>c»', 'a.ts')).toBe('a = «<B>c»')
  expect(await marked('type_assertion()', 'a = <B>c</B>', 'a.tsx')).toBe('a = <B>c</B>')
  expect(await marked('jsx_element()', 'a = <B>c', 'a.ts')).toBe('a = <B>c')
  expect(await marked('interface_declaration()', 'let a', 'a.js')).toBe('let a')
})

it('offsets count UTF-16 units', async () => {
  const code = '// 😀 漢字\nconst 名前 = "😀😀"; «log("𠮷", 名前)»; log()'
  expect(await marked('~log("𠮷", $x)~', code)).toBe(code)
})

it('a syntax error does not hide the code around it', async () => {
  const code = '«log(1)»\nconst = = ;\nfunction f() { let 1; «log(2)» }\n@@ «log(3)»'
  expect(await marked('~log($n)~ where $n <: number()', code)).toBe(code)
})
