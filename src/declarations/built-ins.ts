// The standard libraries are never shown, but first-party values pass through their containers.
import type { ContainerKind } from './facts.js'
import {
  awaitValue,
  callValue,
  createValue,
  findNothing,
  mapShapes,
  NOTHING,
  type LazyValue,
  type TypeValue,
} from './values.js'

function indexWords<Key extends string>(rows: [Key, string][]): Map<string, Key> {
  return new Map(rows.flatMap(([key, words]) => words.split(/\s+/).map((word) => [word, key])))
}

/** `same` has the members of its first argument. Rust's `Result` is unwrapped as a promise is. */
const GENERIC_TYPES = indexWords([
  [
    'list',
    `Array ReadonlyArray Set ReadonlySet Iterable IterableIterator AsyncIterable Generator
    AsyncGenerator AsyncIterableIterator list List set frozenset Sequence Iterator AsyncIterator
    Vec VecDeque HashSet ArrayList Collection MutableList IEnumerable IList IReadOnlyList`,
  ],
  ['map', 'Map ReadonlyMap WeakMap dict Dict Mapping HashMap BTreeMap MutableMap Dictionary'],
  ['record', 'Record'],
  ['promise', 'Promise PromiseLike Awaitable Task ValueTask Result Option'],
  ['same', 'Readonly Partial Required NonNullable Pick Omit Final ClassVar Annotated Box Rc Arc'],

  ['awaited', 'Awaited'],
  ['result', 'ReturnType'],
])

export async function applyBuiltInType(
  name: string,
  args: readonly LazyValue[],
): Promise<TypeValue> {
  const [first = findNothing, second = findNothing] = args
  const kind = GENERIC_TYPES.get(name)
  switch (kind) {
    case undefined:
      return NOTHING
    case 'list':
    case 'promise':
      return createValue({ kind, item: first })
    case 'map':
    case 'record':
      return createValue({ kind, item: second })
    case 'same':
      return first()

    case 'awaited':
      return awaitValue(await first())
    case 'result':
      return callValue(await first(), [])
  }
}

/** What a method returns. A callback's first parameter is an item in each of them. */
const METHODS = {
  list: indexWords([
    ['item', 'at find findLast pop shift get first last'],
    ['list', 'filter slice concat sort toSorted reverse toReversed splice values iter iter_mut'],
    ['other', 'forEach map flatMap some every findIndex findLastIndex'],
  ]),
  map: indexWords([
    ['item', 'get'],
    ['list', 'values'],
    ['other', 'forEach'],
  ]),
  promise: indexWords([
    ['item', 'unwrap expect'],
    ['other', 'then'],
  ]),
}

export function findBuiltInMember(
  kind: ContainerKind,
  item: LazyValue,
  name: string,
): Promise<TypeValue> {
  if (kind === 'record') return item()
  const result = METHODS[kind].get(name.replace('()', ''))
  if (!result) return findNothing()
  const createCallable = (findResult: LazyValue, findFirst: LazyValue): Promise<TypeValue> => {
    const findParameter = (index: number): Promise<TypeValue> =>
      index ? findNothing() : findFirst()
    return Promise.resolve(createValue({ kind: 'callable', findResult, findParameter }))
  }
  const findList: LazyValue = () => Promise.resolve(createValue({ kind: 'list', item }))
  const findResult = { item, list: findList, other: findNothing }[result]
  return createCallable(findResult, () => createCallable(findNothing, item))
}

/** What a loop over a value yields. A map yields keys or pairs, which are not followed. */
export function findElement(value: TypeValue): Promise<TypeValue> {
  return mapShapes(value, (shape) => (shape.kind === 'list' ? shape.item() : NOTHING))
}
