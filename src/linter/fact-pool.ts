import { availableParallelism } from 'node:os'
import type { Worker } from 'node:worker_threads'
import type { FactPool, FactRequest } from '../engine/facts.js'
import { limitHeapGrowth } from '../syntax/memory.js'

// A worker takes about as long to start and to warm up as parsing this many files does.
const FILES_BEFORE_START = 60
// The main thread keeps up with no more than this many, and each takes some 100 MB.
const MAX_WORKERS = 2
// Past this queue, which is most of the files that a run opens at once, the main thread helps out.
const MAX_WAITING = 28
// V8 collects sooner in a small heap, which saves a worker some 80 MB and costs no time.
const WORKER_LIMITS = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 384 }
// A larger file is left to the main thread, so that no worker comes near its limit.
const MAX_CHARACTERS = 200_000

type Facts = Awaited<ReturnType<FactPool['compute']>>

interface Thread {
  worker: Worker
  /** A worker answers in the order that it is asked. */
  waiting: ((facts: Facts) => void)[]
  last: Promise<Facts> | undefined
}

/** Parses and matches in worker threads, once a run has shown that it has much of that to do. */
export class WorkerFactPool implements FactPool {
  #requests = 0
  #threads: Promise<Set<Thread>> | undefined

  async compute(request: FactRequest): Promise<Facts> {
    if (++this.#requests <= FILES_BEFORE_START) return undefined
    limitHeapGrowth()
    if (request.source.text.length > MAX_CHARACTERS) return undefined
    const threads = await (this.#threads ??= startThreads())
    const [thread] = [...threads].sort((a, b) => a.waiting.length - b.waiting.length)
    if (!thread || thread.waiting.length >= MAX_WAITING) return undefined
    thread.worker.postMessage(request)
    return (thread.last = new Promise((settle) => thread.waiting.push(settle)))
  }

  /** Waits for each worker to be idle, since the parser does not expect to be stopped. */
  async close(): Promise<void> {
    const threads = await this.#threads
    this.#threads = Promise.resolve(new Set())
    for (const { worker, last } of threads ?? []) {
      await last
      await worker.terminate()
    }
  }
}

async function startThreads(): Promise<Set<Thread>> {
  const { Worker } = await import('node:worker_threads')
  const threads = new Set<Thread>()
  while (threads.size < Math.min(MAX_WORKERS, availableParallelism() - 1)) {
    const worker = new Worker(new URL('fact-worker.js', import.meta.url), {
      execArgv: [],
      resourceLimits: WORKER_LIMITS,
    })
    const thread: Thread = { worker, waiting: [], last: undefined }
    // The main thread does the work of a worker that fails, and reports whatever caused that.
    const giveUp = (): void => {
      threads.delete(thread)
      for (const settle of thread.waiting.splice(0)) settle(undefined)
    }
    worker.on('message', (facts: Facts) => thread.waiting.shift()?.(facts))
    worker.on('error', giveUp).on('exit', giveUp)
    threads.add(thread)
  }
  return threads
}
