import { setImmediate } from 'node:timers/promises'
import { getHeapStatistics } from 'node:v8'

// Trees of this much text hold about 40 MB, which may wait for the next collection.
const LEAST_CHARACTERS = 1_000_000
// A collection takes as long as the heap is large, so they must grow rarer for a run to stay linear.
// At this rate, the trees that wait are half as large as the heap.
const HEAP_BYTES_PER_CHARACTER = 80
// V8 starts a collection when the memory outside its heap has grown by 64 MB.
const BALLAST_BYTES = 80 * 2 ** 20

// Left alone, V8 lets a heap grow fourfold between collections.
const HEAP_GROWTH = 1.25
// The young objects, which V8 collects often and cheaply, take up to this much of a heap.
const YOUNG_BYTES = 32 * 2 ** 20

let allowance = LEAST_CHARACTERS
let leastHeap = Infinity

/** A native tree is freed only by a full collection, and V8 cannot see how large it is. */
export async function reserveTreeMemory(text: string): Promise<void> {
  allowance -= text.length
  if (allowance < 0) {
    const heap = getHeapStatistics().used_heap_size
    allowance = Math.max(LEAST_CHARACTERS, heap / HEAP_BYTES_PER_CHARACTER)
    startCollection()
  }
  // Node frees what was collected only between turns of the event loop.
  await setImmediate()
}

/** Keeps the heap near the size of what is in use, if it is called for each file of a large run. */
export function limitHeapGrowth(): void {
  const heap = getHeapStatistics().used_heap_size
  leastHeap = Math.min(leastHeap, heap)
  if (heap < leastHeap * HEAP_GROWTH + YOUNG_BYTES) return
  leastHeap = heap
  startCollection()
}

/** Memory that V8 counts makes it collect, and costs nothing while it is never written to. */
function startCollection(): void {
  Buffer.allocUnsafeSlow(BALLAST_BYTES)
}
