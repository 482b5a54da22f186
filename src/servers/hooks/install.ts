import fs from 'node:fs'
import path from 'node:path'
import { applyEdits, modify, parse, type ParseError, printParseErrorCode } from 'jsonc-parser'
import * as z from 'zod'
import { decode } from '../../sources/decode.js'
import { isOutside, getRelativePath } from '../../sources/paths.js'
import { findRepositoryRoot } from '../../sources/repository.js'
import { rewriteFile, writeAtomically } from '../../sources/write.js'
import { Lines } from '../../text/lines.js'
import { getErrorCode, GptlintError, getErrorMessage } from '../../text/problem.js'
import type { Agent } from './agents.js'

const Settings = z.looseObject({ hooks: z.record(z.string(), z.unknown()).optional() })

export interface Installation {
  /** Absolute. */
  file: string
  isChanged: boolean
  /** Whether the command names gptlint by a path that other clones of the project have too. */
  isPortable: boolean
}

/** Adds the hooks to an agent's settings. `script` is the path of the command that is running. */
export async function installHooks(
  agent: Agent,
  root: string,
  script: string,
): Promise<Installation> {
  const top = (agent.readsRepositoryRoot && findRepositoryRoot(root)) || root
  const file = path.join(top, agent.settingsFile)
  const name = getRelativePath(root, file)
  const local = findInstalledScript(root)
  const folder = getRelativePath(top, root)
  const command = writeCommand(agent, { root, folder }, local ?? script)

  const before = readSettings(file, name)
  const after = addEntries(
    agent,
    before?.trim() ? before : '{}\n',
    name,
    agent.createEntries(command, folder),
  )
  if (after !== before) {
    const refusal = await (before === undefined
      ? writeAtomically(file, after).then(() => undefined, getErrorMessage)
      : rewriteFile(file, before, after))
    if (refusal) throw refuseSettings(name, `The hooks were not added: ${refusal}.`)
  }
  return { file, isChanged: after !== before, isPortable: local !== undefined }
}

/** A bare `gptlint` may not be on the agent's PATH, and `npx` would fetch another package of that name. */
function writeCommand(
  agent: Agent,
  place: { root: string; folder: string },
  script: string,
): string {
  const { root, folder } = place
  const relative = getRelativePath(root, script)
  const isInProject = !isOutside(getRelativePath(findRepositoryRoot(root) ?? root, script))
  const escape = (text: string): string => text.replace(/["$`]/g, '\\$&')
  const { rootPrefix = '' } = agent
  // An agent that starts a hook anywhere in the repository must be led to a project below its top.
  const move = rootPrefix && folder ? `cd "${rootPrefix}${escape(folder)}" && ` : ''
  const target = isInProject
    ? (move ? '' : rootPrefix) + escape(relative)
    : escape(script.split(path.sep).join('/'))
  return `${move}node "${target}" --agent-hook ${agent.name}`
}

/** Looks up to the top of the repository, where a workspace keeps its packages. */
function findInstalledScript(root: string): string | undefined {
  const top = findRepositoryRoot(root) ?? root
  for (let folder = root; ; folder = path.dirname(folder)) {
    const script = path.join(folder, 'node_modules/gptlint/bin/gptlint.js')
    if (fs.existsSync(script)) return script
    if (folder === top) return undefined
  }
}

function readSettings(file: string, name: string): string | undefined {
  let bytes: Buffer
  try {
    bytes = fs.readFileSync(file)
  } catch (error) {
    if (getErrorCode(error) === 'ENOENT') return undefined
    throw refuseSettings(
      name,
      `It cannot be read (${getErrorCode(error) ?? getErrorMessage(error)}); check the path.`,
    )
  }
  const text = decode(bytes)
  if (text === undefined)
    throw refuseSettings(name, 'It is not text; save it as UTF-8, and run again.')
  return text
}

/** Edits the text in place, so that its order, indentation and comments stay. */
function addEntries(
  agent: Agent,
  text: string,
  name: string,
  entries: Record<string, object>,
): string {
  const errors: ParseError[] = []
  const value: unknown = parse(text, errors, { disallowComments: !agent.allowsComments })
  const [error] = errors
  if (error) {
    const line = new Lines(text).findLine(error.offset)
    const message = `It is not valid JSON (${printParseErrorCode(error.error)}), and was left as it is; correct it, and run again.`
    throw new GptlintError([{ file: name, line, message }])
  }
  const settings = Settings.safeParse(value).data
  if (!settings)
    throw refuseSettings(name, 'It and its "hooks" must be objects; correct it, and run again.')

  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  '
  const formattingOptions = {
    insertSpaces: !indent.includes('\t'),
    tabSize: indent.length,
    eol: '\n',
  }
  let result = text
  const set = (place: (string | number)[], added: unknown): void => {
    result = applyEdits(result, modify(result, place, added, { formattingOptions }))
  }
  for (const [key, required] of Object.entries(agent.required ?? {})) {
    if (!(key in settings)) set([key], required)
  }
  // Any command that calls the hook counts, since users add flags to it or start it their own way.
  const callsHook = new RegExp(`--agent-hook[ =]+${agent.name}\\b`)
  for (const [event, entry] of Object.entries(entries)) {
    const present = settings.hooks?.[event]
    if (present === undefined) set(['hooks', event], [entry])
    else if (!Array.isArray(present)) {
      throw refuseSettings(name, `"hooks.${event}" must be a list; correct it, and run again.`)
    } else if (!callsHook.test(JSON.stringify(present))) set(['hooks', event, -1], entry)
  }
  return result
}

function refuseSettings(file: string, message: string): GptlintError {
  return new GptlintError([{ file, message }])
}
