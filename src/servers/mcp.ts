import { createInterface } from 'node:readline'
import { PassThrough } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import {
  type CallToolResult,
  isJSONRPCNotification,
  isJSONRPCRequest,
  isJSONRPCResponse,
  type JSONRPCMessage,
  McpServer,
  type ServerContext,
} from '@modelcontextprotocol/server'
import { serveStdio, StdioServerTransport } from '@modelcontextprotocol/server/stdio'
import * as z from 'zod'
import { build } from '../linter/build.js'
import type { ProjectLinter } from '../linter/linter.js'
import type { Progress } from '../linter/options.js'
import { parseMessage, refuseUnreadable } from './json-rpc.js'
import { describeApplicableRules, lintPaths, type ToolAnswer } from './mcp-tools.js'
import { describeFailure, type ServerHost } from './server.js'

// Far more than any list of paths. The SDK's reader closes the connection at a larger size.
const MAX_MESSAGE_LENGTH = 1_000_000

/** Serves until the client closes its end, or the process is asked to end. */
export async function serveMcp({
  input,
  output,
  cwd,
  openLinter,
  signal,
}: ServerHost): Promise<void> {
  const linter = openLinter(cwd)
  const accepted = new PassThrough()
  const transport = new StdioServerTransport(accepted, output)
  const connection = serveStdio(() => createServer(linter), { transport })

  for await (const line of createInterface({ input, signal, crlfDelay: Infinity })) {
    const text = line.trim()
    if (text === '') continue
    const parsed =
      text.length > MAX_MESSAGE_LENGTH
        ? { refusal: refuseUnreadable('The message is over 1 MB; name folders or globs.') }
        : parseMessage(text, isMcpMessage)
    if ('refusal' in parsed) output.write(`${JSON.stringify(parsed.refusal)}\n`)
    else accepted.write(`${text}\n`)
  }
  // What needs no run, such as the list of tools, is answered within a turn of the event loop.
  await setImmediate()
  await Promise.all([connection.close(), linter.close()])
}

function createServer(linter: ProjectLinter): McpServer {
  const server = new McpServer(
    { name: 'gptlint', version: build.version },
    {
      instructions:
        "gptlint checks code against this project's written conventions. Call rules before you write a file, and lint before you finish.",
    },
  )
  const ProjectPath = z.string().min(1)

  server.registerTool(
    'lint',
    {
      title: 'Lint code',
      description:
        "Checks code against the project's rules, and gives each finding with its rule and a good example. With no paths, it checks what the uncommitted changes caused. It changes no source file.",
      inputSchema: z.strictObject({
        paths: z
          .array(ProjectPath)
          .optional()
          .describe("Files, folders or globs to check whole, from the project's root."),
      }),
      annotations: { readOnlyHint: true },
    },
    ({ paths = [] }, context) => {
      const settings = { signal: context.mcpReq.signal, onProgress: reportProgress(context) }
      return toToolResult(lintPaths(linter, paths, settings))
    },
  )
  server.registerTool(
    'rules',
    {
      title: 'Read the rules',
      description:
        'Gives the rules that apply to a file, each with a good example. Read them before you write or change the file.',
      inputSchema: z.strictObject({
        path: ProjectPath.describe(
          "A file, which need not exist yet, or a folder, from the project's root.",
        ),
      }),
      annotations: { readOnlyHint: true, openWorldHint: false },
    },
    ({ path }) => toToolResult(describeApplicableRules(linter, path)),
  )
  return server
}

async function toToolResult(answering: Promise<ToolAnswer>): Promise<CallToolResult> {
  const { text, isError } = await answering.catch((error: unknown) => ({
    text: describeFailure(error),
    isError: true,
  }))
  return { content: [{ type: 'text', text }], ...(isError && { isError }) }
}

/** Progress keeps a client from giving up on a long run. The protocol wants it to grow each time. */
function reportProgress({ mcpReq }: ServerContext): ((progress: Progress) => void) | undefined {
  const progressToken = mcpReq._meta?.progressToken
  if (progressToken === undefined) return undefined
  let reported = 0
  return ({ filesDone, files }) => {
    if (filesDone <= reported) return
    reported = filesDone
    const params = { progressToken, progress: filesDone, total: files }
    mcpReq.notify({ method: 'notifications/progress', params }).catch(() => undefined)
  }
}

function isMcpMessage(value: unknown): value is JSONRPCMessage {
  return isJSONRPCRequest(value) || isJSONRPCNotification(value) || isJSONRPCResponse(value)
}
