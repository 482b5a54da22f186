import { parentPort } from 'node:worker_threads'
import { computeFacts, type FactRequest } from '../engine/facts.js'

let queue = Promise.resolve()

parentPort?.on('message', (request: FactRequest) => {
  queue = queue.then(async () => parentPort?.postMessage(await computeFacts(request)))
})
