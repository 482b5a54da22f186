import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { extractAnswer } from '../../src/model/answers/extract.js'
import { readReply } from '../../src/model/http/reply.js'
import { SHAPE } from './harness.js'

const read = (text) => extractAnswer(text, SHAPE)
const EMPTY = '{"findings":[]}'
const RUNS = { seed: 4, numRuns: 300 }

const WRAPPERS = [
  (json) => json,
  (json) => `\`\`\`json\n${json}\n\`\`\``,
  (json) => `Here is the result: ${json} I hope that helps {you}.`,
  (json) => `The answer is ${json}.`,
  (json) => `<think>Perhaps ${EMPTY}, or {"findings</think>${json}`,
  (json) => `It could be\n${EMPTY}\nor {"findings": [\n</think>\n\n${json}`,
  (json) => `[THINK]${EMPTY}[/THINK]${json}`,
  (json) => `The shape is {"findings":[...]}, and the code has {"a":1}.\n${json}`,
  (json) => `Shape:\n{"findings":[{"quote":"…","reason":"…"}]}\nAnswer:\n${json}`,
]

const nasty = fc.oneof(
  fc.string(),
  fc.constantFrom('</think>', '<think>', '```', '}', '\\"', EMPTY),
)

describe('an answer', () => {
  it('is found in thoughts, fences and prose, whatever its strings hold', () => {
    fc.assert(
      fc.property(
        fc.array(nasty),
        fc.constantFrom(...WRAPPERS),
        fc.nat(2),
        (findings, wrap, indent) => {
          expect(read(wrap(JSON.stringify({ findings }, null, indent)))).toEqual(findings)
        },
      ),
      RUNS,
    )
  })

  it('is never found in a part of one', () => {
    const before = fc.constantFrom(
      '',
      '```json\n',
      `<think>${EMPTY}</think>`,
      `Like this:\n${EMPTY}\nSo:\n`,
    )
    fc.assert(
      fc.property(
        fc.array(fc.oneof(nasty, fc.constant({ findings: [] }))),
        before,
        fc.nat(),
        (findings, start, cut) => {
          const json = JSON.stringify({ findings })
          expect(read(start + json.slice(0, 1 + (cut % (json.length - 1))))).toBeUndefined()
        },
      ),
      RUNS,
    )
  })

  it('is not displaced by an empty example beside it', () => {
    expect(read(`${EMPTY}\n{"findings":["a"]}\n${EMPTY}`)).toEqual(['a'])
  })

  it.each([
    `<think>I could say\n${EMPTY}`,
    `<think>${EMPTY}</think>`,
    `${EMPTY}\n</think>`,
    `Well. <think>\n${EMPTY}`,
    `If all is well I should say ${EMPTY} but let me look at line 3`,
    '{"error":"overloaded","findings":[]}',
    `{"error":{"example":${EMPTY}}}`,
    `{"result":${EMPTY}, oops}`,
    `{"findings":["a",]}\nOr else:\n${EMPTY}`,
    '{"findings":["a"]}\n{"findings":["b"]}',
    'Shape:\n{"findings":[{"quote":"…","reason":"…"}]}',
    `${EMPTY}\nCorrection: {findings: [{quote: 'a'}]}`,
    'null',
  ])('is not found in %s', (text) => {
    expect(read(text)).toBeUndefined()
  })

  it.each(['{"', '{ ', '<think>', '{"a":', '[', '{"a"} ', '\\'])(
    'is not found in megabytes of %s',
    (piece) => {
      expect(read(`So ${piece.repeat(500_000)}`)).toBeUndefined()
    },
  )
})

it('reads any JSON as a reply without throwing', () => {
  const part = fc.jsonValue({ maxDepth: 2 })
  const body = fc.oneof(
    part,
    fc.record(
      { error: part, choices: fc.array(fc.record({ message: part })), usage: part },
      { requiredKeys: [] },
    ),
  )
  fc.assert(
    fc.property(body, fc.constantFrom(200, 400), (json, status) => {
      const { content } = readReply({ status, headers: new Headers(), text: JSON.stringify(json) })
      expect(content.kind).toMatch(status === 200 ? /completion|error/ : /error/)
    }),
    RUNS,
  )
})
