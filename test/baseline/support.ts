import { applyBaseline } from '../../src/baseline/baseline.js'
import { readBaseline } from '../../src/baseline/file.js'
import { Document } from '../../src/engine/document.js'
import { project } from '../support/project.js'

export const NAME = 'gptlint-baseline.json'
const RULE = { name: 'no-direct-charge', title: 'Do not call directCharge', usesModel: true }
export const CODE_RULE = { name: 'sound-config', title: 'Keep it sound', usesModel: false }

export const PAY = `export function pay(total) {
  if (!total) return

  const fee = total % 9
  return directCharge(total + fee)
}
`

const texts = new WeakMap()

/** A finding with no line. */
export const missing = (more = {}) => ({
  rule: RULE.name,
  level: 'error',
  message: RULE.title,
  file: '.',
  ...more,
})

/** A finding on `quote`, the first that starts at or after `from`. */
export function findingOn(text, quote, more = {}, from = 0) {
  const start = text.indexOf(quote, from)
  const location = new Document({ path: '', text }).locate({ start, end: start + quote.length })
  const finding = { ...missing({ file: 'src/pay.ts' }), location, ...more }
  texts.set(finding, text)
  return finding
}

export const charge = (more = {}) => findingOn(PAY, 'directCharge(total + fee)', more)

/** A finding on each `bad(…)` in the text. */
export const badIn = (text, more = {}) =>
  [...text.matchAll(/bad\([^)]*\)/g)].map((match) => findingOn(text, match[0], more, match.index))

export const linesOf = ({ findings }) => findings.map(({ location }) => location?.line)

export function baseline(content) {
  const folder = project(content === undefined ? {} : { [NAME]: content })
  const apply = async (findings, { file = folder.at(NAME), ...options } = {}) =>
    applyBaseline(
      { root: folder.root, findings, warnings: [], stats: {} },
      {
        files: [await readBaseline(folder.root, file)],
        update: false,
        isWhole: true,
        isFullyChecked: () => true,
        describeRule: (_, name) => [RULE, CODE_RULE].find((it) => it.name === name),
        exists: () => true,
        readText: async (path) => texts.get(findings.findLast((it) => it.file === path)),
        readVanished: async () => [],
        ...options,
      },
    )
  return {
    ...folder,
    apply,
    update: (findings, options) => apply(findings, { update: true, ...options }),
    entries: () =>
      JSON.parse(folder.read(NAME)).entries.map(
        ({ file, code, count }) => `${file} ${code} ${count}`,
      ),
  }
}

export async function knowing(findings) {
  const self = baseline()
  await self.update(findings)
  return self
}

/** The options of a run in which only these lines of src/pay.ts changed. */
export const changing = (...lines) => ({
  isWhole: false,
  isFullyChecked: () => false,
  changes: new Map([['src/pay.ts', lines.map((line) => ({ first: line, last: line }))]]),
})
