import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: { include: ['test/live/*.live.ts'], testTimeout: 20 * 60_000, reporters: 'verbose' },
})
