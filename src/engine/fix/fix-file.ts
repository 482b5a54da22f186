import type { Finding } from '../finding.js'
import { Snapshot } from '../snapshot.js'
import { memoryTree } from '../../sources/memory-tree.js'
import { collide } from './edits.js'
import { type Proposal, proposer } from './propose.js'
import { type Attempt, type Bench, type Draft, type Tracked, trial } from './trial.js'

const MOST_PASSES = 10

type Proposed = Attempt & Extract<Proposal, { kind: 'edits' }>

export interface Fixing {
  draft: Draft
  /** Why each target that remains was left, by its original finding. */
  reasons: Map<Finding, string>
  /** How many findings got an edit. */
  fixed: number
}

/** Fixes what it can of `targets`, in memory. Edits that overlap wait for a later pass. */
export async function fixFile(
  bench: Bench,
  first: Draft,
  targets: ReadonlySet<Finding>,
): Promise<Fixing> {
  const reasons = new Map<Finding, string>()
  const openIn = ({ findings }: Draft): Tracked[] =>
    findings.filter(({ origin }) => targets.has(origin) && !reasons.has(origin))
  let draft = first
  let fixed = 0

  for (let pass = 0; pass < MOST_PASSES && openIn(draft).length > 0; pass++) {
    const base = draft
    let accepted: Proposed[] = []
    // One lint vouches for many edits; only when it objects are they told apart.
    const tryOut = async (batch: readonly Proposed[]): Promise<void> => {
      const [only] = batch
      if (!only) return
      const result = await trial(bench, base, [...accepted, ...batch])
      if (typeof result !== 'string') [draft, accepted] = [result, [...accepted, ...batch]]
      else if (batch.length === 1) reasons.set(only.target.origin, result)
      else {
        const half = Math.floor(batch.length / 2)
        await tryOut(batch.slice(0, half))
        await tryOut(batch.slice(half))
      }
    }
    await tryOut(await proposeAll(bench, base, openIn(base), reasons))
    for (const { keep } of accepted) keep?.()
    fixed += accepted.length
  }
  for (const { origin } of openIn(draft)) {
    reasons.set(
      origin,
      `its edit overlaps others, and ${MOST_PASSES} passes were not enough; run again`,
    )
  }
  return { draft, reasons, fixed }
}

async function proposeAll(
  { engine, rules, tree }: Bench,
  { file }: Draft,
  open: readonly Tracked[],
  reasons: Map<Finding, string>,
): Promise<Proposed[]> {
  const propose = proposer(engine)
  const snapshot = new Snapshot(memoryTree(new Map([[file.path, file.text]]), tree), engine.parts)
  const opened = await snapshot.read(file.path)
  const source = opened.kind === 'open' && !opened.source.document.container ? opened.source : undefined
  const lookup = source && snapshot.finder.lookUp(source)
  const proposals = open.map(async (target): Promise<[Tracked, Proposal]> => {
    const { location, reason } = target.finding
    const rule = rules.find(({ name }) => name === target.finding.rule)
    if (!rule || !location || !source || !lookup) return [target, { kind: 'none', reason: 'it has no line to edit' }]
    return [target, await propose({ rule, file, source, lookup, span: file.toSpan(location), reason })]
  })

  const batch: Proposed[] = []
  for (const [target, proposal] of await Promise.all(proposals)) {
    if (proposal.kind === 'none') reasons.set(target.origin, proposal.reason)
    else if (
      !batch.some(({ edits }) => edits.some((a) => proposal.edits.some((b) => collide(a, b))))
    ) {
      batch.push({ target, ...proposal })
    }
  }
  return batch
}
