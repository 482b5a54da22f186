import type { Directive } from '../directives/directives.js'
import type { Rule } from '../rules/rule.js'
import type { Skipped } from '../sources/source.js'
import { compareFindings, type Finding, type Gap, type Unchecked } from './finding.js'
import type { LintStats } from './result.js'

export interface LintCounts {
  /** The questions that needed a model's verdict, and how many of them the cache held. */
  questions: number
  cachedQuestions: number
  unplacedClaims: number
  /** The candidates that the verifier rejected. */
  rejected: number
}

/** What one run over the files has found so far. */
export class Collector {
  readonly files: string[] = []
  readonly rules = new Set<Rule>()
  readonly findings: Finding[] = []
  readonly gaps: Unchecked[] = []
  readonly skipped: Skipped[] = []
  readonly warnings = new Set<string>()
  readonly projectReads: LintStats['projectReads'] = []
  readonly counts: LintCounts = { questions: 0, cachedQuestions: 0, unplacedClaims: 0, rejected: 0 }
  readonly #usedDirectives = new Set<string>()
  readonly #indexByCause = new Map<string, number>()

  constructor(readonly onFinding: (finding: Finding) => void = () => {}) {}

  addGap(file: string, rule: Rule, gap: Gap | undefined): void {
    if (gap) this.gaps.push({ file, rule: rule.name, ...gap })
  }

  /** Of a rule's findings with one `cause`, only the first by place stays. */
  addFinding(finding: Finding, cause?: string): void {
    const key = `${finding.rule} ${cause}`
    const index = cause === undefined ? undefined : this.#indexByCause.get(key)
    const earlier = index === undefined ? undefined : this.findings[index]
    if (earlier && index !== undefined) {
      if (compareFindings(finding, earlier) < 0) this.findings[index] = finding
      return
    }
    if (cause !== undefined) this.#indexByCause.set(key, this.findings.length)
    this.findings.push(finding)
    this.onFinding(finding)
  }

  markDirectiveUsed(path: string, { line, column }: Directive, rule: string): void {
    this.#usedDirectives.add(`${path}:${line}:${column} ${rule}`)
  }

  isDirectiveUsed(path: string, { line, column }: Directive, rule: string): boolean {
    return this.#usedDirectives.has(`${path}:${line}:${column} ${rule}`)
  }
}
