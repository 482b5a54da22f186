import { expect, test } from 'vitest'
import { found, rewritten } from './support.js'

const CODE = 'async function* f() { await api.get<A>(1); await api.get<B[]>(2).then(c); yield d }'

test.each([
  ['`api.get($...)`', ['api.get<A>(1)', 'api.get<B[]>(2)']],
  ['`await api.get($...)`', ['await api.get<A>(1)']],
  ['`await api.get<A>($_)`', ['await api.get<A>(1)']],
  ['call_expression() as $call where $call <: not within await_expression()', []],
  ['type_arguments()', ['<A>', '<B[]>']],
  ['yield_expression()', ['yield d']],
])('%s sees an awaited call with type arguments as it is meant', async (gritql, expected) => {
  expect(await found(gritql, CODE, 'a.ts')).toEqual(expected)
})

test('a call with type arguments is found after any prefix operator', async () => {
  const code = 'void f<A>(1); x = typeof f<B>(2); y = !f<C>(3)'
  expect(await found('`f($_)`', code, 'a.ts')).toEqual(['f<A>(1)', 'f<B>(2)', 'f<C>(3)'])
})

test.each([
  ['`$a > 0` => `isPositive($a)`', 'await count<A>(b) > 0', 'isPositive(await count<A>(b))'],
  ['`half($x)` => `$x / 2`', 'half(await count<A>(b) - 1)', '(await count<A>(b) - 1) / 2'],
  ['`await $x` => `wait($x)`', 'await get<A>(b) || c', 'wait(get<A>(b)) || c'],
])(
  '%s keeps the precedence of an awaited call with type arguments',
  async (gritql, code, fixed) => {
    expect(await rewritten(gritql, code, 'a.ts')).toBe(fixed)
  },
)
