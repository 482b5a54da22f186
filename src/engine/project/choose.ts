import pMap from 'p-map'
import * as z from 'zod'
import type { AnswerShape } from '../../model/model.js'
import { filterByPath } from '../judge/anchor.js'
import { describeList, describeObject, STRING } from '../judge/answers.js'
import type { LintRun } from '../run.js'
import { type UnitAnswer, askThroughCache } from './ask.js'
import { splitOutline, type FileOutline } from './outline.js'
import { buildChoosePrompt, MAX_CHOSEN } from './prompts.js'
import type { Unit } from './units.js'

// Each round narrows the files about tenfold, so three cover any repository.
const MAX_ROUNDS = 3

const Files = z.object({ files: z.array(z.string()) })

/**
 * Has the model choose from the outline. When that has several parts, the files chosen from each
 * meet in a further round, so that files far apart can be compared.
 */
export async function chooseFiles(
  run: LintRun,
  unit: Unit,
  outlines: readonly FileOutline[],
  limit: number,
): Promise<UnitAnswer<FileOutline[]>> {
  const { concurrency } = run.engine.parts.config.linterOptions
  const model = run.engine.getPlan(unit.rule).screenModel
  let chosen = [...outlines]

  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const parts = splitOutline(chosen, limit)
    const shape = createFilesShape(chosen)
    const ask = (part: string): Promise<UnitAnswer<{ files: string[] }>> =>
      askThroughCache(run, unit, { model, messages: buildChoosePrompt(unit, part) }, shape)
    const picks: string[][] = []
    for (const answer of await pMap(parts, ask, { concurrency })) {
      if (answer.kind !== 'answered') return answer
      picks.push(answer.value.files)
    }

    const byPath = new Map(chosen.map((outline) => [outline.path, outline]))
    chosen = [...new Set(picks.flat())].flatMap((path) => byPath.get(path) ?? [])
    const tokens = chosen.reduce((sum, outline) => sum + outline.tokens, 0)
    if (parts.length === 1 || tokens <= limit) break
  }
  return { kind: 'answered', value: chosen }
}

/** A model can choose only among the rule's own files. An answer that names none of them is invalid. */
function createFilesShape(outlines: readonly FileOutline[]): AnswerShape<{ files: string[] }> {
  const paths = outlines.map(({ path }) => path)
  const known = new Set(paths)
  const resolve = (name: string): string[] =>
    known.has(name) ? [name] : filterByPath(name, paths, (path) => path).slice(0, 1)
  return {
    name: 'files',
    schema: describeObject({ files: describeList(STRING) }),
    read(json) {
      const names = Files.safeParse(json).data?.files
      const files = names?.slice(0, 10 * MAX_CHOSEN).flatMap(resolve) ?? []
      return names?.length === 0 || files[0] ? { files: files.slice(0, MAX_CHOSEN) } : undefined
    },
  }
}
