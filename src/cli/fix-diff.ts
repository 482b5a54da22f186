import fs from 'node:fs/promises'
import path from 'node:path'
import type { FileFix, LintReport } from '../engine/result.js'
import { formatDiffHeader, formatHunks } from '../report/diff.js'
import { decode } from '../sources/decode.js'
import { encodeText, type Encoding, detectEncoding, decodeText } from '../sources/encoding.js'
import { getRelativePath } from '../sources/paths.js'
import { encodeLike } from '../sources/write.js'

const PLAIN_UTF8: Encoding = { name: 'utf-8', bom: false }

interface FixDiff {
  patch: Buffer
  /** Says of each file whose part `git apply` will refuse why it will. */
  warnings: string[]
}

/** The fixes as one unified diff of the bytes that `--fix` would change, with paths from `cwd`. */
export async function createFixDiff({ root, fixes }: LintReport, cwd: string): Promise<FixDiff> {
  const parts: Buffer[] = []
  const warnings: string[] = []
  for (const fix of fixes) {
    const file = path.join(root, fix.file)
    const name = getRelativePath(cwd, file)
    const { before, after, encoding, obstacle } = await restoreSavedForm(file, fix)
    const { text, isExact } = await formatHunks(before, after)
    parts.push(
      Buffer.from(formatDiffHeader(name)),
      encodeText(text, isExact ? encoding : PLAIN_UTF8),
    )
    const cause = obstacle ?? (isExact ? undefined : 'it hides a credential or a control character')
    if (cause) warnings.push(`The diff of ${name} is only for reading, as ${cause}.`)
  }
  return { patch: Buffer.concat(parts), warnings }
}

/** A fix's texts are decoded and have LF line ends. git compares them with the file as it is saved. */
async function restoreSavedForm(
  file: string,
  { before, after }: FileFix,
): Promise<{ before: string; after: string; encoding: Encoding; obstacle?: string }> {
  const plain = { before, after, encoding: PLAIN_UTF8 }
  const bytes = await fs.readFile(file).catch(() => undefined)
  // Standard input, or git's index, may hold another text than the disk does.
  if (!bytes || decode(bytes) !== before) return plain
  const fixed = await encodeLike(bytes, after)
  if (typeof fixed === 'string') return { ...plain, obstacle: fixed }
  const { name } = detectEncoding(bytes)
  if (name.startsWith('utf-16')) return { ...plain, obstacle: 'git takes UTF-16 for binary' }
  // To git a BOM is part of the first line, so it is decoded as a character.
  const encoding = { name, bom: false }
  return { before: decodeText(bytes, encoding), after: decodeText(fixed, encoding), encoding }
}
