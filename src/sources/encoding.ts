import { isUtf8 } from 'node:buffer'

export interface Encoding {
  name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252'
  bom: boolean
}

// Bytes 0x80 to 0x9f, where Windows-1252 departs from Latin-1. Node's decoder varies by version.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
// In Windows-1252, a word that ends in `ß“` or `É»` happens to be valid UTF-8. It then reads as one
// letter of another script at the end of a Latin word.
const ACCIDENTAL_SEQUENCE = /(?<=[A-Za-z])[\u0180-\u07ff\u3400-\ud7ff](?![\u0180-\ud7ff])/g
// git looks at about as many bytes to tell a binary file.
const SAMPLE_BYTES = 8192

export function detectEncoding(bytes: Buffer): Encoding {
  const [first, second, third] = bytes
  if (first === 0xef && second === 0xbb && third === 0xbf) return { name: 'utf-8', bom: true }
  if (first === 0xff && second === 0xfe) return { name: 'utf-16le', bom: true }
  if (first === 0xfe && second === 0xff) return { name: 'utf-16be', bom: true }
  return {
    name: detectUnmarkedUtf16(bytes) ?? (isMostlyUtf8(bytes) ? 'utf-8' : 'windows-1252'),
    bom: false,
  }
}

/** A stray byte must not garble the rest, so the sequences that do decode are weighed against it. */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true
  const text = bytes.toString().replace(ACCIDENTAL_SEQUENCE, '\ufffd')
  const beyondAscii = text.replace(/[^\x80-\uffff]+/g, '')
  return beyondAscii.replaceAll('\ufffd', '').length * 2 >= beyondAscii.length && !bytes.includes(0)
}

/** In UTF-16, ASCII leaves zeros in every other byte. */
function detectUnmarkedUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  if (bytes.length % 2 === 1 || !sample.includes(0)) return undefined
  const zeros = { even: 0, odd: 0 }
  for (let at = 0; at < sample.length; at += 2) {
    if (sample[at] === 0 && isAscii(sample[at + 1])) zeros.even++
    if (sample[at + 1] === 0 && isAscii(sample[at])) zeros.odd++
  }
  const most = Math.max(zeros.even, zeros.odd)
  if (Math.min(zeros.even, zeros.odd) > most / 4) return undefined
  const little = zeros.odd > zeros.even
  const share = most / (sample.length / 2)
  const hasLines = sample.includes(little ? '\n\0' : '\0\n')
  if (share < (hasLines ? 0.05 : 0.5)) return undefined
  return little ? 'utf-16le' : 'utf-16be'
}

function isAscii(byte = 0): boolean {
  return byte < 0x80
}

/** The text without its BOM, and with its own line ends. */
export function decodeText(bytes: Buffer, { name, bom }: Encoding): string {
  switch (name) {
    case 'utf-8':
      return bytes.toString('utf8', bom ? 3 : 0)
    case 'utf-16le':
      return bytes.toString('utf16le', bom ? 2 : 0)
    case 'utf-16be':
      return Buffer.from(bytes.subarray(bom ? 2 : 0, bytes.length - (bytes.length % 2)))
        .swap16()
        .toString('utf16le')
    case 'windows-1252':
      return bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80))
  }
}

/** The inverse of `decodeText`, for a text that the encoding can hold. */
export function encodeText(text: string, { name, bom }: Encoding): Buffer {
  const marked = bom ? `\ufeff${text}` : text
  switch (name) {
    case 'utf-8':
      return Buffer.from(marked)
    case 'utf-16le':
      return Buffer.from(marked, 'utf16le')
    case 'utf-16be':
      return Buffer.from(marked, 'utf16le').swap16()
    case 'windows-1252':
      return Buffer.from(text.replace(/[\u0100-\uffff]/g, narrowCharacter), 'latin1')
  }
}

function narrowCharacter(character: string): string {
  const index = WINDOWS_1252.indexOf(character)
  return index === -1 ? '?' : String.fromCharCode(0x80 + index)
}
