import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { Socket } from 'node:net'
import type { Git } from './command.js'

// Reads come in bursts. A longer wait would hold the repository's files open on Windows.
const IDLE_MILLISECONDS = 250

/** Takes a program's output chunk by chunk, and gives the answers that each chunk completes. */
export type AnswerParser<Answer> = (chunk: Buffer) => Answer[]

/**
 * Puts any number of requests to one git process, which ends when it is left idle. A request
 * rejects with git's own words if the process fails.
 */
export function createBatch<Answer>(
  git: Git,
  args: readonly string[],
  createParser: () => AnswerParser<Answer>,
): (request: string) => Promise<Answer> {
  let batch: Batch<Answer> | undefined
  return (request) => {
    if (!batch?.isOpen) batch = new Batch(git.start(args), createParser())
    return batch.ask(request)
  }
}

class Batch<Answer> {
  isOpen = true
  readonly #child: ChildProcessWithoutNullStreams
  readonly #waiting = new Set<{ resolve(answer: Answer): void; reject(error: Error): void }>()
  #idle: NodeJS.Timeout | undefined

  constructor(child: ChildProcessWithoutNullStreams, parse: AnswerParser<Answer>) {
    this.#child = child
    let stderr = ''
    child.stdout.on('data', (chunk: Buffer) => parse(chunk).forEach((it) => this.#answer(it)))
    child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr += text))
    child.on('error', (error) => this.#fail(error))
    child.on('close', () => this.#fail(new Error(stderr.trim().split('\n').at(-1))))
  }

  ask(request: string): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.size === 0) this.#hold('ref')
      this.#waiting.add({ resolve, reject })
      this.#child.stdin.write(request)
    })
  }

  #answer(answer: Answer): void {
    const [request] = this.#waiting
    if (!request) return
    this.#waiting.delete(request)
    request.resolve(answer)
    if (this.#waiting.size === 0) this.#hold('unref')
  }

  #fail(error: Error): void {
    this.isOpen = false
    for (const request of this.#waiting) request.reject(error)
    this.#waiting.clear()
  }

  /** An idle git must not keep the program alive. */
  #hold(how: 'ref' | 'unref'): void {
    const { stdin, stdout, stderr } = this.#child
    this.#child[how]()
    for (const stream of [stdin, stdout, stderr]) if (stream instanceof Socket) stream[how]()
    clearTimeout(this.#idle)
    if (how === 'ref') return
    this.#idle = setTimeout(() => {
      this.isOpen = false
      stdin.end()
    }, IDLE_MILLISECONDS).unref()
  }
}
