import type { ChildProcess } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { platform, tmpdir } from 'node:os'
import path from 'node:path'
// eslint-disable-next-line no-restricted-imports -- Nothing else can signal a group of processes.
import { kill } from 'node:process'
import spawn from 'cross-spawn'
import type { Environment } from '../../text/environment.js'
import { getErrorCode, getErrorMessage } from '../../text/problem.js'
import { MAX_REPLY_BYTES } from '../backend.js'

/** Milliseconds for which a process that the program left behind may hold its output open. */
const LINGER_TIME = 1000
const IS_WINDOWS = platform() === 'win32'

interface ProgramOptions {
  input: string
  env: Environment
  /** Milliseconds. */
  timeout: number
  signal: AbortSignal
}

type ProgramEnd =
  | { kind: 'exited'; code: number | null; signal: string | null }
  | { kind: 'not-started'; cause: string }
  | { kind: 'timeout' | 'oversized' | 'aborted' }

export type ProgramResult = ProgramEnd & { stdout: string; stderr: string }

/** Agents start helpers of their own, which would live on if only the program were killed. */
function killProcessTree(child: ChildProcess): void {
  if (child.pid === undefined) return
  if (IS_WINDOWS) {
    // Windows soon gives the id of a process that has ended to another one.
    if (child.exitCode !== null) return
    const args = ['/pid', String(child.pid), '/t', '/f']
    spawn('taskkill', args, { stdio: 'ignore', windowsHide: true }).on('error', () => child.kill())
    return
  }
  try {
    kill(-child.pid, 'SIGKILL')
  } catch {
    // Every process of the group has ended already.
  }
}

function superviseProgram(
  [program, ...args]: readonly [string, ...string[]],
  cwd: string,
  { input, env, timeout, signal }: ProgramOptions,
): Promise<ProgramResult> {
  // `cross-spawn` finds the `.cmd` files that npm installs on Windows, and escapes their arguments.
  const child = spawn(program, args, {
    cwd,
    env: { ...env, PWD: cwd },
    detached: !IS_WINDOWS,
    windowsHide: true,
  })
  const output: Record<'stdout' | 'stderr', Buffer[]> = { stdout: [], stderr: [] }
  let size = 0
  let end: ProgramEnd | undefined

  function stop(reason: ProgramEnd): void {
    end ??= reason
    killProcessTree(child)
    child.stdout.destroy()
    child.stderr.destroy()
  }
  const abort = (): void => stop({ kind: 'aborted' })
  let timer = setTimeout(() => stop({ kind: 'timeout' }), timeout)
  signal.addEventListener('abort', abort)
  child.on('error', (error) => {
    end = { kind: 'not-started', cause: getErrorCode(error) ?? error.message }
  })
  child.on('exit', (code, signal) => {
    clearTimeout(timer)
    // The extra turn of the event loop lets output that is already in the pipes be read first.
    timer = setTimeout(() => setImmediate(stop, { kind: 'exited', code, signal }), LINGER_TIME)
  })
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (chunk: Buffer) => {
      size += chunk.length
      if (size > MAX_REPLY_BYTES) stop({ kind: 'oversized' })
      else output[name].push(chunk)
    })
  }
  // A program may end without reading its input. Its exit code then says what went wrong.
  child.stdin.on('error', () => undefined).end(input)

  return new Promise((resolve) => {
    child.on('close', (code, endedBy) => {
      clearTimeout(timer)
      signal.removeEventListener('abort', abort)
      const decode = (chunks: Buffer[]): string => new TextDecoder().decode(Buffer.concat(chunks))
      resolve({
        ...(end ?? { kind: 'exited', code, signal: endedBy }),
        stdout: decode(output.stdout),
        stderr: decode(output.stderr),
      })
    })
  })
}

/** Runs a program with no shell, in an empty folder that is removed afterwards. It never rejects. */
export async function runProgram(
  command: readonly [string, ...string[]],
  options: ProgramOptions,
): Promise<ProgramResult> {
  let folder: string | undefined
  try {
    folder = await mkdtemp(path.join(tmpdir(), 'gptlint-model-'))
    if (options.signal.aborted) return { kind: 'aborted', stdout: '', stderr: '' }
    return await superviseProgram(command, folder, options)
  } catch (error) {
    return { kind: 'not-started', cause: getErrorMessage(error), stdout: '', stderr: '' }
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 2 }).catch(() => null)
  }
}
