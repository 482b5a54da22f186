import { expect, test } from 'vitest'
import { formatCost, formatDuration, formatShare, formatTokens } from '../../src/report/figures.js'
import { formatEstimate } from '../../src/report/estimate.js'
import { formatSummary } from '../../src/report/summary.js'
import { formatTable } from '../../src/report/table.js'
import { charge, missing, notJudged, offline, reportOf, ROOT } from './sample.js'

const summary = (report, stats = false) =>
  formatSummary(reportOf(report), { cwd: ROOT, color: false, stats })
const files = (count) => Array.from({ length: count }, (_, index) => `f${index}.ts`)
const usage = (requests, inputTokens, outputTokens, cost) => ({
  requests,
  inputTokens,
  cachedTokens: 0,
  outputTokens,
  cost,
})

test('the closing line gives findings, requests, cost, cache and time', () => {
  const stats = { usage: usage(5, 7200, 100, 0.004), excerpts: 100, cachedExcerpts: 88 }
  expect(summary({ files: [...files(13), 'src/pay.ts'], findings: [charge()], stats }, true)).toBe(
    '1 error in 1 of 14 files · 5 requests, 7.3k tokens, $0.004 · 88% cached · 1.4 s\n',
  )
})

test.each([
  [{}, 'No problems in 2 files'],
  [{ files: [] }, 'No files to lint'],
  [{ stats: { baselined: 1200 } }, 'No new problems in 2 files · 1,200 in the baseline'],
  [{ findings: [charge({ level: 'warn' })] }, '1 warning in 1 of 2 files'],
  [{ findings: [charge(), charge({ level: 'warn' })] }, '1 error and 1 warning in 1 of 2 files'],
  [{ findings: [missing(), charge()] }, '2 errors, 2 files linted'],
])('a complete run closes with its verdict (%#)', (report, line) => {
  expect(summary(report)).toBe(`${line}\n`)
})

test('one wrong key is one message, and the run does not read as clean', () => {
  const unchecked = files(2000).flatMap((file) => [
    notJudged({ file, rule: 'a' }),
    notJudged({ file, rule: 'b' }),
  ])
  expect(summary({ files: files(2000), unchecked })).toBe(
    `Not checked: The key was refused. Set OPENAI_API_KEY.
  Rules: a (2,000), b (2,000)
  Files: f0.ts, f1.ts, f2.ts, f3.ts, f4.ts and 1,995 more

Incomplete: 2,000 files, 0 findings in what was checked · 2 rules on 2,000 files not checked
`,
  )
})

test('many different failures are counted past the first few', () => {
  const unchecked = files(100).map((file) => notJudged({ file, message: `${file} timed out.` }))
  const output = summary({ unchecked })
  expect(output.match(/^Not checked/gm)).toHaveLength(8)
  expect(output).toContain('Not checked: 93 other reasons; --format json gives each.')
})

test('an offline run says which rules it left out', () => {
  const leftOut = [offline(), offline({ rule: 'a' }), offline({ file: 'src/pay.ts' })]
  expect(summary({ leftOut })).toBe(
    `Left out: The run is offline.
  Rules: a (1), no-direct-charge (2)

2 files, 0 findings in what was checked · 2 rules on 2 files left out
`,
  )
})

test('warnings, skipped files, project reads and dropped quotes come before the closing line', () => {
  const report = {
    warnings: ['Unknown rule "x".', 'Unknown rule "x".', 'Two\r\nlines.'],
    skipped: [
      ...files(5).map((file) => ({ file, reason: 'minified' })),
      { file: 'a.png', reason: 'binary' },
    ],
    stats: {
      droppedQuotes: 2,
      projectReads: [
        { rule: 'layers', folder: 'a', filesRead: 3, files: 10 },
        { rule: 'layers', folder: 'b', filesRead: 4, files: 20 },
      ],
    },
  }
  expect(summary(report, true)).toBe(
    `Warning: Unknown rule "x".
Warning: Two
  lines.
Skipped 5 files (minified): f0.ts, f1.ts, f2.ts and 2 more
Skipped 1 file (binary): a.png
layers read 7 of 30 files in 2 packages.
The model proposed 2 findings with a quote that is not in the code it was shown.

No problems in 2 files · 0 requests · 1.4 s
`,
  )
})

test('an estimate has a row for each rule, the dearest first, and a total', () => {
  const usageByRule = { small: usage(1, 500.4, 20, 0.001), large: usage(2, 12_000, 80, 0.024) }
  const stats = { usage: usage(2, 12_500, 100, 0.025), usageByRule, excerpts: 4, cachedExcerpts: 1 }
  const verification = { model: 'strong', tokens: 6300, cost: 0.05 }
  expect(formatEstimate(reportOf({ stats }), verification)).toMatchInlineSnapshot(`
    "Rule   Requests  Tokens in  Tokens out    Cost
    large         2        12k          80  $0.024
    small         1        500          20  $0.001
    Total         2      12.5k         100  $0.025

    A request that serves several rules counts for each of them.
    Verification by strong is not counted.
    Each suspected finding may add a request of about 6.3k tokens, $0.050.
    One for each request above would add about 12.6k tokens, $0.10.
    Dry run of 2 files: 2 requests, about 12.6k tokens, $0.025 · 25% cached · nothing was sent
    "
  `)
})

test('an estimate says how to get a cost that it lacks', () => {
  const stats = { usage: usage(1, 10, 1, null), usageByRule: { a: usage(1, 10, 1, null) } }
  expect(formatEstimate(reportOf({ stats }))).toMatch(/llmOptions\.prices[^]*cost unknown/)
})

test('figures round without claiming too much', () => {
  expect([0, 999.4, 999.6, 9100, 99_960, 999_600, 1_250_000].map(formatTokens).join(' ')).toBe(
    '0 999 1k 9.1k 100k 1M 1.25M',
  )
  expect([null, 0, 1e-6, 0.0004, 0.002, 0.0999, 12.5].map(formatCost).join(' ')).toBe(
    'cost unknown $0 <$0.0001 $0.0004 $0.002 $0.10 $12.50',
  )
  expect([310, 1400, 59_990, 125_000].map(formatDuration).join()).toBe(
    '0.31 s,1.4 s,1 min 0 s,2 min 5 s',
  )
  expect([0, 1, 999, 1000].map((part) => formatShare(part, 1000)).join()).toBe('0%,1%,99%,100%')
})

test('a table lines up wide characters and short rows', () => {
  expect(formatTable([['支付', '1', 'x'], ['a\nb', '100'], ['::c']], ['left', 'right'])).toBe(
    '支付    1  x\na b   100\n∶:c\n',
  )
})
