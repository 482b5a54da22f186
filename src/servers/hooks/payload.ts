import * as z from 'zod'
import { decode } from '../../sources/decode.js'
import { GptlintError } from '../../text/problem.js'

/** A hook's input, in no agent's protocol. */
export type HookEvent = {
  /** Where the agent works. A window of Cursor may hold several folders. */
  folders: string[]
  /** Cursor also runs the hooks in Claude Code's settings, and expects its own protocol of them. */
  isFromCursor: boolean
} & (
  | { kind: 'edit'; paths: string[] }
  | {
      kind: 'stop'
      session: string
      /** Whether a hook has already sent the agent back in this turn. Some agents do not say. */
      isRetry: boolean | undefined
    }
  | { kind: 'other' }
)

const OptionalText = z.string().nullish()

// The agents' fields do not clash, so one schema reads them all.
const Payload = z.object({
  hook_event_name: OptionalText,
  cwd: OptionalText,
  workspace_roots: z.array(z.string()).nullish(),
  cursor_version: OptionalText,
  session_id: OptionalText,
  sessionId: OptionalText,
  conversation_id: OptionalText,
  tool_name: OptionalText,
  toolName: OptionalText,
  tool_input: z.unknown().optional(),
  toolArgs: z.unknown().optional(),
  file_path: OptionalText,
  stopReason: OptionalText,
  stop_hook_active: z.boolean().nullish(),
  loop_count: z.number().nullish(),
  status: z.unknown().optional(),
})

const ToolInput = z.record(z.string(), z.unknown())
const PATH_KEYS = ['file_path', 'filePath', 'path', 'notebook_path', 'target_file']
const PATCH_KEYS = ['command', 'patch', 'input']
const PATCHED_FILE = /^\*\*\* (?:Add File|Update File|Move to): (.+)$/gm
const EDIT_EVENT = /^(?:postToolUse|afterTool|afterFileEdit)$/i
const STOP_EVENT = /^(?:stop|afterAgent|agentStop|subagentStop)$/i
const EDITING_TOOL = /edit|write|create|replace|patch/i

export function parseHookEvent(bytes: Uint8Array): HookEvent {
  // On Windows, Cursor starts the text with a byte order mark.
  const { data, error } = Payload.safeParse(tryParseJson(decode(bytes) ?? ''))
  if (!data) {
    const [key] = error.issues[0]?.path ?? []
    throw refusePayload(
      key === undefined ? 'is no JSON object' : `has a "${String(key)}" of the wrong type`,
    )
  }
  const folders = (data.workspace_roots?.length ? data.workspace_roots : [data.cwd ?? ''])
    .filter(Boolean)
    .map(toNativePath)
  const common = { folders, isFromCursor: Boolean(data.cursor_version) }
  const tool = data.tool_name ?? data.toolName
  const session = data.session_id ?? data.sessionId ?? data.conversation_id
  // Copilot names no event, so its fields must tell.
  const isEdit = Boolean(tool ?? data.tool_input ?? data.file_path)
  const stopSign = data.stopReason ?? data.stop_hook_active ?? data.loop_count ?? data.sessionId
  const isStop = stopSign !== undefined && stopSign !== null
  const event = data.hook_event_name ?? (isEdit ? 'postToolUse' : isStop ? 'agentStop' : undefined)
  if (event === undefined) throw refusePayload('names no event')

  if (EDIT_EVENT.test(event) && EDITING_TOOL.test(tool ?? 'edit')) {
    const paths = listEditedPaths(data.tool_input ?? data.toolArgs ?? data).map(toNativePath)
    return { ...common, kind: 'edit', paths }
  }
  // Cursor also reports a stop when the user has cancelled the turn.
  if (STOP_EVENT.test(event) && data.status !== 'aborted' && data.status !== 'error') {
    const hasLooped = typeof data.loop_count === 'number' ? data.loop_count > 0 : undefined
    const isRetry = data.stop_hook_active ?? hasLooped
    return { ...common, kind: 'stop', session: session ?? '', isRetry }
  }
  return { ...common, kind: 'other' }
}

/** A tool's input is an object, that object as JSON, or a bare patch. */
function listEditedPaths(input: unknown): string[] {
  const given = typeof input === 'string' ? (tryParseJson(input) ?? { patch: input }) : input
  const fields = ToolInput.safeParse(given).data ?? {}
  const listTexts = (keys: readonly string[]): string[] =>
    keys.flatMap((key) => fields[key]).filter((value) => typeof value === 'string')
  const patched = listTexts(PATCH_KEYS).flatMap((patch) =>
    Array.from(patch.matchAll(PATCHED_FILE), ([, name = '']) => name.trim()),
  )
  return [...new Set([...listTexts(PATH_KEYS), ...patched])]
}

/** Cursor on Windows writes `/c:/work`. */
function toNativePath(given: string): string {
  return given.replace(/^\/(?=[a-z]:[\\/])/i, '')
}

function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function refusePayload(cause: string): GptlintError {
  return new GptlintError(
    `The hook's input ${cause}. Let the agent run this command; gptlint --init --agent NAME sets that up.`,
  )
}
