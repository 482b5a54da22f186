import { describe, expect, it } from 'vitest'
import { marked, ticks } from './support.js'

// Each row is a pattern, and code in which «» mark all that it matches.
const tables = {
  'a node matches by kind and fields': [
    ['comment', '«// a»\nb = "// c"'],
    ['string()', 'let a: string = «"b"»'],
    ['call_expression(function = ~go~)', '«go()»; stop()'],
    ['variable_declarator($name) where $name <: ~a~', 'let «a = 1», b = a'],
    ['function', 'x = «function () {}»; function a() {}'],
    [
      'if_statement(condition = assignment_expression())',
      '«if (a = b) {}» if (a == b) {} if ((a = b)) {}',
    ],
    ['while_statement(condition = not identifier())', '«while (a()) {}» while (a) {}'],
    ['field_definition(property = ~a~)', 'class A { «a = 1»; b = 2 }'],
    ['binary_expression(operator = strict_equal())', '«a === b»; a == b'],
    ['unary_expression(operator = not())', '«!a»; -a'],
    ['less_than', 'a «<» b; let c: D<E>'],
    ['lexical_declaration(kind = let())', '«let a;» const b = 1'],
    ['call_expression(arguments = [$_])', '«f(1)»; f(); f(1, 2); «f~a~»'],
    ['arrow_function(parameters = [$_])', 'x = «a => 1»; x = «(a) => 1»; x = () => 1'],
    ['statement_block(statements = [])', 'if (a) «{ /* b */ }» else { c }'],
    ['object(properties = some spread_element())', 'x = «{ a, ...b }»; x = { a }'],
    ['array(elements = [number(), ...])', 'x = «[1, a]»; x = [a, 1]'],
    ['class_body(members = [method_definition()])', 'class A «{ a() {} }» class B { b = 1 }'],
    ['variable_declaration(declarations = [$_, $_])', '«var a, b;» var c'],
    ['await_expression(expression = identifier())', '«await a»; await b()'],
    ['as_expression(type = ~const~)', '«a as const»; a as B'],
    ['function_declaration(async = async())', '«async function a() {}» function b() {}'],
    ['function_declaration(return_type = .)', '«function a() {}» function b(): void {}'],
    ['function_declaration(return_type = ~void~)', 'function a() {} «function b(): void {}»'],
    ['string(fragment = "a")', `«'a'»; «"a"»; 'ab'`],
    ['comment(content = or { " a", " a " })', '«/* a */» «// a»\n// b'],
    ['jsx_attribute(name = "id", value = string())', 'x = <a «id="b"» id={b} id c="b" />'],
    ['required_parameter(name = ~a~)', 'function f(«a: B», c) {}'],
    [
      'import_statement(import = import_clause(default = ~a~))',
      `«import a from 'a';» import { a } from 'a'`,
    ],
    ['if_statement(alternative = else_clause(else = if_statement))', '«if (a) b; else if (c) d»'],
  ],
  'patterns combine': [
    ['or { ~a()~, ~b()~, }', '«a()»; «b()»; c()'],
    ['any { ~a()~, call_expression(arguments = []) }', '«a()»; «b()»; c(1)'],
    ['and { call_expression(), includes "x" }', '«a(x)»; a(y); x'],
    ['~f($x)~ where $x <: not number()', '«f(a)»; f(1)'],
    ['~f($x)~ where $x <: !number()', '«f(a)»; f(1)'],
    ['~f($x)~ where { $x <: maybe ~g($y)~, $y <: not ~1~ }', '«f(a)»; «f(g(2))»; f(g(1))'],
    ['call_expression() as $call where $call <: includes "x"', '«a(x)»; a(y)'],
    ['or { ~f($x, 1)~, ~f(2, $x)~ } where $x <: 3', '«f(2, 3)»; f(2, 4)'],
    ['$x where $x <: ~a()~', '«a()»; b()'],
    ['~f($_)~ where $match <: includes "1"', '«f(1)»; f(2)'],
  ],
  'a pattern looks around a node': [
    ['~f($x)~ where $x <: contains ~key~', '«f(key)»; «f(1, g(a.key))»; f(a); f(); key'],
    ['~f($x)~ where $x <: contains ~key~ until ~mask($_)~', '«f(g(key))»; f(mask(key))'],
    ['~f($x)~ where $x <: contains ~mask($_)~ until ~mask($_)~', '«f(mask(a))»; f(a)'],
    ['arrow_function() as $f where $f <: contains async()', 'x = «async () => 1»; x = () => 1'],
    ['~f()~ as $c where $c <: contains expression_statement()', 'f()'],
    ['contains ~go()~', 'if (a) { «go()» } stop()'],
    ['~go()~ as $c where $c <: within try_statement()', 'try { a(«go()») } finally {} go()'],
    ['call_expression() as $c where $c <: within ~a($_)~', '«a(«b()»)»; c()'],
    ['expression_statement() as $s where $s <: within call_expression()', 'a()\nb(() => { «c» })'],
    [
      '~go()~ as $c where $c <: within r"a.*" until statement_block()',
      'a(«go()»); a(() => { go() })',
    ],
    ['~go($x)~ where { $x <: within ~$f($_, $_)~, $f <: ~a~ }', 'a(1, «go(1)»); a(1, b(1, go(1)))'],
    ['identifier as $i where { $i <: within ~($p) => $b~, $i <: not within $b }', '(«a») => a + b'],
    ['~f("$x")~ where $x <: within array()', 'a = [«f("b")»]; f("b")'],
    ['~b()~ as $c where $c <: after ~a()~', 'a(); /* c */ «b()»; b()'],
    ['~a()~ as $c where $c <: before ~b()~', 'a(); «a()»; b(); a()'],
    [
      'function_declaration() as $f where $f <: after comment()',
      '// a\n«function a() {}» function b() {}',
    ],
  ],
  'a pattern matches lists': [
    ['~f($x)~ where $x <: some ~1~', '«f(2, 1)»; f(2); f([1]); f()'],
    ['~f($x)~ where $x <: every number()', '«f(2, 1)»; f(2, a); «f()»'],
    ['~f($x)~ where $x <: [~1~, ..., ~3~]', '«f(1, 3)»; «f(1, 2, 2, 3)»; f(1, 2)'],
    ['~f($x)~ where $x <: ~1, $_~', '«f(1, 2)»; f(2, 1); f(1)'],
    ['~() => { $b }~ where $b <: some ~go()~', 'x = «() => { a; go(); }»; x = () => { a(go()) }'],
    [
      'function_declaration(body = some return_statement())',
      '«function a() { return }» function b() {}',
    ],
    ['~f($x)~ where { $names = [~a~, "b"], $names <: some $x }', '«f(a)»; «f(b)»; f(c)'],
  ],
  'a pattern matches text and numbers': [
    ['~f($x)~ where $x <: "a + b"', '«f(a + b)»; f(a+b)'],
    ['~f($x)~ where $x <: "\\"a\\""', `«f("a")»; f('a')`],
    ['~f($x)~ where $x <: 16', '«f(16)»; «f(0x10)»; f(1); f("16")'],
    ['~f($x)~ where $x <: -1.5', '«f(-1.5)»; f(1.5)'],
    ['~f($x)~ where $x <: includes or { "a", r"\\d" }', '«f(bab)»; «f(b1)»; f(b)'],
    ['~f($x, $y)~ where $x <: includes $y', '«f(ab, b)»; f(ab, c)'],
    ['~$f()~ where $f <: r"get|set"', '«get()»; «set()»; getter(); reset()'],
    ['~$f($x)~ where $f <: r"(get|set)(.+)"($_, $x)', '«getA(A)»; getA(B)'],
    ['~f("$x")~ where $x <: ~a b~', '«f("a b")»; f("a")'],
    ['~load("$x")~ where $x <: ~@a/b-c~', '«load("@a/b-c")»; load("@a/b")'],
    ['~f($x)~ where length($x) == 2', '«f(1, 2)»; f(12)'],
    ['identifier() as $i where { $n = length(target = $i), $n <: 2 }', '«ab»; abc'],
    ['string($fragment) where length($fragment) < 2', '«"😀"»; "ab"'],
    ['~f($x, $_)~ where { $t = text($x), $t <: r"a.*" }', '«f(ab, 1)»; f(b, 1)'],
  ],
  'conditions narrow a match': [
    ['~f($a, $b)~ where $a == $b', '«f(x.y, x . y)»; f(x, y)'],
    ['~f($a, $b)~ where $a != $b', 'f(x, x); «f(x, y)»'],
    ['~f($a)~ where $a == ~g("x")~', `«f(g( 'x' ))»; f(g(x))`],
    ['~f($a)~ where $a == "x"', '«f(x)»; f(y)'],
    ['~f($a)~ where { $a > 1, $a <= 3 }', 'f(1); «f(3)»; f(4); f(a)'],
    ['~f($a)~ where !$a <: 1', 'f(1); «f(2)»'],
    ['~f($a)~ where not or { $a <: 1, $a <: 2, }', 'f(1); f(2); «f(3)»'],
    ['~f($a, $b)~ where and { $a <: 1, maybe $b <: 2 }', '«f(1, 3)»; f(2, 2)'],
    [
      '~f($a, $b)~ where if ($a <: 1) { $b <: 2 } else { $b <: 3 }',
      '«f(1, 2)»; f(1, 3); «f(0, 3)»; f(0, 2)',
    ],
    ['~f($a, $b)~ where if ($a <: 1) { false }', 'f(1, 2); «f(0, 2)»'],
    [
      '~f($a, $b)~ where $b <: if ($a <: 1) number() else string()',
      '«f(1, 2)»; f(0, 2); «f(0, "")»',
    ],
    ['~f($a, $b)~ where { $c = ~$[a]s~, $b == $c }', '«f(cat, cats)»; f(cat, cat)'],
    ['~$f()~ where $program <: contains ~function $f() {}~', 'function a() {} «a()»; b()'],
    [
      'or { ~a()~ where $filename <: r"src/.*", ~b()~ where $filename <: includes "test" }',
      '«a()»; b()',
    ],
  ],
  'bubbles and definitions have variables of their own': [
    ['~f($x, $y)~ where $y <: contains ~g($x)~', '«f(1, g(1))»; f(1, g(2))'],
    ['~f($x, $y)~ where $y <: contains bubble ~g($x)~', '«f(1, g(2))»; f(1, h(2))'],
    ['~f($x, $y)~ where $y <: contains bubble($x) { ~g($x)~ }', '«f(1, g(1))»; f(1, g(2))'],
    ['~f($x)~ where $x <: every bubble ~g($y)~', '«f(g(1), g(2))»; f(g(1), 2)'],
    [
      'pattern logs($m) { ~console.$m($_)~ }\nlogs(m = or { ~a~, ~b~ })',
      '«console.a()»; console.c()',
    ],
    [
      'pattern logs($m) { ~console.$m($x)~ }\nlogs($x) where $x <: ~a~',
      '«console.a(1)»; console.b(a)',
    ],
    ['twice(~a~)\nprivate pattern twice($x) { ~$x + $x~ }', '«a + a»; b + b'],
    [
      'pattern sum() { or { number(), binary_expression(left = sum(), right = sum()) } }\n~f($x)~ where $x <: sum()',
      '«f(1 + 2 * 3)»; f(1 + a)',
    ],
    [
      'predicate longer($x, $n) { length($x) > $n }\nidentifier() as $i where longer($i, 2)',
      'ab; «abc»',
    ],
    [
      'predicate first($list, $item) { $list <: [$item, ...] }\n~f($a)~ where { first($a, $b), $b <: 1 }',
      '«f(1, 2)»; f(2, 1)',
    ],
    ['pattern any_equals() { ~a~ }\nany_equals()', '«a» == b'],
  ],
  "Grit's library patterns work": [
    ['any_equals(a = ~$x.size~, $b)', '«a.size == 1»; «1 === a.size»; a.size != 1; a == 1'],
    ['any_not_equals(~null~, identifier())', '«a != null»; «null !== a»; a == null; f() != null'],
    ['any_equals($a, $b) where $b <: ~1~', '«a == 1»; a == 2'],
    ['react_class_component', '«class A extends B {}» x = «class C {}»; x = class {}'],
    [
      'react_class_component($body) where $body <: some method_definition()',
      '«class A { a() {} }» class B {}',
    ],
  ],
  'headers, comments and rewrites do not change what matches': [
    ['engine marzano(0.1)\nlanguage js(typescript, jsx);\n// a\n/* b */ ~a()~ // c', '«a()»; b()'],
    ['language js\n(~a()~)', '«a()»; b()'],
    ['~a($x)~ => ~b($x)~ where $x <: 1', '«a(1)»; a(2); b(1)'],
    ['~a($x)~ => todo(target = $x)', '«a(1)»; b(1)'],
  ],
}

for (const [behaviour, rows] of Object.entries(tables)) {
  describe(behaviour, () => {
    it.each(rows)('%s', async (pattern, code) => {
      expect(await marked(pattern, ticks(code))).toBe(ticks(code))
    })
  })
}
