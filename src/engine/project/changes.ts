import type { Base } from '../changes/base.js'
import { addCause } from '../changes/model-free.js'
import type { Document } from '../document.js'
import { type RelatedPlace, toGap } from '../finding.js'
import { countPassageTokens, mergePassages, type Passage } from '../questions/passage.js'
import { renderSource } from '../questions/render.js'
import { splitIntoWindows } from '../questions/windows.js'
import type { LintRun } from '../run.js'
import { findSuppression } from '../snapshot.js'
import { getPath, type Judgement, type Violation } from '../violation.js'
import { introduceFiles } from './prompts.js'
import { verifyViolations } from './review.js'
import type { Unit } from './units.js'

/** The same unit before the change. */
export function getOldUnit(base: Base, unit: Unit): Unit {
  const kept = unit.inputs.flatMap((path) => base.findOldPath(path) ?? [])
  return {
    ...unit,
    inputs: [...new Set([...kept.filter(unit.isInput), ...listDeleted(unit)])].sort(),
    changed: [],
  }
}

/** Names a changed input, for a finding whose own file has not changed. */
export function describeChange({ changed: [file] }: Unit): RelatedPlace | undefined {
  return file === undefined ? undefined : { file, message: 'Caused by the change to this file.' }
}

/** Keeps the violations of one request that are on changed lines, or were none at the base. */
export async function keepCaused(
  run: LintRun,
  base: Base,
  unit: Unit,
  reading: { passages: readonly Passage[]; isPartial: boolean },
  violations: readonly Violation[],
): Promise<Judgement> {
  const kept: Violation[] = []
  const doubtful = new Map<Violation, Violation>()
  for (const violation of violations) {
    const old = await findAtBase(run, base, unit, violation)
    if (old) doubtful.set(old, violation)
    else kept.push(violation)
  }
  const shown = reading.passages.filter(({ file }) => unit.changed.includes(file.path))
  const deleted = listDeleted(unit)
  if (doubtful.size === 0 || shown.length + deleted.length === 0) {
    return { violations: kept, gap: undefined }
  }

  const passages = await readAtBase(run, base, reading.passages, deleted)
  const total = getOldUnit(base, unit).inputs.length
  const introduction = introduceFiles(unit, reading.isPartial ? passages.length : undefined, total)
  const source = `${introduction}\n\n${renderSource(passages)}`
  const answer = await verifyViolations(run, unit, [...doubtful.keys()], source)
  if (answer.kind !== 'answered') return { violations: kept, gap: toGap(answer) }
  const changedFile = shown[0]?.file
  for (const [index, violation] of [...doubtful.values()].entries()) {
    if (answer.value[index]?.violation) continue
    const own = shown.find(({ file }) => file.path === getPath(violation))?.file ?? changedFile
    const diff = own && (await base.compare(own))
    const cause = diff?.findNearestChange(violation.span?.start ?? 0) ?? describeChange(unit)
    kept.push(addCause(violation, cause))
  }
  return { violations: kept, gap: undefined }
}

/** Gives `undefined` for a violation that the change touched, or that was silenced at the base. */
async function findAtBase(
  run: LintRun,
  base: Base,
  unit: Unit,
  violation: Violation,
): Promise<Violation | undefined> {
  for (const { file: path, line } of violation.related ?? []) {
    const other = unit.changed.includes(path) ? await run.snapshot.open(path) : undefined
    if (other && (await isChangedLine(base, other.document, line))) return undefined
  }
  const { file, span } = violation
  if (typeof file === 'string') return violation
  const [old, diff] = await Promise.all([base.openOldFile(file.path), base.compare(file)])
  const oldSpan = span && diff?.toOldSpan(span)
  if (!old || !unit.isInput(old.source.path)) return undefined
  if (span && (!oldSpan || findSuppression(old, unit.rule, oldSpan))) return undefined
  return { ...violation, file: old.source.document, span: oldSpan, related: [] }
}

async function isChangedLine(
  base: Base,
  file: Document,
  line: number | undefined,
): Promise<boolean> {
  const diff = await base.compare(file)
  if (!diff) return true
  return line !== undefined && !diff.toOldSpan(file.lines.toSpan({ first: line, last: line }))
}

/** The old text of what a request showed, and as much of the deleted files as fits beside it. */
async function readAtBase(
  run: LintRun,
  base: Base,
  passages: readonly Passage[],
  deleted: readonly string[],
): Promise<Passage[]> {
  const old: Passage[] = []
  for (const { file, spans } of passages) {
    const diff = await base.compare(file)
    if (diff) old.push({ file: diff.before, spans: spans.map((span) => diff.toOldRegion(span)) })
  }
  let room = run.engine.parts.config.linterOptions.maxSourceTokens / 2
  for (const path of deleted) {
    const file = room >= 1 ? (await base.snapshot.open(path))?.document : undefined
    if (!file) continue
    const [spans = []] = splitIntoWindows(file, [file.whole], Math.floor(room))
    old.push({ file, spans })
    room -= countPassageTokens([{ file, spans }])
  }
  return mergePassages(old)
}

function listDeleted({ inputs, changed }: Unit): string[] {
  const present = new Set(inputs)
  return changed.filter((path) => !present.has(path))
}
