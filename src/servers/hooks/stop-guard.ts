import fs from 'node:fs/promises'
import path from 'node:path'
import * as z from 'zod'
import type { Finding } from '../../engine/finding.js'
import { writeAtomically } from '../../sources/write.js'
import { digest } from '../../text/digest.js'

// Below the lowest limit of an agent's own, which is Cursor's five, so that gptlint has the last word.
const MAX_BLOCKS = 3

const StopHistory = z.object({
  blocks: z.number(),
  /** A digest of the errors that the agent was last given. */
  errors: z.string(),
  wasLetGo: z.boolean(),
})

export interface Stop {
  /** Names the agent and its session. */
  key: string
  isRetry: boolean | undefined
  errors: readonly Finding[]
}

/**
 * Sends an agent back while its errors change, a few times at most. The count is kept on disk,
 * because an agent's own flag says only that it was sent back, and some agents have none.
 */
export async function shouldBlock(cacheDir: string, stop: Stop): Promise<boolean> {
  const name = Buffer.from(digest(stop.key), 'base64url').toString('hex')
  const file = path.join(cacheDir, 'local', 'stops', `${name}.json`)
  if (stop.errors.length === 0) {
    const clean = JSON.stringify({ blocks: 0, errors: '', wasLetGo: false })
    await writeAtomically(file, clean).catch(() => undefined)
    return false
  }

  const stored = await readHistory(file)
  // Another hook may keep the turn going after this one has let the agent go. A retry with no
  // history has lost its count, as when each turn deletes the cache, so the agent's flag decides.
  if (stop.isRetry && (stored?.wasLetGo ?? true)) return false
  const history = stored?.wasLetGo ? undefined : stored
  const errors = digest(...stop.errors.map(identifyError).sort())
  const isStuck = history?.errors === errors && stop.isRetry !== false
  const blocks = (history?.blocks ?? 0) + 1
  const wasLetGo = isStuck || blocks > MAX_BLOCKS
  try {
    await writeAtomically(file, JSON.stringify({ blocks, errors, wasLetGo }))
    return !wasLetGo
  } catch {
    // With no count, only the agent's own flag can end a loop.
    return !wasLetGo && stop.isRetry === false
  }
}

async function readHistory(file: string): Promise<z.infer<typeof StopHistory> | undefined> {
  try {
    return StopHistory.parse(JSON.parse(await fs.readFile(file, 'utf8')))
  } catch {
    return undefined
  }
}

/** An error that only moved to another line is the same error. */
function identifyError({ file, rule, location }: Finding): string {
  const code = location?.frame.lines[location.line - location.frame.firstLine]
  return JSON.stringify([file, rule, code?.trim()])
}
