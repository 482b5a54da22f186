import { GptlintError } from '../../text/problem.js'

/** What a hook has to say, in no agent's protocol. */
export interface HookAnswer {
  /** Text for the agent, after its edit. */
  context?: string | undefined
  /** Why the agent may not stop yet. */
  block?: string | undefined
  /** Text for the user. */
  notice?: string | undefined
}

/** A coding agent's hook protocol, and the place of its settings. */
export interface Agent {
  name: string
  title: string
  /** Relative to the project's root. */
  settingsFile: string
  /** Whether the agent reads that file at the top of the repository alone. */
  readsRepositoryRoot?: boolean
  /** Whether the file may hold comments. */
  allowsComments?: boolean
  /** The keys that the file must have. */
  required?: Record<string, unknown>
  /** Put before a path from the project's root, where a hook may start in another folder. */
  rootPrefix?: string
  /** What the user must still do. */
  nextStep: string
  /** The entry to add to each event's list. `folder` leads from the settings' root to the project. */
  createEntries(command: string, folder: string): Record<string, object>
  encodeAnswer(answer: HookAnswer): object
}

/** The agents kill a hook after this long. A stop may wait for a model, and an edit never does. */
export const TIMEOUT_SECONDS = { edit: 30, stop: 300 }

const { edit, stop } = TIMEOUT_SECONDS

const AGENTS: readonly Agent[] = [
  {
    name: 'claude',
    title: 'Claude Code',
    settingsFile: '.claude/settings.json',
    rootPrefix: '${CLAUDE_PROJECT_DIR:-.}/',
    nextStep: 'Start a new session of Claude Code; /hooks lists them.',
    createEntries: (command) => ({
      PostToolUse: createGroup(command, edit, 'Edit|MultiEdit|Write|NotebookEdit'),
      Stop: createGroup(command, stop),
    }),
    encodeAnswer: (answer) => encodeNested('PostToolUse', answer),
  },
  {
    name: 'cursor',
    title: 'Cursor',
    settingsFile: '.cursor/hooks.json',
    required: { version: 1 },
    nextStep: 'Cursor runs them in a trusted workspace.',
    createEntries: (command) => ({
      postToolUse: { command, matcher: 'Write', timeout: edit },
      stop: { command, timeout: stop },
    }),
    encodeAnswer: ({ context, block }) => ({
      additional_context: context,
      followup_message: block,
    }),
  },
  {
    name: 'codex',
    title: 'Codex',
    settingsFile: '.codex/hooks.json',
    readsRepositoryRoot: true,
    rootPrefix: '$(git rev-parse --show-cdup)',
    nextStep: 'Open /hooks in Codex, and trust both hooks.',
    createEntries: (command) => ({
      PostToolUse: createGroup(command, edit, 'apply_patch'),
      Stop: createGroup(command, stop),
    }),
    encodeAnswer: (answer) => encodeNested('PostToolUse', answer),
  },
  {
    name: 'gemini',
    title: 'Gemini CLI',
    settingsFile: '.gemini/settings.json',
    allowsComments: true,
    nextStep: 'Start a new session of Gemini CLI in this folder, and trust it.',
    // Gemini counts a timeout in milliseconds.
    createEntries: (command) => ({
      AfterTool: createGroup(command, edit * 1000, 'write_file|replace'),
      AfterAgent: createGroup(command, stop * 1000),
    }),
    encodeAnswer: (answer) => encodeNested('AfterTool', answer),
  },
  {
    name: 'copilot',
    title: 'GitHub Copilot',
    settingsFile: '.github/hooks/gptlint.json',
    readsRepositoryRoot: true,
    required: { version: 1 },
    nextStep: 'Start a new session of Copilot CLI. The cloud agent needs the file committed.',
    createEntries(command, folder) {
      const hook = { type: 'command', bash: command, powershell: command, cwd: folder || '.' }
      return {
        postToolUse: {
          ...hook,
          matcher: 'edit|create|apply_patch|str_replace_editor',
          timeoutSec: edit,
        },
        agentStop: { ...hook, timeoutSec: stop },
      }
    },
    encodeAnswer: ({ context, block }) => ({ additionalContext: context, ...encodeBlock(block) }),
  },
]

export function getAgent(name: string): Agent {
  const agent = AGENTS.find((candidate) => candidate.name === name.trim().toLowerCase())
  if (agent) return agent
  const names = AGENTS.map((candidate) => candidate.name).join(', ')
  throw new GptlintError(`There is no agent "${name}"; use one of ${names}.`)
}

function createGroup(command: string, timeout: number, matcher?: string): object {
  return { matcher, hooks: [{ type: 'command', command, timeout }] }
}

/** The form that Claude Code, Codex and Gemini share. Codex refuses any key that it does not know. */
function encodeNested(hookEventName: string, { context, block, notice }: HookAnswer): object {
  return {
    ...encodeBlock(block),
    hookSpecificOutput: context && { hookEventName, additionalContext: context },
    systemMessage: notice,
  }
}

function encodeBlock(reason: string | undefined): object {
  return reason === undefined ? {} : { decision: 'block', reason }
}
