import fs from 'node:fs'
import { afterEach, expect, test, vi } from 'vitest'
import { openCache } from '../../src/cache/cache.js'
import { project } from '../support/project.js'

const DAY = 24 * 60 * 60 * 1000
const open = (app) => openCache(app.root, { reads: true, writes: true }).verdicts
const fill = (app, runs) => {
  for (let run = 0; run < runs; run++) open(app).set('a.ts', { [`key${run}`]: run, last: run })
}

afterEach(() => vi.useRealTimers())

test('many files are merged into one, and the newest value of a key wins', () => {
  const app = project()
  fill(app, 20)
  open(app).compact(false)
  expect(fs.readdirSync(app.at('v1'))).toHaveLength(1)
  expect(['key0', 'key19', 'last'].map((key) => open(app).get('a.ts', key))).toEqual([0, 19, 19])
})

test.each([
  [true, 31, undefined],
  [true, 29, 1],
  [false, 31, 1],
])('after a whole run (%s), an entry unused for %i days reads as %s', (isWhole, days, value) => {
  const app = project()
  fill(app, 20)
  vi.useFakeTimers({ now: Date.now() + days * DAY })
  const store = open(app)
  store.get('a.ts', 'key0')
  store.compact(isWhole)
  expect([open(app).get('a.ts', 'key0'), open(app).get('a.ts', 'key1')]).toEqual([0, value])
})

test('merging loses nothing of a run that is still writing', () => {
  const app = project()
  fill(app, 20)
  const other = open(app)
  other.set('b.ts', { early: 1 })
  const merger = open(app)
  other.set('b.ts', { during: 2 })
  merger.compact(true)
  open(app).compact(true)
  other.set('b.ts', { late: 3 })
  expect(['early', 'during', 'late'].map((key) => open(app).get('b.ts', key))).toEqual([1, 2, 3])
})

test('a cache that git checked out with CRLF still opens', () => {
  const app = project()
  fill(app, 1)
  const [name] = fs.readdirSync(app.at('v1'))
  app.write({ [`v1/${name}`]: app.read(`v1/${name}`).replaceAll('\n', '\r\n') })
  expect(open(app).get('a.ts', 'key0')).toBe(0)
})

test('a run that writes thousands of groups still reads, extends and keeps the first', () => {
  const app = project()
  open(app).set('0.ts', { used: 1, unused: 2 })
  const store = open(app)
  store.get('0.ts', 'used')
  for (let at = 0; at < 2100; at++) store.set(`${at}.ts`, { text: `é😀\ud800 ${at}` })
  store.set('1.ts', { more: [] })
  expect([store.get('1.ts', 'text'), store.get('1.ts', 'more')]).toEqual(['é😀\ud800 1', []])

  store.prune()
  const next = open(app)
  expect([next.get('0.ts', 'used'), next.get('0.ts', 'unused')]).toEqual([1, undefined])
  expect(next.get('2.ts', 'text')).toBe('é😀\ud800 2')
})
