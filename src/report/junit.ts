import type { Finding, Unchecked } from '../engine/finding.js'
import type { LintReport } from '../engine/result.js'
import { makePrintable } from '../text/printable.js'
import { formatFrame } from './frame.js'
import { formatPlace } from './places.js'
import { LEVEL_NAMES, describeUnchecked, listNotes, describeFinding } from './wording.js'

interface TestCase {
  file: string
  name: string
  /** The element inside a case that did not pass. */
  outcome: string
}

type Attributes = Record<string, string | number>

/** One suite: a case for each finding, each piece of work not done, and each clean file. */
export function formatJunit(report: LintReport): string {
  const { findings, unchecked, leftOut } = report
  const others = [
    ...unchecked.map(toErrorCase),
    ...findings.map(toFailedCase),
    ...leftOut.map(toSkippedCase),
  ]
  const flagged = new Set(others.map(({ file }) => file))
  const clean = report.files.filter((file) => !flagged.has(file))
  const cases = [...others, ...clean.map((file) => ({ file, name: file, outcome: '' }))]
  // Jenkins fails a build whose report holds no case.
  if (cases.length === 0) cases.push({ file: '.', name: 'No files to lint', outcome: '' })

  // GitLab shows only one of the cases that share a name.
  const copies = new Map<string, number>()
  const rows = cases.map(({ file, name, outcome }) => {
    const copy = (copies.get(name) ?? 0) + 1
    copies.set(name, copy)
    const attributes = { classname: file, name: copy > 1 ? `${name} (${copy})` : name, file }
    return `    ${formatElement('testcase', attributes, outcome && `\n      ${outcome}\n    `)}\n`
  })
  const totals = {
    name: 'gptlint',
    tests: cases.length,
    failures: findings.length,
    errors: unchecked.length,
    time: (report.stats.milliseconds / 1000).toFixed(3),
  }
  const suite = formatElement(
    'testsuite',
    { ...totals, skipped: leftOut.length },
    `\n${rows.join('')}  `,
  )
  const suites = formatElement('testsuites', totals, `\n  ${suite}\n`)
  return `<?xml version="1.0" encoding="UTF-8"?>\n${suites}\n`
}

function toFailedCase(finding: Finding): TestCase {
  const { file, location, rule, level } = finding
  const place = formatPlace(file, location?.line, location?.column)
  const message = describeFinding(finding)
  const lines = [`${place}  ${message}`, ...(location ? formatFrame(location) : [])]
  const text = escapeXml([...lines, ...listNotes(finding)].join('\n'))
  const outcome = formatElement('failure', { type: LEVEL_NAMES[level], message }, text)
  return { file, name: `${place} ${rule}`, outcome }
}

function toErrorCase(work: Unchecked): TestCase {
  const { file, rule, cause } = work
  const message = describeUnchecked(work)
  const outcome = formatElement('error', { type: cause, message }, escapeXml(message))
  return { file, name: `${file} ${rule}`, outcome }
}

function toSkippedCase({ file, rule, message }: Unchecked): TestCase {
  return { file, name: `${file} ${rule}`, outcome: formatElement('skipped', { message }, '') }
}

function formatElement(name: string, attributes: Attributes, content: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escapeXml(String(value)).replaceAll('\n', '&#10;')}"`,
  )
  return `<${name}${pairs.join('')}${content ? `>${content}</${name}>` : '/>'}`
}

/** XML 1.0 has no way to write a control character, half a surrogate pair, U+FFFE or U+FFFF. */
function escapeXml(text: string): string {
  return makePrintable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;')
}
