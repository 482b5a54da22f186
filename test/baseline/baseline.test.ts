import fs from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { GptlintError } from '../../src/text/problem.js'
import {
  badIn,
  baseline,
  changing,
  charge,
  findingOn,
  knowing,
  linesOf,
  missing,
  NAME,
  PAY,
} from './support.js'

// Every later release must open this file. Never edit it: add a sample for a new version.
const VERSION_1 = fs.readFileSync(new URL('version-1.json.txt', import.meta.url), 'utf8')

describe('matching', () => {
  test('with no baseline, every finding stays and nothing is written', async () => {
    const { apply, exists } = baseline()
    expect((await apply([charge()])).findings).toEqual([charge()])
    expect(exists(NAME)).toBe(false)
  })

  test('a finding stays known when it moves, is indented anew, reworded or requoted', async () => {
    const { apply } = await knowing([charge()])
    const moved = `// new\n\n${PAY.replaceAll('  ', '\t\t')}`
    const report = await apply([
      findingOn(moved, 'total + fee', { reason: 'Other.', level: 'warn' }),
    ])
    expect(report).toMatchObject({ findings: [], warnings: [], stats: { baselined: 1 } })
  })

  test('a line stays known when it is quoted in two parts, or from a line above', async () => {
    const { apply } = await knowing([charge()])
    const parts = [findingOn(PAY, 'directCharge'), findingOn(PAY, 'total + fee')]
    expect(await apply(parts)).toMatchObject({ findings: [], warnings: [] })
    const longer = findingOn(PAY, 'total % 9\n  return directCharge')
    expect(await apply([longer])).toMatchObject({ findings: [], warnings: [] })
  })

  test('a longer quote does not use an entry that its own line has taken', async () => {
    const { apply } = await knowing(badIn('bad()'))
    const text = 'wrap(\nbad()\n)\nbad()'
    const findings = [findingOn(text, 'wrap(\nbad()'), badIn(text)[1]]
    expect(linesOf(await apply(findings))).toEqual([1])
  })

  test('another rule, another file or other code is new', async () => {
    const { apply } = await knowing(badIn('bad(a)'))
    const findings = [
      ...badIn('bad(a)', { rule: 'other' }),
      ...badIn('bad(a)', { file: 'other.ts' }),
      ...badIn('bad(b)'),
    ]
    expect((await apply(findings)).findings).toEqual(findings)
  })

  test('copies beyond the count are new, and they are the last in the file', async () => {
    const { apply } = await knowing(badIn('bad()\nbad()'))
    expect(linesOf(await apply(badIn('bad()\nok\nbad()\nbad()\nbad()')))).toEqual([4, 5])
  })

  test('long lines that differ only at their ends are told apart', async () => {
    const start = 'x'.repeat(100_000)
    const { apply, read } = await knowing(badIn(`${start} bad(a)`))
    expect(linesOf(await apply(badIn(`${start} bad(b)\n${start} bad(a)`)))).toEqual([1])
    expect(read(NAME).length).toBeLessThan(400)
  })

  test('findings with no line are known by rule, file and number alone', async () => {
    const { apply } = await knowing([missing()])
    const reworded = missing({ reason: 'Other.' })
    expect((await apply([reworded])).findings).toEqual([])
    expect((await apply([reworded, missing()])).findings).toHaveLength(1)
    expect((await apply([findingOn('', '', { file: '.' })])).findings).toHaveLength(1)
  })

  test('names that objects inherit are names like any other', async () => {
    const odd = (name) => findingOn(name, name, { file: name, rule: name })
    const { apply } = await knowing([odd('__proto__')])
    const report = await apply([odd('__proto__'), odd('constructor')])
    expect(report.findings).toEqual([odd('constructor')])
  })

  test('whatever an update records, the next run knows', async () => {
    const self = baseline()
    const text = fc.string({
      unit: fc.constantFrom(...'a \t\n"\\\0\u2028\ud800🎉', 'y'.repeat(99)),
    })
    const property = fc.asyncProperty(text, text, async (before, after) => {
      const findings = badIn(`${before}bad()${after}bad()`, { file: `${after}.ts` })
      await self.update(findings)
      expect(await self.apply(findings)).toMatchObject({ findings: [], warnings: [] })
    })
    await fc.assert(property, { seed: 3, numRuns: 50 })
  })
})

describe('a run on changed lines', () => {
  test('a second copy is new although the first is not reported', async () => {
    const { apply, update, entries } = await knowing(badIn('bad()'))
    const text = '  bad()\nbad()'
    const added = badIn(text).slice(0, 1)
    expect(linesOf(await apply(added, changing(1)))).toEqual([1])
    await update(added, changing(1))
    expect(entries()).toEqual(['src/pay.ts bad() 2'])
  })

  test('a copy that was only indented anew is known', async () => {
    const { apply } = await knowing(badIn('bad()\nbad()'))
    const text = 'bad()\n  bad()'
    expect(linesOf(await apply(badIn(text).slice(1), changing(2)))).toEqual([])
  })

  test('unchanged statements that only start alike do not use up the count', async () => {
    const { apply } = await knowing(badIn('bad(\n  a\n)'))
    const text = 'bad(\n  fine\n)\n  bad(\n    a\n  )'
    expect(linesOf(await apply(badIn(text).slice(1), changing(4, 5, 6)))).toEqual([])
  })
})

describe('stale entries', () => {
  const old = [...badIn('bad()\nbad()', { file: 'a.ts' }), ...badIn('bad()', { file: 'b.ts' })]
  const unchecked = { isFullyChecked: () => false }

  test('they are reported, and only an update drops them', async () => {
    const { apply, update, entries } = await knowing(old)
    expect((await apply(old.slice(0, 1))).warnings).toEqual([
      expect.stringMatching(/2 stale entries.*no-direct-charge in a\.ts.*--update-baseline/),
    ])
    expect(entries()).toEqual(['a.ts bad() 2', 'b.ts bad() 1'])
    expect(await update(old.slice(0, 1))).toMatchObject({ findings: [], warnings: [] })
    expect(entries()).toEqual(['a.ts bad() 1'])
  })

  test('what was not fully checked is not stale, and keeps the larger count', async () => {
    const { apply, update, entries } = await knowing(old)
    expect((await apply([], unchecked)).warnings).toEqual([])
    await update([old[0], ...badIn('bad()\nbad()\nbad(c)', { file: 'b.ts' })], unchecked)
    expect(entries()).toEqual(['a.ts bad() 2', 'b.ts bad() 2', 'b.ts bad(c) 1'])
  })

  test("a deleted file's entries go, but not in a narrowed run", async () => {
    const { update, entries } = await knowing(old)
    const deleted = { ...unchecked, exists: (file) => file !== 'a.ts' }
    await update([], { ...deleted, isWhole: false })
    expect(entries()).toHaveLength(2)
    await update([], deleted)
    expect(entries()).toEqual(['b.ts bad() 1'])
  })
})

describe('the file', () => {
  const long = `  directCharge(${'1,  '.repeat(100)})`
  const recorded = [
    charge(),
    findingOn(PAY + PAY, 'directCharge', {}, PAY.length),
    findingOn(long, 'directCharge', { file: 'src/long.ts' }),
    findingOn(`\tlog("a\\tb",\u00a0'支付') `, 'log', {
      file: 'café/支付 1.ts',
      rule: '@shop/no-log',
    }),
    missing({ rule: 'has-tests' }),
  ]
  const crlf = VERSION_1.replaceAll('\n', '\r\n')

  test('it is sorted, with one entry a line', async () => {
    expect((await knowing(recorded)).read(NAME)).toBe(VERSION_1)
    expect((await knowing([])).read(NAME)).toBe('{\n  "version": 1,\n  "entries": []\n}\n')
  })

  test.each([
    ['as written', VERSION_1],
    ['with a BOM and CRLF', `\ufeff${crlf}`],
    ['in UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
    ['laid out by a formatter', JSON.stringify(JSON.parse(VERSION_1), undefined, 4)],
  ])('version 1 opens %s, and an update with no change leaves it alone', async (_, content) => {
    const { apply, update, at } = baseline(content)
    expect(await apply(recorded)).toMatchObject({ findings: [], warnings: [] })
    await update(recorded)
    expect(fs.readFileSync(at(NAME))).toEqual(Buffer.from(content))
  })

  test('an entry that a merge repeats allows the larger count, not the sum', async () => {
    const entry = (count) => ({
      file: 'src/pay.ts',
      rule: 'no-direct-charge',
      code: 'bad()',
      count,
    })
    const { apply } = baseline(JSON.stringify({ version: 1, entries: [entry(2), entry(1)] }))
    expect(linesOf(await apply(badIn('bad()\nbad()\nbad()')))).toEqual([3])
  })

  test.each([
    [VERSION_1.replace('    {', '<<<<<<< HEAD\n    {'), /json:4 {2}.*merge conflict/],
    [VERSION_1.replace('1 },', '1 }'), /json:5 {2}.*not valid JSON/],
    [VERSION_1.slice(0, 90), /not valid JSON.*restore it/],
    ['', /not valid JSON/],
    ['\0\x01\x02\x03\x04', /not valid JSON/],
    ['{ "version": 3, "files": {} }', /version 3.*Upgrade gptlint/],
    ['{ "name": "app", "version": "1.0.0" }', /not a gptlint baseline/],
    ['null', /not a gptlint baseline/],
    [VERSION_1.replace('"count": 2', '"count": -1'), /damaged \(entries\[3\]\.count/],
    [VERSION_1.replace('"count": 2', '"count": 2, "why": "x"'), /damaged.*"why"/],
  ])('a damaged file is an error, and is never overwritten (%#)', async (content, message) => {
    const { apply, update, read } = baseline(content)
    await expect(apply([])).rejects.toThrow(GptlintError)
    await expect(update([charge()])).rejects.toThrow(message)
    expect(read(NAME)).toBe(content)
  })

  test('a missing folder is made, and a path that is a folder is an error', async () => {
    const { update, at, exists } = baseline()
    await update([charge()], { file: at('ci/known.json') })
    expect(exists('ci/known.json')).toBe(true)
    await expect(update([], { file: at('ci') })).rejects.toThrow(
      /^ci {2}The baseline cannot be read/,
    )
  })
})
