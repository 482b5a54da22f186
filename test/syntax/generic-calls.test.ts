import { expect, test } from 'vitest'
import { parseFile } from './support.js'

/** The code with brackets around each operation. */
function bracket(node) {
  if (node.children.length === 0) return node.text
  const text = node.children.map(bracket).join('')
  return /^(?:await|unary|binary)_/.test(node.kind) ? `[${text}]` : text
}

test.each([
  ['await f<T>(x) === null', '[[awaitf<T>(x)]===null]'],
  ['a ?? await f<T>(x)', '[a??[awaitf<T>(x)]]'],
  ['!await f<T>(x).g<U[]>(y)', '[![awaitf<T>(x).g<U[]>(y)]]'],
  ['void f<T>(x)', '[voidf<T>(x)]'],
  ['a + f<\n  T\n>(x)', '[a+f<T>(x)]'],
])('%j is read as %s', async (text, expected) => {
  expect(bracket((await parseFile('a.ts', text)).root)).toBe(expected)
})

test('the type arguments of an awaited call are nodes like any other', async () => {
  const tree = await parseFile('a.ts', 'let a: A\nawait f<B /* c */>(x)\nlet d: D')
  const [call] = tree.findByKind('call_expression')
  const types = tree.findByKind('type_identifier')
  expect(types.map(({ text }) => text)).toEqual(['A', 'B', 'D'])
  expect(types[1].parent).toBe(call.field('type_arguments'))
  expect(types[1].parent.parent).toBe(call)
  expect(tree.comments.map(({ text }) => text)).toEqual(['/* c */'])
})
