import path from 'node:path'
import { digest } from '../../text/digest.js'
import { estimateTokens } from '../../text/tokens.js'
import { fence, escapePath } from '../questions/render.js'
import type { SourceCode } from '../source-code.js'

const MANIFEST =
  /^(package\.json|[jt]sconfig.*\.json|pnpm-workspace\.yaml|pyproject\.toml|Cargo\.toml|go\.mod)$/
// In other languages, the lines that import or declare something at the margin, and headings.
const LANDMARK =
  /^(?:import|from|use|using|package|export|pub|public|def|async def|class|func|fn|type|struct|interface|name:|#{1,2} ).*$/gm
const MAX_LINE_LENGTH = 200

/** What is kept of a file while the rest of the tree is read. */
export interface FileOutline {
  path: string
  /** The size of the whole file. */
  tokens: number
  lines: string[]
}

export async function outlineFile(source: SourceCode): Promise<FileOutline> {
  const file = source.document
  const isManifest = MANIFEST.test(path.posix.basename(file.path))
  const lines =
    (await source.listSignatures()) ??
    (isManifest ? file.shown.split('\n') : (file.shown.match(LANDMARK) ?? []))
  return {
    path: file.path,
    tokens: file.countTokens([file.whole]),
    // Spreading copies the text, so that an outline does not keep its whole file in memory.
    lines: lines.map((line) => [...line.trim()].slice(0, MAX_LINE_LENGTH).join('')).filter(Boolean),
  }
}

/** Divides the outline into parts of at most `limit` tokens, and leaves nothing out. */
export function splitOutline(outlines: readonly FileOutline[], limit: number): string[] {
  const parts: string[][] = []
  let used = Infinity
  for (const outline of outlines) {
    // A part ends where a path says so, if it can: then an edit moves few other boundaries.
    if (used > limit * 0.75 && digest(outline.path).charCodeAt(0) % 4 === 0) used = Infinity
    const heading = `File: ${escapePath(outline.path)}`
    const rows = [heading, ...outline.lines.map((line) => `  ${line}`)]
    if (used + estimateTokens(rows.join('\n')) > limit) used = Infinity
    for (const row of rows) {
      const tokens = estimateTokens(`${row}\n`)
      if (used + tokens > limit) {
        parts.push(row === heading ? [] : [heading])
        used = row === heading ? 0 : estimateTokens(heading)
      }
      parts.at(-1)?.push(row)
      used += tokens
    }
  }
  return parts.map((rows) => fence(rows.join('\n')))
}
