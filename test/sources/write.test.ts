import fs from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decode } from '../../src/sources/decode.js'
import { rewriteFile, writeAtomically } from '../../src/sources/write.js'
import { project } from '../support/project.js'
import { ON_WINDOWS, utf16 } from './support.js'

async function rewritten(content, after, before = decode(Buffer.from(content))) {
  const files = project({ 'a.ts': content })
  const reason = await rewriteFile(files.at('a.ts'), before, after)
  expect(fs.readdirSync(files.root)).toEqual(['a.ts'])
  const bytes = fs.readFileSync(files.at('a.ts'))
  if (reason) expect(bytes).toEqual(Buffer.from(content))
  return reason ?? bytes
}

test.each([
  ['a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['UTF-16 LE', utf16],
  ['UTF-16 BE without a BOM', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('a file with %s stays so', async (_, save) => {
  const after = 'café = 2\nmore()\nend()'
  expect(await rewritten(save('café = 1\nend()'), after)).toEqual(save(after))
})

test('mixed line ends stay with their lines, edited or not', async () => {
  const bytes = await rewritten('a\nb\r\nc\r\nd\n', 'new\na\nB\nc\nmore\nd\n')
  expect(String(bytes)).toBe('new\na\nB\r\nc\r\nmore\r\nd\n')
})

test('whatever the line ends, the file then reads as the new text', async () => {
  const text = (...parts) => fc.array(fc.constantFrom(...parts)).map((all) => all.join(''))
  const files = project()
  const texts = [text('a', 'b', '\n', '\r', '\r\n'), text('a', 'c', '\n')]
  const property = fc.asyncProperty(...texts, async (old, after) => {
    await rewriteFile(files.write({ a: old }).at('a'), decode(Buffer.from(old)), after)
    expect(decode(fs.readFileSync(files.at('a')))).toBe(after)
  })
  await fc.assert(property, { seed: 5 })
})

test('a file is left alone if it changed, or if the write would damage it', async () => {
  expect(await rewritten('edited\n', 'fixed\n', 'linted\n')).toMatch('not the text that was linted')
  expect(await rewritten(Buffer.from('é\n', 'latin1'), 'é →\n')).toMatch('cannot hold')
  expect(await rewritten(Buffer.of(0xef, 0xbb, 0xbf, 0xe9), 'a')).toMatch('not valid utf-8')
  expect(await rewriteFile(project().at('gone.ts'), 'a', 'b')).toMatch('not the text')
})

test('a read-only file is left alone', async () => {
  const files = project({ 'a.ts': 'a' })
  fs.chmodSync(files.at('a.ts'), 0o444)
  expect(await rewriteFile(files.at('a.ts'), 'a', 'b')).toMatch('read-only')
  expect(files.read('a.ts')).toBe('a')
})

test.skipIf(ON_WINDOWS)('the mode is kept, and a link stays a link', async () => {
  const files = project({ 'a.ts': 'a' })
  fs.chmodSync(files.at('a.ts'), 0o775)
  fs.symlinkSync('a.ts', files.at('link.ts'))
  await rewriteFile(files.at('link.ts'), 'a', 'b')
  expect(files.read('a.ts')).toBe('b')
  await writeAtomically(files.at('link.ts'), 'c')
  expect([files.read('a.ts'), fs.statSync(files.at('a.ts')).mode & 0o777]).toEqual(['c', 0o775])
})

test('a new file gets its folders, and a folder is not replaced', async () => {
  const files = project()
  await writeAtomically(files.at('a/b/c.json'), '{}')
  await expect(writeAtomically(files.at('a/b'), '')).rejects.toThrow()
  expect(files.read('a/b/c.json')).toBe('{}')
})

test('an id that git wrote into the file does not count as an edit', async () => {
  const withId = (digit, code) => `// $Id: ${digit.repeat(40)} $\n${code}\n`
  const files = project({ 'a.ts': withId('0', 'old()') })
  expect(
    await rewriteFile(files.at('a.ts'), withId('1', 'old()'), withId('1', 'fresh()')),
  ).toBeUndefined()
  expect(files.read('a.ts')).toContain('fresh()')
})
