// Baselines and code scanning services keep what this file computes, so its results never change.
import { createHash } from 'node:crypto'
import type { Finding } from './finding.js'

const LONGEST_LINE = 200

/** What tells a finding from others, wherever its code moves and however the model words it. */
export interface Identity {
  file: string
  rule: string
  /** The normalised text of the finding's first line, or `null` when it has no line. */
  code: string | null
}

/** Folds white space. A long line keeps its start, and a hash stands for the whole. */
export function normalizeLine(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim()
  if (line.length <= LONGEST_LINE) return line
  const start = line.slice(0, 160).replace(/[\ud800-\udbff]$/, '')
  return `${start}…${sha256(line).slice(0, 16)}`
}

function toKey({ file, rule, code }: Identity): string {
  return JSON.stringify([file, rule, code])
}

/** Gives identities. A long line is read once for a whole series of findings on it. */
export function createFindingIdentifier(): (finding: Finding) => Identity {
  let last = { text: '', code: '' }
  return ({ file, rule, location }) => {
    if (!location) return { file, rule, code: null }
    const text = location.frame.lines[location.line - location.frame.firstLine] ?? ''
    if (text !== last.text) last = { text, code: normalizeLine(text) }
    return { file, rule, code: last.code }
  }
}

/** Gives fingerprints, no two alike: the copies of an identity are numbered as they come. */
export function createFingerprinter(): (identity: Identity) => string {
  const copies = new Map<string, number>()
  return (identity) => {
    const key = toKey(identity)
    const copy = (copies.get(key) ?? 0) + 1
    copies.set(key, copy)
    return sha256(`${key}${copy}`).slice(0, 32)
  }
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}
