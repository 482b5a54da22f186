import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { classifyBytes } from '../../src/sources/classify.js'
import { decode } from '../../src/sources/decode.js'
import { encodeText, decodeText } from '../../src/sources/encoding.js'

const TEXT = 'const café = "支付 💳"\nexport {}\n'
const kindOf = (path, content = 'export {}\n') => {
  const reading = classifyBytes(path, Buffer.from(content))
  return reading.reason ?? reading.kind
}

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['lone CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16 LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 LE without a BOM', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16 BE without a BOM', Buffer.from(TEXT, 'utf16le').swap16()],
])('%s reads as the clean text', (_, bytes) => {
  expect(decode(bytes)).toBe(TEXT)
})

test('bytes that are not UTF-8 are read as Windows-1252', () => {
  expect(decode(Uint8Array.of(0x63, 0xe9, 0x20, 0x80, 0x93, 0x94))).toBe('cé €“”')
})

test('a stray byte in UTF-8 garbles nothing else', () => {
  expect(decode(Buffer.concat([Buffer.from(TEXT), Buffer.of(0xe9)]))).toBe(`${TEXT}\ufffd`)
})

test('a NUL in a string does not make a source file binary', () => {
  const text = `const separator = '\0'\n${'export const a = 1\n'.repeat(4)}`
  expect(decode(Buffer.from(text))).toBe(text)
})

test.each([
  ['an archive', gzipSync(TEXT.repeat(20))],
  ['zeros', Buffer.alloc(100)],
  ['a few words and a NUL', Buffer.from('abc\0def\n')],
  ['small 16-bit numbers', Buffer.from(Uint16Array.from({ length: 99 }, (_, n) => n).buffer)],
])('%s is binary', (_, bytes) => {
  expect(decode(bytes)).toBeUndefined()
})

test('any bytes decode to LF text or to nothing, and survive Windows-1252', () => {
  const legacy = { name: 'windows-1252', bom: false }
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect(decode(bytes) ?? '').not.toContain('\r')
    expect(encodeText(decodeText(Buffer.from(bytes), legacy), legacy)).toEqual(Buffer.from(bytes))
  })
  fc.assert(property, { seed: 1 })
})

test.each([
  ['credentials file', '.env a/.env.local .ENV prod.env .env.example id_rsa tls.key a.pem .npmrc'],
  ['lock file', 'package-lock.json pnpm-lock.yaml yarn.lock Cargo.lock bun.lockb go.sum'],
  ['minified', 'a.min.js a.MIN.css a.js.map'],
  ['text', 'env.ts .env.d.ts .environment.js key.ts id_rsa.pub lock.ts block.json admin.js'],
  ['text', 'find-min.js'],
])('the name alone makes a %s of %s', (reason, names) => {
  for (const name of names.split(' ')) expect([name, kindOf(name)]).toEqual([name, reason])
})

test('a private key is known under any name, but code that mentions one is source', () => {
  const header = ['-----BEGIN', 'RSA PRIVATE KEY-----'].join(' ')
  expect(kindOf('deploy.ts', `\n${header}\nAAAA\n`)).toBe('credentials file')
  expect(kindOf('deploy.ts', `const header = '${header}'\n`)).toBe('text')
})

test('a file of 2 MB is read, and one byte more is skipped', () => {
  const text = 'a = 123\n'.repeat(2 ** 18)
  expect([kindOf('a.ts', text), kindOf('a.ts', `${text}\n`)]).toEqual(['text', 'over 2 MB'])
})

const SQUEEZED = 'function a(b,c){return b?c(b):"x y"}var d=a(1,e=>e.f);'.repeat(200)

test('squeezed code is minified, also under a licence or with a quote in a regex', () => {
  expect(kindOf('a.js', SQUEEZED)).toBe('minified')
  expect(kindOf('a.js', `/*!\n * Licence\n */\n${SQUEEZED}\n`)).toBe('minified')
  expect(kindOf('a.js', `var q=/'/;${SQUEEZED}`)).toBe('minified')
})

test('a bundle is minified, though templates break its lines or data fills them', () => {
  const oneQuote = SQUEEZED.replaceAll('"', '')
  expect(kindOf('a.js', `a(\`\n\`);${oneQuote}b(\`\n\`)`)).toBe('minified')
  expect(kindOf('a.js', `${SQUEEZED.repeat(2)}var t=[${'12,'.repeat(200_000)}]`)).toBe('minified')
})

test.each([
  ['a data URL', 'a.ts', `export const logo = 'data:image/png;base64,${'QUJD'.repeat(9000)}'\n`],
  ['a long query', 'a.ts', `run('INSERT INTO a VALUES ${'(1,2),'.repeat(9000)}')\n`],
  ['a table of numbers', 'a.ts', `export const table = [${'12,'.repeat(9000)}]\n`],
  ['a long comment', 'a.ts', `// ${'Words (and more) go on; '.repeat(400)}\nrun()\n`],
  ['long paragraphs', 'a.md', `${'Some words. '.repeat(500)}\n\n`.repeat(5)],
  ['one pasted snippet', 'a.js', `function a() {\n${'  b()\n'.repeat(40)}}\n${SQUEEZED}\n`],
])('%s is no reason to skip a file', (_, path, text) => {
  expect(kindOf(path, text)).toBe('text')
})
