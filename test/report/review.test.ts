import { randomBytes } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { FORMATS } from '../../src/report/format.js'
import { charge, findingOn, missing, notJudged, render } from './sample.js'

test.each(FORMATS)('%s names the change that caused a finding', (format) => {
  const related = [{ file: 'src/bank.ts', line: 7, message: 'This became async' }]
  expect(render(format, { findings: [charge({ related })] })).toMatch(
    /src\/bank\.ts[^]*This became async/,
  )
})

test('compact gives a line to each finding, and on its own to unchecked work', () => {
  const findings = [charge({ reason: 'Two\nlines.' }), missing({ level: 'warn', reason: '' })]
  const lines = `src/pay.ts:5:10: error: Do not call directCharge: Two lines. [no-direct-charge]
package.json:1:1: warning: Do not call directCharge [no-direct-charge]
`
  const report = { findings, unchecked: [notJudged({ message: 'No key.' })] }
  expect(render('compact', report)).toBe(lines)
  expect(render('compact', report, { standalone: true })).toBe(
    `src/cart.ts:1:1: error: Not checked: No key. [no-direct-charge]\n${lines}`,
  )
})

describe('stylish', () => {
  const repeat = (count, more = {}) =>
    Array.from({ length: count }, (_, at) => findingOn('bad\n'.repeat(count), 'bad', more, at * 4))
  const countFrames = (findings) => render('stylish', { findings }).match(/^>/gm).length

  test("folds a rule's repeats in a file into a count and their lines", () => {
    expect(countFrames(repeat(40))).toBe(3)
    expect(render('stylish', { findings: repeat(40) })).toMatch(
      /\nsrc\/pay.ts:4:1 {2}error {2}37 more in this file {2}no-direct-charge\n\n {2}Lines 4, 5, .*, 33 and 7 more\./,
    )
  })

  test('folds no short list, and no finding that has something else to say', () => {
    expect(countFrames(repeat(5))).toBe(5)
    const others = [{ file: 'b.ts' }, { rule: 'other' }, { notFixed: 'it is read-only' }]
    expect(countFrames([...repeat(9), ...others.map((it) => charge(it))])).toBe(6)
  })
})

describe('rdjson', () => {
  const toDiagnostics = (report) => JSON.parse(render('rdjson', report)).diagnostics

  test('counts columns in UTF-8 bytes, and mentions nobody', () => {
    const finding = findingOn('é(bad("支"))', 'bad("支")', { level: 'warn', reason: 'Ask @ops' })
    expect(toDiagnostics({ findings: [finding] })).toEqual([
      {
        message: 'Do not call directCharge: Ask `@ops`',
        severity: 'WARNING',
        code: { value: 'no-direct-charge' },
        location: {
          path: 'src/pay.ts',
          range: { start: { line: 1, column: 4 }, end: { line: 1, column: 14 } },
        },
      },
    ])
  })

  test('a comment starts where its suggestion does, and a long fix is not suggested', () => {
    const suggest = (lines) => charge({ suggestion: { line: 1, before: lines, after: 'b' } })
    const findings = [suggest('a\na\na\na\na'), suggest('a\n'.repeat(50))]
    const [near, far] = toDiagnostics({ findings })
    expect(near.suggestions).toEqual([
      { range: { start: { line: 1 }, end: { line: 5 } }, text: 'b' },
    ])
    expect(near.location.range.start.line).toBe(1)
    expect([far.suggestions, far.location.range.start.line]).toEqual([undefined, 5])
  })

  test('unchecked work is an error for each cause', () => {
    expect(toDiagnostics({ unchecked: [notJudged(), notJudged({ file: 'b.ts' })] })).toMatchObject([
      { severity: 'ERROR', message: expect.stringContaining('Not checked (1 rule on 2 files)') },
    ])
  })
})

describe('sarif', () => {
  function renderSarif(findings) {
    const said = []
    const text = render('sarif', { findings }, { onOmission: (it) => said.push(it) })
    const [{ results, invocations }] = JSON.parse(text).runs
    const notified = invocations[0].toolExecutionNotifications.map(({ message }) => message.text)
    expect(notified).toEqual(said)
    return { text, results, said }
  }

  test('past 25,000 results it keeps the errors, and says what it left out', () => {
    const { results, said } = renderSarif([
      ...Array(25_010).fill(missing({ level: 'warn' })),
      charge(),
    ])
    expect([results.length, results[0].level]).toEqual([25_000, 'error'])
    expect(said).toEqual([
      expect.stringContaining('11 are left out'),
      expect.stringContaining('5,000'),
    ])
  })

  test('stays under 10 MB when compressed', () => {
    const findings = Array.from({ length: 120 }, () =>
      missing({ reason: randomBytes(100_000).toString('base64') }),
    )
    const { text, results, said } = renderSarif(findings)
    expect(gzipSync(text).length).toBeLessThan(10_000_000)
    expect(results.length).toBeGreaterThan(80)
    expect(said).toEqual([expect.stringContaining(`${120 - results.length} are left out`)])
  })

  test('a result has 100 locations at most', () => {
    const related = Array.from({ length: 1200 }, (_, at) => ({ file: `${at}.ts` }))
    const [result] = renderSarif([charge({ related })]).results
    expect(result.relatedLocations).toHaveLength(99)
    expect(result.message.text).toMatch(/ and 1,101 more$/)
  })
})
