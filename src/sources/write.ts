import { randomUUID } from 'node:crypto'
import fs from 'node:fs/promises'
import path from 'node:path'
import { getErrorCode, getErrorMessage } from '../text/problem.js'
import { decode } from './decode.js'
import { encodeText, detectEncoding, decodeText } from './encoding.js'
import { collapseIdent, matchLines } from './line-diff.js'

export const CHANGED = 'the file on disk is not the text that was linted'

/**
 * Replaces a file's text, keeping its encoding, BOM, line ends and mode. Both texts are decoded,
 * with LF line ends. Gives the reason if it leaves the file alone.
 */
export async function rewriteFile(
  absolutePath: string,
  before: string,
  after: string,
): Promise<string | undefined> {
  try {
    const file = await fs.realpath(absolutePath)
    const stats = await fs.stat(file)
    const bytes = stats.isFile() ? await fs.readFile(file) : undefined
    const current = bytes && decode(bytes)
    if (!bytes || current === undefined) return CHANGED
    if (collapseIdent(current) !== collapseIdent(before)) return CHANGED
    if ((stats.mode & 0o222) === 0) return 'the file is read-only'
    await fs.access(file, fs.constants.W_OK)

    const content = await encodeLike(bytes, after)
    if (typeof content === 'string') return content
    const isUntouched = async (): Promise<boolean> => bytes.equals(await fs.readFile(file))
    return (await replace(file, content, isUntouched)) ? undefined : CHANGED
  } catch (error) {
    if (getErrorCode(error) === 'ENOENT') return CHANGED
    return `the file cannot be written (${getErrorCode(error) ?? getErrorMessage(error)})`
  }
}

/** The bytes that a file would hold with this text, or the reason why it cannot hold it. */
export async function encodeLike(bytes: Buffer, after: string): Promise<Buffer | string> {
  const encoding = detectEncoding(bytes)
  const old = decodeText(bytes, encoding)
  if (!encodeText(old, encoding).equals(bytes)) return `the file is not valid ${encoding.name}`
  const text = await restoreLineEnds(old, after)
  const content = encodeText(text, encoding)
  if (decodeText(content, encoding) !== text) {
    return `the fix has a character that the file's encoding, ${encoding.name}, cannot hold`
  }
  return content
}

/** A reader sees the old content or the new, never a part. Missing folders are made. */
export async function writeAtomically(
  absolutePath: string,
  content: string | Uint8Array,
): Promise<void> {
  const stats = await fs.stat(absolutePath).catch(() => undefined)
  // A rename would put a plain file in the place of a pipe or of /dev/null.
  if (stats && !stats.isFile()) return fs.writeFile(absolutePath, content)
  await fs.mkdir(path.dirname(absolutePath), { recursive: true })
  await replace(stats ? await fs.realpath(absolutePath) : absolutePath, content)
}

async function replace(
  file: string,
  content: string | Uint8Array,
  mayProceed?: () => Promise<boolean>,
): Promise<boolean> {
  const temporary = path.join(path.dirname(file), `.gptlint-${randomUUID()}.tmp`)
  const stats = await fs.stat(file).catch(() => undefined)
  try {
    await fs.writeFile(temporary, content, { flag: 'wx', mode: stats?.mode ?? 0o666, flush: true })
    if (stats) {
      // Only root may give a file away, and only root needs to.
      await fs.chown(temporary, stats.uid, stats.gid).catch(() => {})
      await fs.chmod(temporary, stats.mode)
    }
    if (mayProceed && !(await mayProceed())) return false
    await fs.rename(temporary, file)
    return true
  } finally {
    await fs.rm(temporary, { force: true })
  }
}

/** A line that stays keeps its ending. Any other takes that of the line whose place it takes. */
async function restoreLineEnds(old: string, after: string): Promise<string> {
  const endings = old.match(/\r\n?|\n/g) ?? []
  const [usual = '\n'] = endings
  const lines = after.split(/\r\n?|\n/)
  if (endings.every((ending) => ending === usual)) return lines.join(usual)

  const origins = await matchLines(old.split(/\r\n?|\n/), lines)
  const kept = new Set(origins)
  let place = -1
  let previous = ''
  return lines
    .map((line, index) => {
      if (index === lines.length - 1) return line
      const origin = origins[index] ?? -1
      if (origin !== -1) place = origin
      else if (!kept.has(place + 1)) place++
      const ending = endings[Math.min(place, endings.length - 1)] ?? usual
      // After a lone CR, an empty line that ends in LF would be read as one CRLF.
      previous = previous === '\r' && line === '' && ending === '\n' ? '\r' : ending
      return line + previous
    })
    .join('')
}
