import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { applyEdits, createSpanMover, EditSet } from '../../src/engine/fix/edits.js'
import { FIXES_BEYOND_THE_FINDING, HONEST_FIXES } from './honest-fixes.js'
import { tryFix } from './support.js'

const code = (...lines) => `${lines.join('\n')}\n`

test.each(HONEST_FIXES)('a fix that %s is accepted', async (_name, path, text, quote, ...pairs) => {
  const result = await tryFix(path, text, quote, ...pairs)
  expect(result.refusal).toBeUndefined()
  for (const [, replacement] of pairs) expect(result.text).toContain(replacement)
})

test.each(FIXES_BEYOND_THE_FINDING)(
  'a fix that %s is left to its author',
  async (_name, ...fix) => {
    expect((await tryFix(...fix)).refusal).toContain('not part of the finding')
  },
)

test('a fix may delete a line that the next one begins like', async () => {
  const text = code('if (on) {', 'trace(a)', 'trace(a, b)', '}')
  expect(await tryFix('a.ts', text, 'trace(a)', ['trace(a)\n', ''])).toEqual({
    text: code('if (on) {', 'trace(a, b)', '}'),
  })
})

describe('an edit is refused', () => {
  const SHIP = code(
    "import './polyfill.js'",
    "import { track, weigh } from './parcel.js'",
    'export async function ship(parcel, rush) {',
    '  const grams = weigh(parcel)',
    '  track(grams, { rush })',
    '  // The carrier rounds up.',
    "  if (!rush && grams >= 50) await book(parcel, grams, 'slow post')",
    '  return grams',
    '}',
  )
  const TRACK = 'track(grams, { rush })'
  const FIX = [TRACK, 'metrics.add(grams, { rush })']

  test.each([
    ['an argument', 'parcel, grams,', 'parcel,'],
    ['a negation', '!rush', 'rush'],
    ['an operator', '>=', '>'],
    ['a number', '50', '5'],
    ['an await', 'await book', 'book'],
    ['a return', 'return grams', 'grams'],
    ['an export', 'export async', 'async'],
    ['a comment', '  // The carrier rounds up.\n', ''],
    ['a word of a string', 'slow post', 'post'],
    ['a statement, by making it a comment', '  return', '  // return'],
  ])('when it takes away %s elsewhere in the declaration', async (_name, old, text) => {
    const { refusal } = await tryFix('a.ts', SHIP, TRACK, FIX, [old, text])
    expect(refusal).toMatch(/not part of the finding|place of code/)
  })

  test.each([
    ['a remark stands for arguments', /place of code/, [TRACK, 'metrics.add(/* as before */)']],
    ['the finding is commented out', /place of code/, [TRACK, `// ${TRACK}`]],
    ['a placeholder is added', /place of code/, [TRACK, `// ... more\n  ${FIX[1]}`]],
    ['a line break is escaped', /place of code/, [TRACK, `${FIX[1]} // Sent.\\n  flush()`]],
    ['only a comment is added', /only white space/, [TRACK, `${TRACK} // Fine.`]],
    ['only lines are broken', /only white space/, [TRACK, 'track(\n    grams, { rush })']],
    ['another import is dropped', /an import/, FIX, ["import './polyfill.js'\n", '']],
    ['a used import is dropped', /an import/, FIX, ['track, weigh', 'metrics']],
    ['code follows an import', /outside/, FIX, ["'./parcel.js'", "'./parcel.js'; reset()"]],
  ])('when %s', async (_name, reason, ...pairs) => {
    expect((await tryFix('a.ts', SHIP, TRACK, ...pairs)).refusal).toMatch(reason)
  })

  test.each([
    ['a.ts', SHIP, 'const grams = weigh(parcel)', 'weigh(parcel)', 'grams'],
    ['a.ts', SHIP, 'function ship', 'function send', 'ship'],
    ['a.ts', SHIP, 'parcel, rush', 'parcel', 'rush'],
    ['a.py', code('def f(a):', '    b = g(a)', '    return f"{b}"'), 'b = g(a)', 'g(a)', 'b'],
    [
      'A.java',
      code('class A {', '  void f() {}', '  void g() { f(); }', '}'),
      'void f',
      'void h',
      'f',
    ],
    [
      'a.go',
      code('package a', 'func f() int {', '\tn := g()', '\treturn n', '}'),
      'n := g()',
      'g()',
      'n',
    ],
  ])('when %s loses a declaration that is used', async (path, text, quote, replacement, name) => {
    const { refusal } = await tryFix(path, text, quote, [quote, replacement])
    expect(refusal).toContain(`declaration of ${name},`)
  })

  const LOOP = code(
    'def run(jobs):',
    '    for job in jobs:',
    '        start(job)',
    '        print(job)',
    '    stop()',
  )
  test.each([
    ['leaves the loop', /another block/, 'print(job)', 'name = job.name\n    log(name)'],
    [
      'pulls a statement into the loop',
      /another block/,
      'print(job)\n    stop',
      'log(job)\n        stop',
    ],
    ['holds a bare ellipsis', /place of code/, 'print(job)', 'log(...)'],
    ['indents a line too far', /syntax error/, 'print(job)', 'name = job\n          log(name)'],
  ])('when its Python %s', async (_name, reason, old, text) => {
    expect((await tryFix('a.py', LOOP, 'print(job)', [old, text])).refusal).toMatch(reason)
  })

  test('when it replaces data that the model was not shown', async () => {
    const text = `show('data:image/png;base64,${'QUJD'.repeat(30)}')\n`
    const { refusal } = await tryFix('a.ts', text, 'show', ['show(', "draw('…', "])
    expect(refusal).toContain('long data')
  })
})

test.each([
  ['a.ts', 'function run(a) {', '  ', ';', '}', '//'],
  ['a.py', 'def run(a):', '    ', '', '', '#'],
  ['a.go', 'package a\nfunc run(a int) {', '\t', '', '}', '//'],
  ['a.swift', 'func run(a: Int) {', '  ', '', '}', '//'],
])(
  'in %s, a fix passes exactly when it keeps every other statement',
  async (path, head, indent, end, tail, mark) => {
    const damages = {
      drop: () => '',
      elide: () => `${mark} ... as above ...`,
      commentOut: (line) => `${mark} ${line}`,
      escapeBreak: (line) => `${mark} Kept.\\n${line}`,
      dropArgument: (line) => line.replace('(a, ', '('),
      changeNumber: (line) => line.replace(/\d\)/, '77)'),
      leaveOpen: (line) => line.replace(')', ''),
    }
    const steps = fc.array(fc.constantFrom('load', 'save', 'send'), { minLength: 2, maxLength: 6 })
    const damage = fc.option(fc.constantFrom(...Object.values(damages)), { freq: 4 })
    await fc.assert(
      fc.asyncProperty(steps, fc.nat(), fc.nat(), damage, async (names, at, other, harm) => {
        const lines = names.map((name, index) => `${name}(a, ${index})${end}`)
        const own = at % lines.length
        const victim = (own + 1 + (other % (lines.length - 1))) % lines.length
        const edited = lines.with(own, `safe.${lines[own]}`)
        if (harm) edited[victim] = harm(edited[victim])
        const [old, body] = [lines, edited].map((all) => all.map((it) => indent + it).join('\n'))
        const result = await tryFix(path, code(head, old, tail), lines[own], [old, body])
        expect(result).toEqual(
          harm ? { refusal: expect.any(String) } : { text: code(head, body, tail) },
        )
      }),
      { seed: 16, numRuns: 150 },
    )
  },
)

describe('a first import', () => {
  test.each([
    ['a.py', '#!/usr/bin/env python\n"""Pays."""\n', 'import billing', 'old()\n'],
    ['a.go', '// Pays.\npackage a\n\n', 'import "billing"', '// F pays.\nfunc F() { old() }\n'],
    ['a.rs', '//! Pays.\n#![no_std]\n', 'use billing;', '#[inline]\nfn f() { old(); }\n'],
    ['A.java', 'package a;\n', 'import b.Billing;', 'class A { void f() { old(); } }\n'],
    ['A.kt', 'package a\n\n', 'import b.billing', 'fun f() { old() }\n'],
    ['A.cs', '', 'using Billing;', 'class A { void F() { old(); } }\n'],
    ['a.rb', '# frozen_string_literal: true\n', "require 'billing'", 'old()\n'],
    ['a.php', '<?php\ndeclare(strict_types=1);\nnamespace A;\n', 'use B\\Billing;', 'old();\n'],
    ['A.vue', '<template><p/></template>\n<script setup>\n', "import 'b'", 'old()\n</script>\n'],
    [
      'A.svelte',
      "<script module>\nimport 'a'\n</script>\n<script>\n",
      "import 'b'",
      'old()\n</script>\n',
    ],
    ['A.astro', '---\n', "import 'b'", 'old()\n---\n<p/>\n'],
  ])('of %s goes below its header', async (path, header, statement, rest) => {
    expect(await tryFix(path, header + rest, 'old()', ['', statement], ['old()', 'pay()'])).toEqual(
      {
        text: `${header}${statement}\n${rest.replace('old', 'pay')}`,
      },
    )
  })

  test('has no place in a component without a script', async () => {
    const { refusal } = await tryFix('A.vue', '<template>{{ old() }}</template>\n', 'old()', [
      '',
      "import 'b'",
    ])
    expect(refusal).toContain('no script')
  })
})

describe('in a notebook', () => {
  const save = (...sources) => {
    const cells = sources.map((source) => ({ cell_type: 'code', outputs: [], source }))
    return `${JSON.stringify({ cells, nbformat: 4 }, null, 1)}\n`
  }

  test.each([
    [
      'new lines are strings of their own',
      [['a = 1\n', 'old(a)']],
      [['a = 1\n', 'b = "é\\n"\n', 'pay(b)']],
      ['old(a)', 'b = "é\\n"\npay(b)'],
    ],
    [
      'a source in one string stays one',
      ['old(a)\nb = 1'],
      ['c = a\npay(c)\nb = 1'],
      ['old(a)', 'c = a\npay(c)'],
    ],
    [
      'an import joins the others',
      [['import os'], ['old(a)']],
      [['import os\n', 'import b'], ['b.pay(a)']],
      ['old(a)', 'b.pay(a)'],
      ['', 'import b'],
    ],
    ['a line can be deleted', [['old(a)\n', 'b = 1']], [['b = 1']], ['old(a)\n', '']],
  ])('%s', async (_name, before, after, ...pairs) => {
    expect(await tryFix('a.ipynb', save(...before), 'old(a)', ...pairs)).toEqual({
      text: save(...after),
    })
  })
})

test('a set of edits takes those that do not collide, and spans follow them', () => {
  const edit = fc.tuple(fc.nat(30), fc.nat(4), fc.stringMatching(/^[A-Z]{0,3}$/))
  const text = 'abcdefghijklmnopqrstuvwxyz0123456789'
  fc.assert(
    fc.property(fc.array(edit), (all) => {
      const set = new EditSet()
      for (const [start, length, replacement] of all) {
        set.tryAdd([{ span: { start, end: start + length }, text: replacement }])
      }
      const [after, move] = [applyEdits(text, set.edits), createSpanMover(set.edits)]
      for (const [index, { span, text: replacement }] of set.edits.entries()) {
        expect(span.start).toBeGreaterThanOrEqual(set.edits[index - 1]?.span.end ?? 0)
        expect(after.slice(move(span).start, move(span).end)).toContain(replacement)
      }
      for (const [start, letter] of [...text].entries()) {
        if (after.includes(letter))
          expect(move({ start, end: start + 1 }).start).toBe(after.indexOf(letter))
      }
    }),
    { seed: 16 },
  )
})
