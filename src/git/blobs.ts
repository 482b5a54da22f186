import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { Socket } from 'node:net'
import { MAX_BYTES, readingOf, reasonByName, skipped } from '../sources/classify.js'
import type { Reading } from '../sources/source.js'
import type { Git } from './command.js'

const IDLE_MS = 250

interface Request {
  path: string
  settle: (reading: Reading) => void
}

/** Reads any number of blobs through one `git cat-file`, which ends when it is left idle. */
export function blobReader(git: Git): (path: string, id: string) => Promise<Reading> {
  let batch: Batch | undefined
  return (path, id) => {
    const reason = reasonByName(path)
    if (reason) return Promise.resolve(skipped(reason))
    if (!batch?.open) batch = new Batch(git.start(['cat-file', '--batch']))
    return batch.read(path, id)
  }
}

class Batch {
  open = true
  readonly #child: ChildProcessWithoutNullStreams
  readonly #waiting = new Set<Request>()
  #idle: NodeJS.Timeout | undefined
  #header = ''
  /** The blob that is arriving. `left` counts its final line break too. */
  #body: { size: number; left: number; chunks: Buffer[] } | undefined

  constructor(child: ChildProcessWithoutNullStreams) {
    this.#child = child
    let complaint = ''
    child.stdout.on('data', (chunk: Buffer) => this.#take(chunk))
    child.stderr.setEncoding('utf8').on('data', (text: string) => (complaint += text))
    child.on('error', (error) => this.#fail(error.message))
    child.on('close', () => this.#fail(complaint.trim()))
  }

  read(path: string, id: string): Promise<Reading> {
    return new Promise((settle) => {
      if (this.#waiting.size === 0) this.#hold('ref')
      this.#waiting.add({ path, settle })
      this.#child.stdin.write(`${id}\n`)
    })
  }

  #take(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      const body = this.#body
      if (body) {
        const part = chunk.subarray(at, at + body.left)
        if (body.size <= MAX_BYTES) body.chunks.push(part)
        at += part.length
        body.left -= part.length
        if (body.left > 0) return
        this.#body = undefined
        this.#answer((path) =>
          body.size > MAX_BYTES
            ? skipped('over 2 MB')
            : readingOf(path, Buffer.concat(body.chunks, body.size)),
        )
      } else {
        const end = chunk.indexOf('\n', at)
        this.#header += chunk.toString('latin1', at, end === -1 ? chunk.length : end)
        if (end === -1) return
        at = end + 1
        const size = Number(this.#header.split(' ')[2])
        this.#header = ''
        if (Number.isNaN(size)) this.#answer(() => unreadable('its object is missing'))
        else this.#body = { size, left: size + 1, chunks: [] }
      }
    }
  }

  #answer(readingFor: (path: string) => Reading): void {
    const [request] = this.#waiting
    if (!request) return
    this.#waiting.delete(request)
    request.settle(readingFor(request.path))
    if (this.#waiting.size === 0) this.#hold('unref')
  }

  #fail(cause: string): void {
    this.open = false
    for (const { settle } of this.#waiting) settle(unreadable(cause))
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
      this.open = false
      stdin.end()
    }, IDLE_MS).unref()
  }
}

function unreadable(cause: string): Reading {
  return { kind: 'unreadable', message: `git cannot read it (${cause}). Run git fsck.` }
}
