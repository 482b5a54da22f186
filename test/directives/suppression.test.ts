import { describe, expect, test } from 'vitest'
import { mayHoldDirectives, parseDirectives } from '../../src/directives/directives.js'

const RULE = { name: 'no-any', eslint: ['@typescript-eslint/no-explicit-any', 'no-eval'] }
const NEXT = '// gptlint-disable-next-line no-any'
const SAME = '// gptlint-disable-line no-any'

/** Whether the finding that runs from « to » is silenced. */
function isSilenced(marked, path = 'a.ts', rule = RULE) {
  const lineOf = (mark) => marked.slice(0, marked.indexOf(mark)).split('\n').length
  const directives = parseDirectives({ path, text: marked.replace(/[«»]/g, '') }, undefined)
  return directives.findSuppression(rule, { first: lineOf('«'), last: lineOf('»') }) !== undefined
}

describe('a finding of several lines', () => {
  test.each([
    ['above its first line', `${NEXT}\n«pack({\n  a,\n})»`],
    ['above its closing line', `  x = «{\n    a,\n    ${NEXT}\n  } as any»`],
    ['after its closing line', `«pack({\n  a,\n})» ${SAME}`],
    [
      'above a link of its chain',
      `«load()\n  .then(() => {\n    a()\n  })\n  ${NEXT}\n  .then(b)»`,
    ],
    ['above a clause in its middle', `«try {\n  a()\n  ${NEXT}\n} catch {\n  b()\n}»`],
    ['above one of its parameters', `«function f(\n  a,\n  ${NEXT}\n  b: any,\n) {»`],
    ['after an operand', `«a &&\n  b && ${SAME}\n  c»`],
    ['above the name that it is assigned to', `${NEXT}\nconst a =\n  «b as any»`],
    ['above its decorators', `${NEXT}\n@Get()\n@Open()\n«list(a: any)» {}`],
    [
      "above another tool's comment",
      `${NEXT}\n// @ts-expect-error\n// prettier-ignore\n«a as any»`,
    ],
  ])('is silenced by a comment %s', (_, text) => {
    expect(isSilenced(text)).toBe(true)
  })

  test.each([
    ['in its literal', `«{\n  ${NEXT}\n  a: b as any,\n} as any»`],
    ['in its callback', `«load(() => {\n  a() ${SAME}\n})»`],
    ['in a chain within its body', `«load(() => {\n  a()\n    ${NEXT}\n    .then(b)\n})»`],
    ['in the callback of its chain', `«load()\n  .then(() => {\n    ${NEXT}\n    a()\n  })»`],
    ['on a call among its arguments', `«wrap(\n  ${NEXT}\n  wrap(a),\n)»`],
    ['on a spread in its list', `«[\n  ${NEXT}\n  ...a,\n] as any»`],
    ['after it', `«pack({\n})»\nb() ${SAME}`],
    ['above the statement before it', `${NEXT}\na()\n«b()»`],
    ['above the function around it', `${NEXT}\nfunction f() {\n  «a as any»\n}`],
  ])('is not silenced by a comment %s', (_, text) => {
    expect(isSilenced(text)).toBe(false)
  })

  test('is not silenced from within an indented body', () => {
    expect(isSilenced('«def f():\n    a()  # gptlint-disable-line\n    b()»', 'a.py')).toBe(false)
  })
})

describe("another linter's comment", () => {
  test.each([
    '// eslint-disable-next-line no-console, @typescript-eslint/no-explicit-any -- untyped\n«a»',
    '«a» /* eslint-disable-line no-eval */',
    '/* eslint-disable no-eval, no-var */\nb\n/* eslint-enable no-var */\n«a»',
    '«a»\n/* eslint no-var: ["error", { a: 1 }], "no-eval": "off" */',
    '/* eslint no-eval: [0] */\n«a»',
    '// eslint-disable-next-line ts/no-explicit-any\n«a»',
    '// oxlint-disable-next-line typescript/no-explicit-any\n«a»',
    '// oxlint-disable no-explicit-any\nb\n«a»',
    '«a» // oxlint-disable-line eslint/no-eval',
    '// biome-ignore lint/style/noVar lint/suspicious/noExplicitAny: untyped\n«a»',
    '// biome-ignore lint/security/noGlobalEval: ours\n// biome-ignore lint/style/noVar: old\n«a»',
    '// biome-ignore-all lint/suspicious/noExplicitAny: untyped\nb\n«a»',
    '// biome-ignore-start lint/suspicious/noExplicitAny: untyped\nb\n«a»',
    '{/* biome-ignore lint/suspicious/noExplicitAny: untyped */}\n«a»',
  ])('%j waives the rule', (text) => {
    expect([mayHoldDirectives(text), isSilenced(text)]).toEqual([true, true])
    expect(isSilenced(text, 'a.ts', { name: 'no-any' })).toBe(false)
  })

  test.each([
    '/* eslint-disable */\n«a»',
    '// eslint-disable-next-line -- no-eval\n«a»',
    '// eslint-disable-next-line no-console\n«a»',
    '// eslint-disable-next-line vue/no-explicit-any\n«a»',
    '// eslint-disable-next-line no-any\n«a»',
    '// eslint-disable-next-line no-eval\nb\n«a»',
    '«a»\n/* eslint-disable no-eval */',
    '/* eslint-disable no-eval */\n/* eslint-enable */\n«a»',
    '/* eslint no-eval: "warn" */\n«a»',
    'b = "// eslint-disable-next-line no-eval"\n«a»',
    '// biome-ignore lint: all of it\n«a»',
    '// biome-ignore lint/style/noVar: not lint/suspicious/noExplicitAny\n«a»',
    '// biome-ignore-start lint/security/noGlobalEval: a\n// biome-ignore-end lint/security/noGlobalEval: a\n«a»',
  ])('%j waives nothing', (text) => {
    expect(isSilenced(text)).toBe(false)
  })

  test('is no directive, and does not end one', () => {
    const text =
      '/* gptlint-disable no-any */\n/* eslint-disable no-eval */\n/* eslint-enable */\n«a»'
    expect(isSilenced(text)).toBe(true)
    expect(parseDirectives({ path: 'a.ts', text }, undefined).all).toHaveLength(1)
  })
})

test.each([
  ['a.vue', '<template>\n<!-- gptlint-disable-next-line -->\n«<p/>»\n</template>', true],
  ['a.vue', '<style>\n/* gptlint-disable-next-line */\n«a {}»\n</style>', true],
  ['a.vue', '<script>\nconst a = `\n<!-- gptlint-disable -->`\n«b»\n</script>', false],
  ['a.svelte', "<p>It's</p><script>\n// gptlint-disable-next-line\n«a»\n</script>", true],
  ['a.svelte', '<p title="<!-- gptlint-disable -->">«a»</p>', false],
  ['a.astro', '---\n---\n{/* gptlint-disable-next-line */}\n«<p/>»', true],
  ['a.ipynb', '# <!-- gptlint-disable no-any -->\n\n«a»', true],
  ['a.php', '<?php\n#[A("x")] «f()»; # gptlint-disable-line', true],
])('in %s, %j silences the finding: %s', (path, text, expected) => {
  expect(isSilenced(text, path)).toBe(expected)
})
