import { createMemoryTree } from '../../sources/memory-tree.js'
import type { Finding } from '../finding.js'
import { createSuggestion } from '../record.js'
import { Snapshot } from '../snapshot.js'
import type { SourceCode } from '../source-code.js'
import { EditSet } from './edits.js'
import { type Fix, FixProposer } from './propose.js'
import { applyAndRelint, type FileVersion, type FixContext, type RefusedFix } from './relint.js'

// ESLint stops after as many passes.
const MAX_PASSES = 10
// Each search for a bad fix checks the whole file again. This much text takes some seconds, and is
// enough to single out dozens of bad fixes in a file of ordinary size.
const MAX_RECHECKED_CHARACTERS = 2_000_000
const MAX_RECHECKS = 200
// This many halvings single out one bad fix among tens of thousands.
const MIN_RECHECKS = 16

/** What came of fixing one file. The keys are its findings before any fix. */
export interface FixResult {
  version: FileVersion
  /** Why each target that remains was left. */
  reasons: Map<Finding, string>
  /** The accepted fixes that apply to the file as it was. */
  suggestions: Map<Finding, Finding['suggestion']>
  /** How many findings got an edit. */
  fixed: number
}

/** Fixes what it can of `targets`, in memory. Fixes that overlap wait for a later pass. */
export async function fixFile(
  context: FixContext,
  first: FileVersion,
  targets: ReadonlySet<Finding>,
): Promise<FixResult> {
  const { engine, job, rules } = context
  const result: FixResult = { version: first, reasons: new Map(), suggestions: new Map(), fixed: 0 }
  const listOpen = (): [Finding, Finding][] =>
    [...result.version.findings].filter(
      ([, origin]) => targets.has(origin) && !result.reasons.has(origin),
    )

  for (let pass = 0; pass < MAX_PASSES && listOpen().length > 0; pass++) {
    const before = result.version
    const { path, text } = before.file
    const snapshot = new Snapshot(createMemoryTree(new Map([[path, text]]), job.tree), engine.parts)
    const opened = await snapshot.read(path)
    if (opened.kind !== 'open') break
    const { source } = opened
    const refuse = (finding: Finding, reason: string): void => {
      result.reasons.set(before.findings.get(finding) ?? finding, reason)
    }

    const proposer = new FixProposer(engine, rules, source, snapshot.finder.lookUp(source))
    const open = listOpen().map(([finding]) => finding)
    const proposals = await Promise.all(
      open.map(async (it) => [it, await proposer.propose(it)] as const),
    )
    const taken = new EditSet()
    const fixes: Fix[] = []
    for (const [finding, fix] of proposals) {
      if (typeof fix === 'string') refuse(finding, fix)
      else if (taken.tryAdd(fix.edits)) fixes.push(fix)
    }

    const { version, accepted } = await applySoundFixes(context, source, before, fixes, refuse)
    result.version = version
    result.fixed += accepted.length
    for (const { finding, span, edits } of before === first ? accepted : []) {
      result.suggestions.set(
        finding,
        finding.suggestion ?? createSuggestion(source.document, span, edits),
      )
    }
  }
  for (const [, origin] of listOpen()) {
    result.reasons.set(
      origin,
      `its edit overlaps others, and ${MAX_PASSES} passes were not enough; run again`,
    )
  }
  return result
}

/** One lint vouches for many fixes. When it objects and does not show to which, they are halved. */
async function applySoundFixes(
  context: FixContext,
  source: SourceCode,
  before: FileVersion,
  fixes: readonly Fix[],
  refuse: (finding: Finding, reason: string) => void,
): Promise<{ version: FileVersion; accepted: Fix[] }> {
  const affordable = MAX_RECHECKED_CHARACTERS / before.file.text.length
  let failuresLeft = Math.min(MAX_RECHECKS, Math.max(MIN_RECHECKS, affordable))
  let version = before
  let accepted: Fix[] = []
  const refuseFix = (fix: Fix, { reason, isVerdict }: RefusedFix): void => {
    refuse(fix.finding, reason)
    if (isVerdict) fix.rememberRefusal?.(reason)
  }

  const tryBatch = async (batch: readonly Fix[]): Promise<void> => {
    const [first] = batch
    if (!first) return
    const outcome = await applyAndRelint(context, source, before, [...accepted, ...batch])
    if (!Array.isArray(outcome)) {
      ;[version, accepted] = [outcome, [...accepted, ...batch]]
      return
    }
    const [refusal] = outcome
    if (!refusal) return
    const blamed = new Map(outcome.map((it) => [it.fix, it]))
    if (batch.length === 1) return refuseFix(first, blamed.get(first) ?? refusal)

    for (const fix of batch) {
      const own = blamed.get(fix)
      if (own) refuseFix(fix, own)
    }
    const rest = batch.filter((fix) => !blamed.has(fix))
    if (--failuresLeft < 0) {
      const reason = `too many of the file's edits failed to check this one alone. Of another, ${refusal.reason}`
      for (const { finding } of rest) refuse(finding, reason)
    } else if (rest.length < batch.length) await tryBatch(rest)
    else {
      const half = Math.floor(batch.length / 2)
      await tryBatch(batch.slice(0, half))
      await tryBatch(batch.slice(half))
    }
  }
  await tryBatch(fixes)
  return { version, accepted }
}
