import { expect, it } from 'vitest'
import { TextPattern } from '../../src/gritql/parser/text-pattern.js'

const whole = (source) => new TextPattern(source, { whole: true, line: 1, indices: false })

it.each([
  ['(?i)todo[a-c]', 'ToDoB', 'todod'],
  ['a(?i)b', 'aB', 'AB'],
  ['(?i:a)b', 'Ab', 'AB'],
  ['((?i)a)b', 'Ab', 'AB'],
  ['(?i)a(?-i)b', 'Ab', 'AB'],
  ['(?i)[^é]', 'a', 'É'],
  ['(?i)\\d\\S', '1a', '1 '],
  ['a.b', 'a😀b', 'a\nb'],
  ['(?s)a.b', 'a\nb', 'ab'],
  ['(?ms).*^b$.*', 'a\nb\nc', 'ab\nc'],
  ['(?x) a b # why\n c', 'abc', 'a b c'],
  ['\\A(?P<x>a)\\z', 'a', 'aa'],
  ['[[:upper:]_]+', 'A_B', 'a'],
  ['\\w+', 'größe', 'a-b'],
  ['.*\\bé.*', 'un été', 'café'],
  ['.\\Bé', 'fé', ' é'],
  ['[\\w-]+', 'é-a', 'é a'],
  ['\\pL\\p{Lu}\\p{Han}', 'aB漢', 'abc'],
  ['\\x{1F600}\\x41', '😀A', 'A'],
  ['\\"\\-\\/[\\#\\]]}', '"-/]}', '"-/a}'],
  ['[]a]{2}', ']a', 'a'],
  ['(?i)a(?!b).', 'AC', 'AB'],
])('%j matches %j but not %j', (source, hit, miss) => {
  const regex = whole(source)
  expect([regex.exec(hit)?.[0], regex.exec(miss)]).toEqual([hit, null])
})

it.each([
  '(a+)+',
  '(?:a|a)*',
  '(a*b?){2,}',
  'a?'.repeat(40),
  '(?:a?){40}',
  '.*'.repeat(8),
  '(?=(a+)+b).*',
])('%s is known to be risky on a short text', (source) => {
  expect(whole(source).estimateRisk('a'.repeat(40))).toBeGreaterThan(1e9)
})

it.each(['get|set', '(?i)use[A-Z]\\w*', '[(+*]+\\)+', '.*\\.(?:a|b)(?:Sync)?'])(
  '%s is known to be safe on a short text',
  (source) => {
    expect(whole(source).estimateRisk('a'.repeat(40))).toBeLessThan(1e4)
  },
)
