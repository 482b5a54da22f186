import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // A worker mostly waits for the command that it started, so no core needs to stay free.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // For scripts/coverage.js, which also counts the lines that the started commands run.
    env: process.env.COMMAND_COVERAGE ? { NODE_V8_COVERAGE: process.env.COMMAND_COVERAGE } : {},
    coverage: { include: ['{src,rules}/**/*.ts'], reporter: 'json', reportOnFailure: true },
  },
})
