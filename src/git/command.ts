import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import path from 'node:path'
import type { Environment } from '../text/environment.js'
import { getErrorCode, GptlintError, getErrorMessage } from '../text/problem.js'
import { findRepositoryRoot } from '../sources/repository.js'

interface GitResult {
  ok: boolean
  code: number | null
  bytes: Buffer
  stdout: string
  stderr: string
}

/** Runs git at the top of the work tree, where a hook's relative GIT_* variables hold. */
export class Git {
  readonly #cwd: string
  readonly env: Record<string, string | undefined>

  constructor(root: string, cwd: string, env: Environment) {
    this.#cwd = findRepositoryRoot(root) ?? cwd
    this.env = {
      ...env,
      GIT_FLUSH: '1',
      GIT_OPTIONAL_LOCKS: '0',
      GIT_TERMINAL_PROMPT: '0',
      LC_ALL: 'C',
    }
    for (const name of ['GIT_DIR', 'GIT_INDEX_FILE', 'GIT_WORK_TREE']) {
      const value = env[name]
      // A hook that changed folder leaves git's values pointing at nothing; a user's own still hold.
      if (value && value !== '.' && existsSync(path.resolve(cwd, value))) {
        this.env[name] = path.resolve(cwd, value)
      }
    }
  }

  start(args: readonly string[]): ChildProcessWithoutNullStreams {
    const child = spawn('git', args, { cwd: this.#cwd, env: this.env, windowsHide: true })
    // The exit status tells of a git that ended before it read its input.
    child.stdin.on('error', () => {})
    return child
  }

  run(args: readonly string[], input = ''): Promise<GitResult> {
    return new Promise((resolve, reject) => {
      const child = this.start(args)
      const chunks: Buffer[] = []
      let stderr = ''
      child.stdout.on('data', (chunk: Buffer) => chunks.push(chunk))
      child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text))
      child.on('error', (error) => reject(explainNoStart(error)))
      child.on('close', (code) => {
        const bytes = Buffer.concat(chunks)
        resolve({ ok: code === 0, code, bytes, stdout: bytes.toString(), stderr })
      })
      child.stdin.end(input)
    })
  }

  /** The lines that a command prints. One that fails gives none. */
  async readLines(...args: string[]): Promise<string[]> {
    const { ok, stdout } = await this.run(args)
    return ok ? stdout.split('\n').slice(0, -1) : []
  }

  /** The NUL-terminated fields that a command prints. */
  async readFields(...args: string[]): Promise<string[]> {
    const { ok, stdout, stderr } = await this.run(args)
    if (!ok) throw new GptlintError(`git ${args[0]} failed: ${stderr.trim()}`)
    return stdout.split('\0').slice(0, -1)
  }
}

function explainNoStart(error: Error): GptlintError {
  const cause = getErrorCode(error) === 'ENOENT' ? 'it is not on the PATH' : getErrorMessage(error)
  return new GptlintError(
    `--staged and --since need git, but ${cause}. Install git, or name the files to lint.`,
  )
}
