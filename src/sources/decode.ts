import { type Encoding, detectEncoding, decodeText } from './encoding.js'

// All but white space, backspace, escape and the end-of-file mark of DOS.
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x07\x0e-\x19\x1c-\x1f]/g

/** The text of a file as people save it, with LF line ends. Undefined if the file is binary. */
export function decode(bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const encoding = detectEncoding(buffer)
  const text = decodeText(buffer, encoding)
  if (isBinary(text, encoding)) return undefined
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
}

/** A stray control character in a string literal does not make a source file binary. */
function isBinary(text: string, { name }: Encoding): boolean {
  const hasNul = text.includes('\0')
  if (name === 'utf-8' && !hasNul) return false
  if (name === 'windows-1252' && hasNul) return true
  const controls = text.length - text.replace(CONTROL, '').length
  return controls > text.length / 50
}
