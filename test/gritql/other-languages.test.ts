import { describe, expect, it } from 'vitest'
import { marked, rewritten } from './support.js'

const go = (body) => `package a\nfunc f() {\n${body}\n}\n`
const rust = (body) => `fn f() {\n${body}\n}\n`
const method = (body) => `class A { void F() {\n${body}\n} }\n`
const php = (body) => `<?php\n${body}\n`

// Each row is a pattern, and code in which «» mark all that it matches.
const searches = {
  'a.py': [
    [
      '~shop.buy($item)~',
      '«shop.buy(a)»\n# shop.buy(b)\nc = "shop.buy(c)"\n«shop.buy()»\nshop.sell(a)',
    ],
    ['~buy($a, $b)~', '«buy(1, n=2)»\nbuy(1)'],
    ['~buy($..., safe=False, $...)~', '«buy(1, safe = False)»\nbuy(safe=True)\nbuy(1)'],
    ['~buy($args)~ where $args <: not contains ~limit=$_~', '«buy(1)»\nbuy(1, limit=2)'],
    ['~any($x)~', '«any(a for a in b)»\n«any([a])»'],
    [`~say("it's")~`, `«say('it\\'s')»\n«say("""it's""")»\nsay(b"it's")`],
    ['~run(f"$_")~', '«run(f"a {b}")»\n«run(F\'c\')»\nrun("a {b}")'],
    ['~$a == None~', '«x.y == None»\nx is None\nx == 0'],
    ['~$a not in $b~', '«x not in y»\nx in y'],
    ['~$name = $value~ where $value <: list()', '«a = []»\n«b: list = [1]»\nc = {}\nf(«d=[]»)'],
    ['~def $f($p): $b~', '«async def a(b, c) -> D:\n    e\n    f»\n«def g(): pass»\nh = lambda: 1'],
    ['~class $c: $b~', '«class A(B):\n    c = 1»\ndef d(): pass'],
    ['~class $c(Base): $b~', '«class A(Base): pass»\nclass B: pass\nclass C(D): pass'],
    ['~except: pass~', 'try: a\n«except:\n    pass»\ntry: a\nexcept E: pass'],
    ['~try:\n       $a\n   except $_:\n       $b~', '«try:\n  a\n  b\nexcept E as e:\n  c»\nd'],
    ['~if $c:\n  $...\n  return $_~', 'def f():\n  «if a:\n    b\n    return 1»\n  if a: b'],
    ['~from $m import $names~', '«from a.b import (c, d as e)»\nimport f'],
    ['~from os import $..., path, $...~', '«from os import sep, path»\nfrom os import sep'],
    ['~import $m~', '«import a.b, c»\nfrom d import e'],
    ['~Optional[$t]~', 'def f(a: «Optional[B]», c: List[D]): e = «Optional[F]»'],
    ['~def $f($..., $p=[], $...): $b~', '«def a(b: list = []): pass»\ndef c(d=1): pass'],
    ['~@a\ndef $f($p): $b~', '«@b\n@a\ndef c(): pass»\n@b\ndef d(): pass'],
    ['~@cache~', '«@cache»\ndef f(): cache'],
    ['~with open($_) as $f: $b~', '«with open(a) as b:\n  c»\nwith lock: d'],
    ['~$k: $v~ where $k <: string()', 'a = {«"b": 1», c: 2}'],
    ['call(function = attribute(), arguments = [string(), ...])', '«a.b("c", 1)»\na.b(1)\nb("c")'],
    ['default_parameter(value = or { list(), dictionary() })', 'def f(«a=[]», b=1): pass'],
    ['function_definition(body = [pass_statement()])', '«def a(): pass»\ndef b():\n  c\n  pass'],
    ['binary_operator(operator = ~%~)', '«a % b»\na + b'],
    ['await()', '«await a»'],
    ['comment(content = r" TODO.*")', '«# TODO a»\n# b'],
  ],
  'a.go': [
    ['~fmt.Println($args)~', go('«fmt.Println(a, "b")»\n«fmt.Println()»\nfmt.Print(a)')],
    ['~$_, _ = $call~', go('«a, _ = f()»\na, b = f()')],
    ['~$a := $b~', go('«a, b := f()»\na = 1')],
    ['~if err != nil { $b }~', go('«if err != nil { a(); return }»\n«if err != nil {}»\nif a {}')],
    [
      '~if err != nil { return nil }~',
      go('«if err != nil {\n\treturn nil\n}»\nif err != nil { return err }'),
    ],
    [
      '~defer $f($...)~ as $d where $d <: within for_statement()',
      go('for { «defer a.b()» }\ndefer c()'),
    ],
    ['~func $f($p) { $b }~', 'package a\n«func b(c, d int) error { e }»\nfunc (f F) g() {}\n'],
    [
      '~func ($r) $m($p) error { $b }~',
      'package a\n«func (a *A) b() error {}»\nfunc (a A) c() {}\n',
    ],
    ['~open("a")~', go('«open(~a~)»\nopen("b")').replaceAll('~', '`')],
    ['~http.Client{$fields}~', go('a = &«http.Client{}»\na = «http.Client{A: 1, B: 2}»')],
    ['~Timeout: $t~', go('a = B{«Timeout: 1», C: 2}')],
    ['~import $path~', 'package a\n«import "b"»\n'],
    ['~switch $x { $cases }~', go('«switch a { case 1: b()\ndefault: }»')],
    ['~time.Time~', go('var a «time.Time»\nvar b time.Month')],
    ['if_statement(consequence = [])', go('«if a {}»\nif a { b() }')],
    ['short_var_declaration(right = call_expression())', go('«a := b()»\nc := 1')],
  ],
  'a.rs': [
    ['~$v.unwrap()~', rust('«a.b().unwrap()»; a.unwrap_or(1);')],
    ['~println!($args)~', rust('«println!("{}", a.b())»; print!("a");')],
    ['~assert_eq!($a, $a)~', rust('«assert_eq!(a.b(1, 2), a.b(1,2))»; assert_eq!(a + 1, a);')],
    [
      '~check!($a, $...)~ where $a <: "x + 1"',
      rust('«check!(x + 1)»; «check!(x + 1, y)»; check!(x + 1 + 2);'),
    ],
    ['~let _ = $e~', rust('«let _ = a();» «let _: B = c;» let d = 1;')],
    ['~fn $f($p) { $b }~', '«pub async fn a<T>(b: T) -> C { d; e }»\nstruct F;'],
    ['~unsafe { $b }~', rust('«unsafe { a(); b }»; { c }')],
    ['~match $x { $arms }~', rust('«match a { B => 1, _ => 2 }»')],
    ['~Err(_) => $body~', rust('match a { Ok(b) => 1, «Err(_) => {}» }')],
    ['~$s.parse()~', rust('«a.parse::<u8>()»; a.pars::<u8>();')],
    ['~Vec<$t>~', rust('let a: «Vec<u8>» = b; let c: Box<u8>;')],
    ['~[$v; $n]~', rust('«[0; 4]»; [0, 4];')],
    ['~#[allow($what)]~', '«#[allow(dead_code)]»\n#[test]\nfn a() {}'],
    ['comment', '«// a»\n«/* b */»\n«/// c»\nfn d() {}'],
  ],
  'A.java': [
    [
      '~$e.printStackTrace()~',
      method('«e.printStackTrace()»; printStackTrace(); e.printStackTrace(a);'),
    ],
    ['~throw new $t($args)~', method('«throw new B("c");» throw d;')],
    ['~catch ($e) {}~', method('try {} «catch (A | B e) { /* no */ }» catch (C e) { d(); }')],
    [
      '~catch (Exception $e) { $b }~',
      method('try {} «catch (Exception e) { a(); b(); }» catch (C e) {}'),
    ],
    [
      '~@Test void $m() { $b }~',
      'class A { «@Test @Slow public void b() throws C {}» void d() {} }',
    ],
    ['~public $t $m($p) { $b }~', 'class A { «public static int b(int c, D e) {}» int f() {} }'],
    [
      '~String $n = $v~',
      'class A { «private String a = "b";» void c() { «String d = e;» int f = 1; } }',
    ],
    ['~$a == "$_"~', method('b = «a == "c"»; b = a == c;')],
    ['~@Deprecated~', '«@Deprecated» class A {}'],
    ['~import java.util.$c~', '«import java.util.List;» import java.io.File;'],
    ['if_statement(condition = method_invocation())', method('«if (a()) {}» if (a) {}')],
  ],
  'a.kt': [
    ['~println($x)~', 'fun f() {\n«println("a", b)»\nprint(a)\n}\n'],
    ['~$x!!~', 'val a = «b.c!!».d\nval e = !f\n'],
    ['~GlobalScope.launch($...)~', 'fun f() {\n«GlobalScope.launch { a() }»\nscope.launch {}\n}\n'],
    ['~$l.forEach { $b }~', 'fun f() {\n«a.forEach { b -> c\nd }»\na.map { c }\n}\n'],
    ['~fun $f($p) { $b }~', '«private fun a(b: C, d: E): F { g() }»\n«fun h() {}»\nval i = 1\n'],
    ['~catch ($e) {}~', 'fun f() {\ntry {} «catch (e: E) {}» catch (e: F) { a() }\n}\n'],
    ['~$a == null~', 'val a = «b == null»\nval c = b == d\n'],
    [
      '~f($a, $b)~ where { $a <: string(), $b <: ~null~ }',
      'val a = «f("b", null)»\nval c = f(1, null)\n',
    ],
    ['~var $n = $v~', '«var a: Int = 1»\nval b = 2\n'],
  ],
  'A.cs': [
    ['~Console.WriteLine($args)~', method('«Console.WriteLine($"a{b}", 1)»; Console.Write(1);')],
    ['~$t.Result~', method('var a = «B().Result»; var c = d.Results;')],
    [
      '~async void $m($p) { $b }~',
      'class A { «public async void B(int c) { D(); }» async Task E() {} }',
    ],
    ['~catch ($e) {}~', method('try {} «catch (A e) {}» «catch (B) {}» catch (C e) { D(); }')],
    ['~throw $e;~', method('«throw e;» throw;')],
    ['~new HttpClient($...)~', method('var a = «new HttpClient()»; var b = new Client();')],
    ['~F($a, $b)~ where $b <: string()', method('«F(1, "a")»; F("a", 1);')],
    ['~Json.Read($_)~', method('«Json.Read<A>(b)»; Json.Write<A>(b);')],
    ['~using $n;~', '«using A.B;» class C {}'],
    ['~lock (this) { $b }~', method('«lock (this) { A(); B(); }» lock (c) {}')],
  ],
  'a.rb': [
    ['~puts $x~', '«puts "a", b»\n«puts(c)»\nprint d\n'],
    ['~$model.find_by($_)~', '«A::B.find_by(c: 1)»\nfind_by(1)\n'],
    ['~$r.$m($...)~', '«a.b»\nc(1)\n'],
    ['~$l.each { $b }~', '«a.each do |b|\n  c\n  d\nend»\n«a.each {}»\na.map { b }\n'],
    ['~def $m($p)\n $b\nend~', '«def a\nend»\n«def b(c, d)\n  e\nend»\n'],
    ['~rescue Exception => $e\n $b~', 'begin\n  a\n«rescue Exception => e\n  b»\nend\n'],
    ['~class $c < Base\n $b\nend~', '«class A < Base\nend»\nclass B\nend\n'],
    ['~rescue Exception~', 'begin\n  a\n«rescue Exception => e\n  b»\nrescue C\nend\n'],
    ['~$stdout.write($_)~', '«$stdout.write(a)»\nfile.write(a)\n'],
    ['language ruby\n~^a.save(^...)~ where $a <: instance_variable()', '«@a.save»\nb.save\n'],
    ['language ruby\n~$count += ^n~', '«$count += 1»\ncount += 1\n'],
    ['if(condition = call())', '«if a.b then c end»\nif a then c end\n'],
    ['rescue(body = undefined)', 'begin\n  a\n«rescue A»\nrescue B\n  c\nend\n'],
  ],
  'a.php': [
    ['~var_dump($x)~', php('«var_dump($a, 1)»; print_r($a);')],
    ['~$db->query($_)~', php('«$a->b->query("c")»; query(1);')],
    ['~$this->$m($...)~', php('«$this->a()»; $that->a();')],
    ['~$_GET[$key]~', php('echo «$_GET["a"]», $b["a"];')],
    ['~\\$pdo->exec($_)~', php('«$pdo->exec(1)»; $db->exec(1);')],
    [
      '~$pdo->exec(^sql)~ where $sql <: string()',
      php('«$pdo->exec("a $b")»; $db->exec("a"); $pdo->exec($c);'),
    ],
    ['language php\n~$a = $_~', php('«$a = 1»; $b = 1;')],
    ['language php\n~$^name = ^v~ where $name <: r"is.*"', php('«$isOn = 1»; $on = 1;')],
    ['~$a = $b~', php('«$c->d = 1»; $e += 1;')],
    ['~echo $x~', php('«echo $a, 1;» print $a;')],
    [`~f('a')~`, php('«f("a")»; f("b");')],
    ['~catch ($e) {}~', php('try {} «catch (A $e) {}» catch (B $e) { c(); }')],
    ['~function $f($p) { $b }~', php('«function a(int $b, $c): void { d(); }»')],
    ['~@$call~', php('«@a()»; b();')],
  ],
}

for (const [path, rows] of Object.entries(searches)) {
  describe(`a pattern matches by structure in ${path}`, () => {
    it.each(rows)('%s', async (pattern, code) => {
      expect(await marked(pattern, code, path)).toBe(code)
    })
  })
}

const SWAP = '~not_empty($x)~ => ~$x.size > 0~'
const TWICE = '~twice($x)~ => ~$x * 2~'

// Each row is a pattern, code, and that code once it is rewritten.
const rewrites = {
  'a.py': [
    [
      TWICE,
      'twice(a + 1)\ntwice(a.b)\ntwice(a) ** 2\n-twice(a)',
      '(a + 1) * 2\na.b * 2\n(a * 2) ** 2\n-(a * 2)',
    ],
    [SWAP, 'not_empty(a or b) == c\nnot not_empty(a)', '((a or b).size > 0) == c\nnot a.size > 0'],
    [TWICE, 'twice(n=1)\ntwice(*a)\ntwice(a, b)', 'twice(n=1)\ntwice(*a)\ntwice(a, b)'],
    [
      '~same($x)~ => $x',
      'a = same(b\n+ c)\nd = same(e\n.f())\ng = same(h(\n1))\ni(same(j\n+ k))',
      'a = (b\n+ c)\nd = (e\n.f())\ng = h(\n1)\ni(j\n+ k)',
    ],
    ['~pair($a, $b)~ => ~$a, $b~', 'f(pair(1, 2))\nx = pair(1, 2)', 'f((1, 2))\nx = 1, 2'],
    [
      '~old($args)~ => ~new($args, safe=True)~',
      'old()\nold(1, b=2)',
      'new(safe=True)\nnew(1, b=2, safe=True)',
    ],
    ['~log($_)~ => .', 'def f():\n    log(1)\n    a()\n', 'def f():\n    a()\n'],
    [
      '~log($_)~ => .',
      'if a:\n    log(1)\n    log(2)\nelse: log(3)\n',
      'if a:\n    pass\nelse: pass\n',
    ],
    ['~log($_)~ => .', 'log(1); a()\nb = log(2)\n', 'a()\nb = log(2)\n'],
    [
      '~save($x)~ => ~with lock:\n      save_now($x)~',
      'def f():\n    if a:\n        save(1)\n    if b: save(2)\n    c = save(3)\n',
      'def f():\n    if a:\n        with lock:\n            save_now(1)\n    if b: save(2)\n    c = save(3)\n',
    ],
    [
      '~if True: $body~ => $body',
      'def f():\n    if True:\n        a = """\n        b"""\n        for c in d:\n            e\n    g\n',
      'def f():\n    a = """\n        b"""\n    for c in d:\n        e\n    g\n',
    ],
    [
      '~with old(): $body~ => ~with new(): $body~',
      'class A:\n  with old():\n    a\n    b\n  c\n',
      'class A:\n  with new():\n      a\n      b\n  c\n',
    ],
    [
      '~save($x)~ => ~check($x)\n  store($x)~',
      'if a:\n\tsave(1)\nb = save(2)\n',
      'if a:\n\tcheck(1)\n\tstore(1)\nb = save(2)\n',
    ],
    [
      '~with old(): $body~ => ~with new(): $body~',
      'with old():\n  # why\n  a\n',
      'with old():\n  # why\n  a\n',
    ],
    ['~def $f(): $b~ => ~def $f(self): $b~', 'def a() -> B: c\n', 'def a() -> B: c\n'],
  ],
  'a.go': [
    [TWICE, go('a = twice(b | c)\na = b / twice(c)'), go('a = (b | c) * 2\na = b / (c * 2)')],
    ['~first($x)~ => ~$x[0]~', go('a = first(*b)'), go('a = (*b)[0]')],
    ['~log($_)~ => .', go('\tlog(1)\n\ta := log(2)'), go('\ta := log(2)')],
    [
      '~ioutil.ReadAll($r)~ => ~io.ReadAll($r)~',
      go('a, b := ioutil.ReadAll(c)'),
      go('a, b := io.ReadAll(c)'),
    ],
  ],
  'a.rs': [
    [SWAP, rust('!not_empty(&a);'), rust('!((&a).size > 0);')],
    ['~$v.unwrap()~ => ~$v?~', rust('let a = b().unwrap().c;'), rust('let a = b()?.c;')],
    ['~dbg!($_)~ => .', rust('  dbg!(a);\n  let b = dbg!(c);'), rust('  let b = dbg!(c);')],
  ],
  'A.java': [
    [
      '~$a == "$s"~ => ~"$s".equals($a)~',
      method('b = a + c == "d";'),
      method('b = "d".equals(a + c);'),
    ],
    [SWAP, method('b = !not_empty((A) c);'), method('b = !(((A) c).size > 0);')],
    ['~log($_)~ => .', method('log(1);\nif (a) log(2);'), method('if (a) {}')],
  ],
  'a.kt': [
    ['~same($x)~ => $x', 'val a = same(b\n  && c)\n', 'val a = (b\n  && c)\n'],
    [TWICE, 'val a = twice(b ?: 1).c\n', 'val a = ((b ?: 1) * 2).c\n'],
    ['~log($_)~ => .', 'fun f() {\n  log(1)\n  if (a) log(2)\n}\n', 'fun f() {\n  if (a) {}\n}\n'],
  ],
  'A.cs': [
    ['~Read($x)~ => ~Load($x)~', method('Read(a); Read<B>(c);'), method('Load(a); Read<B>(c);')],
    ['~$t.Result~ => ~await $t~', method('a = B().Result.C;'), method('a = (await B()).C;')],
    [
      TWICE,
      method('a = twice(b + 1); a = twice(n: 1);'),
      method('a = (b + 1) * 2; a = twice(n: 1);'),
    ],
  ],
  'a.rb': [
    [TWICE, 'a = twice(b + 1).c\n', 'a = ((b + 1) * 2).c\n'],
    [
      '~old($x)~ => ~fresh $x~',
      'old(1)\nold(2).a\nf(old(3), 4)\n',
      'fresh 1\n(fresh 2).a\nf((fresh 3), 4)\n',
    ],
    ['~binding.pry~ => .', 'def a\n  binding.pry\n  b\nend\n', 'def a\n  b\nend\n'],
  ],
  'a.php': [
    [
      '~is_null(^x)~ => ~^x === null~',
      php('$a = !is_null($b ?? $c);'),
      php('$a = !(($b ?? $c) === null);'),
    ],
    ['~var_dump($_)~ => .', php('var_dump($a);\nb();'), php('b();')],
  ],
}

for (const [path, rows] of Object.entries(rewrites)) {
  describe(`a rewrite keeps the meaning and the layout of ${path}`, () => {
    it.each(rows)('%s', async (pattern, code, expected) => {
      expect(await rewritten(pattern, code, path)).toBe(expected)
    })
  })
}
