import { setImmediate } from 'node:timers/promises'
import { type Gap, toGap } from '../finding.js'
import { mergePassages, type Passage, TOKENS_PER_FILE } from '../questions/passage.js'
import { renderSource } from '../questions/render.js'
import { splitIntoWindows } from '../questions/windows.js'
import type { LintRun } from '../run.js'
import { CLEAN, joinJudgements, type Judgement } from '../violation.js'
import { retryWithSmallerRequests } from './ask.js'
import { keepCaused } from './changes.js'
import { chooseFiles } from './choose.js'
import { type FileOutline, outlineFile, splitOutline } from './outline.js'
import { introduceFiles } from './prompts.js'
import { mergeWordings, reviewPassages } from './review.js'
import type { Unit } from './units.js'

// This caps what one rule costs in a large repository. Changed files are read beyond it.
const MAX_READINGS = 12
// Below this, a request holds too little of a project to judge it by.
const MIN_REQUEST_TOKENS = 700
// The part of a request that outlines the other chosen files, so that they can be compared.
const OUTLINE_SHARE = 0.2
// Outlining holds the thread; signals get their turn after this many files.
const FILES_PER_TURN = 20

/** Puts a package, or the repository, before the model. */
export async function judgeWithModel(run: LintRun, unit: Unit): Promise<Judgement> {
  const { outlines, gap } = await outlineInputs(run, unit)
  if (gap) return { violations: [], gap }
  if (outlines.length === 0 && unit.inputs.length > 0) return CLEAN

  const result = await retryWithSmallerRequests(run, unit, MIN_REQUEST_TOKENS, (limit) =>
    judgeWithinLimit(run, unit, outlines, limit),
  )
  if (!result.gap) {
    const { filesRead } = result
    const read = { rule: unit.rule.name, folder: unit.folder, filesRead, files: outlines.length }
    run.collector.projectReads.push(read)
  }
  return result
}

async function outlineInputs(
  run: LintRun,
  { rule, inputs }: Unit,
): Promise<{ outlines: FileOutline[]; gap?: Gap }> {
  const outlines: FileOutline[] = []
  for (const [index, path] of inputs.entries()) {
    if ((index + 1) % FILES_PER_TURN === 0) await setImmediate()
    const gap = run.findHalt()
    if (gap) return { outlines, gap }
    const file = await run.snapshot.read(path)
    if (file.kind === 'unreadable') {
      run.collector.addGap(path, rule, { cause: 'unreadable', message: file.message })
    }
    if (file.kind !== 'open' || run.job.filter?.findSkipReason(file.source.original)) continue
    if (run.getLevel(rule, path, file.directives) === 'off') continue
    outlines.push(await outlineFile(file.source))
    run.snapshot.saveFacts()
  }
  return { outlines }
}

async function judgeWithinLimit(
  run: LintRun,
  unit: Unit,
  outlines: readonly FileOutline[],
  limit: number,
): Promise<Judgement & { filesRead: number }> {
  const fits = (files: readonly FileOutline[]): boolean =>
    files.reduce((sum, { tokens }) => sum + tokens + TOKENS_PER_FILE, 0) <= limit
  const choice = fits(outlines) ? undefined : await chooseFiles(run, unit, outlines, limit)
  if (choice && choice.kind !== 'answered') return { ...CLEAN, gap: toGap(choice), filesRead: 0 }
  const changed = new Set(unit.changed)
  const picked = new Set(choice?.value ?? outlines)
  const wanted = [...outlines.filter((it) => changed.has(it.path) && !picked.has(it)), ...picked]
  // With nothing chosen, something must still be judged, or the rule would pass unread.
  const chosen = wanted.length === 0 ? outlines.slice(0, 1) : wanted

  const room = fits(chosen) ? limit : Math.floor(limit * (1 - OUTLINE_SHARE))
  const all = outlines.length === 0 ? [[]] : await splitIntoReadings(run, chosen, changed, room)
  const isRead = (passages: Passage[], index: number): boolean =>
    index < MAX_READINGS || passages.some(({ file }) => changed.has(file.path))
  const review = async (passages: Passage[]): Promise<Judgement> => {
    const others = chosen.filter(({ path }) => !passages.some(({ file }) => file.path === path))
    const [outline] = splitOutline(others, limit - room)
    const source = [
      introduceFiles(unit, choice ? passages.length : undefined, outlines.length),
      ...(outline ? [`Outline of other files, to compare and not to quote:\n${outline}`] : []),
      renderSource(passages),
    ]
    let { violations, gap } = await reviewPassages(run, unit, passages, source.join('\n\n'))
    for (const base of run.bases) {
      const reading = { passages, isPartial: choice !== undefined }
      const caused = await keepCaused(run, base, unit, reading, violations)
      ;[violations, gap] = [caused.violations, gap ?? caused.gap]
    }
    return { violations, gap }
  }
  const judgements = await Promise.all(all.filter(isRead).map(review))

  const { violations, gap } = joinJudgements(judgements)
  const countFiles = (some: Passage[][]): number =>
    new Set(some.flat().map(({ file }) => file.path)).size
  return {
    violations: mergeWordings(violations),
    gap: judgements.find((it) => it.gap?.cause === 'too-large')?.gap ?? gap,
    filesRead: countFiles(all) - countFiles(all.filter((it, index) => !isRead(it, index))),
  }
}

/** The chosen files in their order, as requests of at most `limit` tokens. */
async function splitIntoReadings(
  run: LintRun,
  chosen: readonly FileOutline[],
  changed: ReadonlySet<string>,
  limit: number,
): Promise<Passage[][]> {
  const readings: Passage[][] = []
  let room = 0
  for (const { path } of chosen) {
    if (readings.length > MAX_READINGS && !changed.has(path)) continue
    const opened = await run.snapshot.read(path)
    if (opened.kind !== 'open') continue
    const file = opened.source.document
    const isLarge = file.countTokens([file.whole]) > limit
    const declarations = isLarge ? await opened.source.splitDeclarations() : undefined
    for (const spans of splitIntoWindows(file, [file.whole], limit, declarations)) {
      const tokens = file.countTokens(spans) + TOKENS_PER_FILE
      if (tokens > room) {
        readings.push([])
        room = limit
      }
      readings.at(-1)?.push({ file, spans })
      room -= tokens
    }
  }
  return readings.map(mergePassages)
}
