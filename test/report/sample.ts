import path from 'node:path'
import { NO_USAGE } from '../../src/model/model.js'
import { formatReport } from '../../src/report/format.js'
import { Lines } from '../../src/text/lines.js'

export const ROOT = path.resolve('/repo/app')

export const PAY = `export function pay(total) {
  if (!total) return

  const fee = total % 9
  return directCharge(total + fee)
}
`

/** A finding on `quote`, the first that starts at or after `from`. */
export function findingOn(text, quote, more = {}, from = 0) {
  const lines = new Lines(text)
  const offset = text.indexOf(quote, from)
  const { line, column } = lines.toPosition(offset)
  const end = lines.toPosition(offset + quote.length)
  const firstLine = Math.max(1, line - 1)
  const frame = { firstLine, lines: text.split('\n').slice(firstLine - 1, end.line) }
  const location = { line, column, endLine: end.line, endColumn: end.column, frame }
  return { ...missing({ file: 'src/pay.ts' }), location, ...more }
}

/** A finding with no line. */
export const missing = (more = {}) => ({
  rule: 'no-direct-charge',
  level: 'error',
  message: 'Do not call directCharge',
  reason: 'A retry of this call would take the money twice.',
  file: '.',
  ...more,
})

export const charge = (more = {}) => findingOn(PAY, 'directCharge(total + fee)', more)

export const notJudged = (more = {}) => ({
  file: 'src/cart.ts',
  rule: 'no-direct-charge',
  cause: 'endpoint',
  message: 'The key was refused. Set OPENAI_API_KEY.',
  ...more,
})

export const offline = (more = {}) =>
  notJudged({ cause: 'offline', message: 'The run is offline.', ...more })

const RULE = {
  name: 'no-direct-charge',
  title: 'Do not call directCharge',
  description: 'Charge through the billing client.\n\nIt records a receipt.',
  negativeExamples: [{ code: 'directCharge(1)', language: 'ts' }],
  positiveExamples: [{ code: 'billing.charge(1)' }],
  tags: ['billing', 'billing'],
  resources: ['the wiki', 'https://example.com/billing#receipts'],
  scope: 'file',
  level: 'error',
}

export const reportOf = ({ stats = {}, ...more } = {}) => ({
  root: ROOT,
  files: ['src/cart.ts', 'src/pay.ts'],
  rules: [RULE],
  findings: [],
  unchecked: [],
  leftOut: [],
  skipped: [],
  warnings: [],
  ...more,
  stats: {
    usage: NO_USAGE,
    usageByRule: {},
    excerpts: 0,
    cachedExcerpts: 0,
    droppedQuotes: 0,
    baselined: 0,
    projectReads: [],
    milliseconds: 1400,
    ...stats,
  },
})

export const render = (format, report, options = {}) =>
  formatReport(reportOf(report), format, { cwd: ROOT, color: false, version: '2.0.0', ...options })

/** A report with `text` in every place that a file, a rule or a model can fill. */
export const filledWith = (text) => ({
  files: [text],
  rules: [{ ...RULE, title: text, description: text, tags: [text], resources: [text] }],
  findings: [
    findingOn(`${text}\nbefore ${text} after`, `before ${text}`, {
      file: text,
      message: text,
      reason: `${text} ${text}`,
      notFixed: text,
      related: [{ file: text, line: 1 }],
    }),
    missing({ file: text, rule: text, level: 'warn', reason: text }),
  ],
  unchecked: [notJudged({ file: text, rule: text, message: text })],
  leftOut: [offline({ file: text, rule: text, message: text })],
  skipped: [{ file: text, reason: 'binary' }],
  warnings: [text],
  stats: { projectReads: [{ rule: text, folder: '.', filesRead: 1, files: 2 }] },
})
