import { expect, test } from 'vitest'
import { createGlobMatcher, escapeGlob } from '../../src/sources/globs.js'
import {
  pickExtension,
  normalizeLanguageName,
  getFileLanguageName,
} from '../../src/languages/names.js'

test('a language is known by extension in any case, else by the extension or name itself', () => {
  const paths = ['a.MTS', 'a.b/c.jsx', 'a.py', 'a.svelte', 'a.b/Dockerfile', 'a.constructor']
  expect(paths.map(getFileLanguageName).join(' ')).toBe(
    'typescript javascript python svelte dockerfile constructor',
  )
})

test('aliases name one language', () => {
  expect(['TS', 'tsx', 'TypeScript'].map(normalizeLanguageName)).toEqual(
    Array(3).fill('typescript'),
  )
  expect(['C#', 'golang', 'bash'].map(normalizeLanguageName)).toEqual(['csharp', 'go', 'shell'])
})

test("a code block's language gives an extension of that language", () => {
  const languages = ['typescript', 'ts', 'TSX', 'python', 'markdown', 'c++', 'go', 'constructor']
  expect(languages.map(pickExtension).join(' ')).toBe('ts ts tsx py md cpp go constructor')
})

test.each([
  [['**/*.ts'], ['a.ts', '.github/a.ts', 'A.TS', '../b/a.ts', 'a\nb/c.ts'], ['a.tsx']],
  [['./src/*.ts'], ['src/a.ts'], ['SRC/a.ts', 'src/b/a.ts', '../src/a.ts']],
  [['**/*\\.test\\.{js,ts}'], ['a/b.test.ts'], ['a/b-test.ts']],
  [['app/(shop)/**'], ['app/(shop)/pay.ts'], ['app/shop/pay.ts']],
  [['pages/[slug].ts', '*.(js|jsx)'], ['pages/[slug].ts', 'a.jsx'], ['a.ts']],
  [['**/*.ts', '!gen/**', 'gen/keep.ts'], ['a.ts', 'gen/keep.ts'], ['gen/a.ts']],
  [['!gen/**', '**/*.ts'], ['a.ts'], ['gen/a.ts', 'a.js']],
  [['!**/*.test.ts'], ['a.py'], ['a.test.ts']],
  [[`${escapeGlob('a[1]/{b,c}/(d)+')}/*.ts`], ['a[1]/{b,c}/(d)+/e.ts'], ['a1/b/d/e.ts']],
  [[''], [], ['a.ts']],
])('%j matches %j and not %j', (globs, matching, others) => {
  expect([...matching, ...others].filter(createGlobMatcher(globs))).toEqual(matching)
})
