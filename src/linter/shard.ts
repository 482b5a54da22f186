import { createHash } from 'node:crypto'
import { GptlintError } from '../text/problem.js'

/**
 * Tests whether a file's path or a rule's name belongs to a shard. The answer depends on that name
 * alone, so machines that see different files still leave nothing out between them.
 */
export function createShardTest(shard = { index: 1, count: 1 }): (name: string) => boolean {
  const { index, count } = shard
  if (![index, count].every(Number.isInteger) || index < 1 || index > count) {
    throw new GptlintError(`There is no shard ${index}/${count}; count from 1, as in 1/4.`)
  }
  if (count === 1) return () => true
  // macOS may give an accented name in another Unicode form than Linux does.
  return (name) =>
    createHash('sha256').update(name.normalize()).digest().readUInt32BE() % count === index - 1
}
