import { describe, expect, test } from 'vitest'
import { selects } from './support.js'

const OWNERS = {
  'prefer-unknown-over-any': [
    'use(row as any)',
    'use(<any>row)',
    'use(rows as any[])',
    'use({ id: 1 } as any)',
    'use(JSON.parse(text) as any)',
    'use((row as any).cell)',
    'let rows: Array<any>',
  ],
  'no-double-assertion': [
    'use(row as unknown as Row)',
    'use(row as any as Row)',
    'use((row as any) as Row)',
    'use(<Row>(<unknown>row))',
    'use({ id: 1 } as unknown as Row)',
    'use(JSON.parse(text) as unknown as Row)',
  ],
  'prefer-satisfies': ['use({ id: 1 } as Row)', 'use(<Row>{})', 'use(({ id: 1 }) as Row)'],
  'validate-at-boundary': [
    'use(JSON.parse(text) as Row)',
    'use(<Row>await response.json())',
    'use(process.env.MODE as Mode)',
    'use(import.meta.env.MODE as Mode)',
    'use(form.get("photo") as File)',
    'use(localStorage.getItem("mode") as Mode)',
    'use(event.data as Row)',
    'const row: Row = event.data',
    'const row = await response.json<Row>()',
    'const row = await ky.get<Row>(url)',
    'const { row }: Body = ctx.request.body',
    'async function load(): Promise<Row> { const res = await axios(url); return res.data }',
    'function load() { const raw: unknown = YAML.parse(text); if (raw) return raw as Row }',
    'const { mode } = process.env; use(mode as Mode)',
  ],
  'no-unchecked-type-assertion': [
    'use(row as Row)',
    'use(<Row>row)',
    'use(row as never)',
    'use(rows.at(0) as Row)',
    'function a() { const row = schema.parse(req.body) }\nfunction b(row) { use(row as Row) }',
  ],
  'no rule': [
    'use([1, 2] as const)',
    'use(<const>{ id: 1 })',
    'use([] as Row[])',
    'use(JSON.parse(text) as unknown)',
    'use(schema.safeParse(await request.json()))',
    'type Result<F> = F extends (...args: any) => infer R ? R : never',
  ],
}

describe('an assertion or annotation goes to one rule at most', () => {
  const names = Object.keys(OWNERS).filter((name) => name !== 'no rule')
  const rows = Object.entries(OWNERS).flatMap(([owner, list]) => list.map((code) => [code, owner]))

  test.each(rows)('%s goes to %s', async (code, owner) => {
    const selecting = []
    for (const name of names) if (await selects(name, code)) selecting.push(name)
    expect(selecting).toEqual(names.filter((name) => name === owner))
  })
})

const FORMS = {
  'always-handle-promises': {
    sent: [
      'jobs.current',
      'jobs[0]',
      '(flush())',
      'flush()!',
      'flush() satisfies Promise<void>',
      'count++, flush()',
      '[flush(), close()]',
      'flush() || warn',
      'flush().catch(undefined)',
      'flush().finally(() => {})',
      'await files.map(upload)',
      'files.forEach(async (file) => { await upload(file) })',
      'const kept = files.filter(async (file) => exists(file))',
      'if (!this.hasAccess(user)) throw refusal',
      'expect(flush()).rejects.toThrow()',
      'git.push(remote)',
      'function f() { setOwner(user) }',
    ],
    spared: [
      'void flush()',
      'await flush()',
      'flush().catch(() => {})',
      'flush().then(show, (error) => show(error)).finally(stop)',
      'isLoud && console.log(1)',
      'rows.push(row)',
      'expect(rows).toEqual([])',
      'if (Array.isArray(rows)) count++',
      'function f() { const [owner, setOwner] = useState(); return () => { setOwner(1) } }',
    ],
  },
  'soc2-no-leak-user-data': {
    sent: [
      'log.info(`Hello ${guest.email}`)',
      'console.error(error, { visit })',
      'log(`${JSON.stringify(visit)}`)',
    ],
    spared: [
      'log.info(`Sent ${rows.length} to ${guest.id}`, error)',
      'toast.error(guest.email)',
      'log(`Built ${target}`)',
    ],
  },
  'prefer-loose-array-bounds-checks-in-loops': {
    sent: ['for (;;) { if (at === end) break }', 'while (at != end) at += 2'],
    spared: ['for (let at = 0; at < end; at++) { if (at === wanted) return }'],
  },
  'no-unchecked-type-assertion': {
    sent: ['use(row as Total)'],
    spared: ['use(event.target as HTMLInputElement)', 'use(key as keyof Row)', 'use(row as T)'],
  },
  'semantic-variable-names': {
    sent: ['const d = price * rate', 'const list2 = []', 'const myData = load()'],
    spared: ['const data = load()', 'const db = open()', 'for (let a = 0; a < 3; a++);'],
  },
  'prefer-types-always-valid-states': {
    sent: ['type Job = { isLoading: boolean; error?: Error; rows?: Row[] }'],
    spared: [
      'type Job = { isLoading: boolean; error?: Error }',
      'interface ListProps { isOpen: boolean; error?: Error; rows?: Row[] }',
    ],
  },
  'prefer-unions-of-interfaces': {
    sent: [
      'type A = { url?: string; readonly kind: Kind }',
      'interface A { kind: string; url?: string }',
      'interface A { via: (typeof WAYS)[number]; url: string | null }',
      'interface A { via:\n | "a"\n | "b"\n url?: string }',
    ],
    spared: ['type A = { kind: "a"; url?: string }', 'type A = { kind: "a" | "b"; url: string }'],
  },
  'group-related-optionals': {
    sent: ['type A = { a: null | string; n: 1; b?: string }', 'type A = { a: Maybe<B>; b?: B }'],
    spared: ['type A = { a?: string; b: (c?: string) => void }'],
  },
  'exhaustive-switch': {
    sent: ['switch (a) { case 1: default: throw new Error("unreachable") }'],
    spared: [
      'switch (a) { case 1: default: { const rest: never = a } }',
      'switch (a) { case 1: default: throw new UnreachableCaseError(a) }',
      'switch (true) { case a > 1: }',
    ],
  },
  'honest-type-guards': {
    sent: [
      'const isA = function (a): a is A { return true }',
      'rows.filter((a): a is A => true)',
      'class B { isA(): this is A { return true } }',
      'function check(a): asserts a {}',
    ],
    spared: ['declare function isA(a): a is A', 'function isA(a): boolean { return true }'],
  },
  'prefer-satisfies': {
    sent: [
      'const a: Readonly<Record<string, B>> = { b }',
      'class A { b: Record<string, B> = { b } }',
    ],
    spared: [
      'const a: Record<Key, B> = { b }',
      'const a: Record<string, B> = {}',
      'class A { b: Record<string, B> = { b }; c(key) { return this.b[key] } }',
    ],
  },
  'prefer-as-const': {
    sent: [
      'const a = [{ id: "b" }]; type A = typeof a[number]["id"]',
      'const useA = () => [a, setA]',
    ],
    spared: ['const A = Object.freeze({ b: 1, c: 2 })', 'const useA = (): Pair => [a, setA]'],
  },
  'prefer-options-object': {
    sent: [
      'const f = useCallback((a, b, c, d) => {}, [])',
      'class A { constructor(a, b, isNew) {} }',
      'interface A { f(a: boolean, b?: boolean): void }',
    ],
    spared: ['function f(a, b, c) {}', 'function f(each: (a, b, c, d) => void) {}'],
  },
  'name-complex-types': {
    sent: ['let a: { b: 1 } | null | { c: 1 }', 'use(a as { b: { c: 1 } })'],
    spared: ['type A = { b: { c: 1 } }', 'let a: { b: 1 } | null'],
  },
  'brand-ids': {
    sent: [
      'function f(id: string, team_id?: string) {}',
      'type F = (aId: number, bIds: number[]) => 1',
    ],
    spared: ['function f(id: string, valid: string) {}'],
  },
  'purposeful-generics': {
    sent: [
      'const f = async function <T>(): Promise<T> {}',
      'type F = <T>(a: T) => void',
      'type A<T> = string',
      'class A<T> {}',
    ],
    spared: ['function f<T>(a: T): T {}', 'function f<T>(a: T, b: T) {}', 'class A<T> { b?: T }'],
  },
  'prefer-readonly-inputs': {
    sent: [
      'function f({ rows }: A) { return rows.sort() }',
      'function f(a: A) { delete a.b }',
      'function f(a: A) { return Object.assign(a, b) }',
      'function f(rows: Row[]) { for (const row of rows) row.n++ }',
      'function f(rows?: Row[]) {}\nexport { f }',
      'export default function (rows: Row[]) {}',
      'export default (rows: Row[]) => rows.length',
    ],
    spared: ['export function f(rows: ReadonlyArray<Row>) {}', 'function f(a: number) { a += 1 }'],
  },
  'trust-inference': {
    sent: ['class A { b: string = "" }', 'rows.forEach(function (row: Row) {})'],
    spared: ['let a: string', 'const a: A = { b }', 'function f(a: number = 1): number {}'],
  },
  'typed-errors': {
    sent: [
      'Promise.reject("late")',
      'const failure = { code: 1 }; throw failure',
      'try {} catch (e) { throw e.message }',
      'if (/late/.test(err.message)) retry()',
      'if (err.message?.toLowerCase().includes("late")) retry()',
      'if (String(error).includes("late")) retry()',
      'if ((error as Error).message === "late") retry()',
      'try {} catch (e) { use(e.response.status) }',
      'new Promise((accept, refuse) => refuse(404))',
      'new Promise(function (resolve, reject) { reject() })',
      'job?.reject("stopped", job)',
      'class HttpError {}\nthrow new HttpError()',
      'throw new Outcome(500)',
      'try {} catch (trouble) { if (trouble.message !== "late") stop() }',
      'run().catch(({ message }) => message.startsWith("late"))',
    ],
    spared: [
      'throw new RangeError("late")',
      'try {} catch (e) { log(e.message); throw e }',
      'run().catch((e) => { throw e })',
      'new Promise((accept, refuse) => accept(404))',
      'class HttpError extends Error {}\nthrow new HttpError()',
      'if (commit.message.includes("wip")) skip()',
    ],
  },
}

describe.each(Object.entries(FORMS))('the pattern of %s', (name, { sent, spared }) => {
  test.each(sent)('selects %s', async (code) => {
    expect(await selects(name, code)).toBe(true)
  })

  test.each(spared)('spares %s', async (code) => {
    expect(await selects(name, code)).toBe(false)
  })
})
