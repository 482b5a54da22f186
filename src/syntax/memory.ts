import { setImmediate } from 'node:timers/promises'
import { getHeapStatistics } from 'node:v8'

const LEAST_CHARACTERS = 200_000
// A collection takes as long as the heap is large, so they must grow rarer for a run to stay linear.
const HEAP_BYTES_PER_CHARACTER = 400
const BALLAST_BYTES = 80 * 2 ** 20

let allowance = LEAST_CHARACTERS

/**
 * A native tree is freed only by a full collection, and V8 cannot see how large it is. Memory that
 * V8 does count makes it collect in time, and costs nothing while it is never written to.
 */
export async function reserveTreeMemory(text: string): Promise<void> {
  allowance -= text.length
  if (allowance < 0) {
    const heap = getHeapStatistics().used_heap_size
    allowance = Math.max(LEAST_CHARACTERS, heap / HEAP_BYTES_PER_CHARACTER)
    Buffer.allocUnsafeSlow(BALLAST_BYTES)
  }
  // Node frees what was collected only between turns of the event loop.
  await setImmediate()
}
