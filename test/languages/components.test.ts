import fc from 'fast-check'
import { expect, test } from 'vitest'
import { extractCode } from '../../src/languages/code.js'
import { listCommentMarks, listLanguageNames } from '../../src/languages/languages.js'
import { splitDeclarations } from '../../src/syntax/outline.js'
import { parseFile, readSpans } from '../syntax/support.js'

const readScripts = (path, text) => readSpans(text, extractCode({ path, text }).spans)

test.each([
  ['a.vue', '<script>a</script>\n<template><p/></template>\n<script setup>b</script >', ['a', 'b']],
  ['a.vue', '<script setup generic="T extends Map<A, B>, U = \'>\'">a</script>', ['a']],
  ['a.vue', '<!-- <script>no</script> -->\n<script src="./b.js" />\n<script>a</script>', ['a']],
  [
    'a.vue',
    '<template><template #b></template><script>no</script></template><script>a</script>',
    ['a'],
  ],
  ['a.vue', '<template>{{ "</template><!--" }}</template><script>a</script><!-- -->', ['a']],
  ['a.vue', '<template lang="pug">\np <template>\n</template>\n<script>a</script>', ['a']],
  ['a.vue', '<docs>\n<script>no</script>\n</docs>\n<script>a("<!--")</script>', ['a("<!--")']],
  ['a.svelte', '<script module>a</script><script>b</script><style>p {}</style>', ['a', 'b']],
  ['a.svelte', '<p on:click={() => b > 1} title="<script>">{@html `<script>no</script>`}</p>', []],
  ['a.svelte', "{#if b}It's{/if}<svelte:head><script>a</script></svelte:head>", ['a']],
  ['a.svelte', '<script type="application/ld+json">{}</script><Script>no</Script>', []],
  ['a.astro', '\n---\na\n---\n<p>---</p>\n<script is:inline>b</script>', ['\na\n', 'b']],
  ['a.astro', '---\na(`\n---\n`)\n---\n', ['\na(`\n---\n`)\n']],
  ['a.astro', '<p>\n---\n</p>{b && <script define:vars={{ c }}>a</script>}', ['a']],
])('the scripts of %s, %j, are found', (path, text, scripts) => {
  expect(readScripts(path, text)).toEqual(scripts)
})

test.each([
  '<template><p>',
  '<!-- b',
  '<template><p title="b></template>',
  '<style>',
  '<p',
  '{{ b',
  '{ b',
])('markup that leaves %j open does not hide the script after it', (markup) => {
  for (const path of ['a.vue', 'a.svelte', 'a.astro']) {
    expect(readScripts(path, `${markup}\n<script lang="ts">a({ b: {}})</script>`)).toEqual([
      'a({ b: {}})',
    ])
  }
})

test.each([
  ['a.vue', '<script>a</script>', 'js'],
  ['a.vue', "<script>a</script><script lang='ts'>b</script>", 'ts'],
  ['a.vue', '<script lang=tsx>a</script>', 'tsx'],
  ['a.svelte', '<script lang="typescript">a</script>', 'ts'],
  ['a.astro', '<p/>', 'ts'],
  ['a.vue', '<script lang="coffee">a</script>', undefined],
])('%s, %j, is read as %s', (path, text, extension) => {
  expect(extractCode({ path, text }).language.extensions[0]).toBe(extension)
})

test('one script does not run on into the next', async () => {
  const tree = await parseFile('a.vue', '<script>a // b</script><script setup>(c)</script>')
  expect(tree.findByKind('call_expression')).toEqual([])
  expect(tree.findByKind('identifier').map(({ text }) => text)).toEqual(['a', 'c'])
})

test('no declaration takes in the markup around its script', async () => {
  const tree = await parseFile(
    'a.vue',
    '<template/>\n<script>\na()\n\nb()\n</script>\n<style>\n</style>',
  )
  expect(splitDeclarations(tree).map(({ first, last }) => [first, last])).toEqual([
    [1, 2],
    [3, 4],
    [5, 5],
    [6, 8],
  ])
})

test('a component goes by its own name and by those of its scripts', () => {
  expect(listLanguageNames('b/A.Vue')).toEqual(['vue', 'typescript', 'javascript'])
  expect(listCommentMarks('a.vue').map(({ open }) => open)).toEqual(['//', '/*', '<!--'])
})

test('scripts are found among any well-formed markup', () => {
  const markup = fc.constantFrom(
    '\n',
    "<template><p :a='b > 1'>It's é😀 {{ a < b }}</p></template>",
    '<!-- <script>no</script> -->',
    '<style>a > b { content: "<script>" }</style>',
    '<template><img alt="<script>" /></template>',
  )
  const script = fc.string({
    unit: fc.constantFrom('a', '\n', '<!--', '"', '{', '`', '<script>', '😀'),
  })
  const block = fc.oneof(
    markup,
    script.map((code) => ({ code })),
  )
  const property = fc.property(
    fc.constantFrom('a.vue', 'a.svelte', 'a.astro'),
    fc.array(block),
    (path, blocks) => {
      const text = blocks
        .map((it) => (typeof it === 'string' ? it : `<script>${it.code}</script>`))
        .join('')
      expect(readScripts(path, text)).toEqual(blocks.flatMap(({ code }) => code ?? []))
    },
  )
  fc.assert(property, { seed: 14, numRuns: 300 })
})

test('any text keeps its offsets and lines, and only its scripts', () => {
  const unit = fc.constantFrom(
    ...'<script> </script> <script <template> </template> <!-- --> --- { } {{ }} " ` > a 😀 \n'.split(
      ' ',
    ),
  )
  const property = fc.property(
    fc.constantFrom('a.vue', 'a.svelte', 'a.astro'),
    fc.string({ unit, maxLength: 20 }),
    (path, text) => {
      const code = extractCode({ path, text })
      const isKept = (at) =>
        text[at] === '\n' || code.spans.some(({ start, end }) => start <= at && at < end)
      expect(code.text).toBe(
        text.replace(/[^]/g, (character, at) => (isKept(at) ? character : ' ')),
      )
      expect(code.parserText).toHaveLength(text.length)
    },
  )
  fc.assert(property, { seed: 14, numRuns: 1000 })
})
