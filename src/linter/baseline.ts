import { existsSync } from 'node:fs'
import path from 'node:path'
import { applyBaseline, normalizeLine } from '../baseline/baseline.js'
import { readBaseline } from '../baseline/file.js'
import type { LintReport } from '../engine/result.js'
import { relativePath } from '../sources/paths.js'
import { GptlintError } from '../text/problem.js'
import { maskSecrets } from '../text/secrets.js'
import type { RunOptions } from './options.js'
import type { Plan } from './plan.js'

/** The baseline that applies, if any. A damaged one is refused here, before anything is paid for. */
export async function findBaseline(root: string, options: RunOptions): Promise<string | undefined> {
  const { cwd, baseline, updateBaseline } = options
  const file = baseline ? path.resolve(cwd, baseline) : path.join(root, 'gptlint-baseline.json')
  if ((await readBaseline(file, relativePath(root, file))) || updateBaseline) return file
  if (!baseline) return undefined
  throw new GptlintError([
    {
      file: baseline,
      message: 'There is no such baseline; mend the path, or add --update-baseline.',
    },
  ])
}

export function withBaseline(
  report: LintReport,
  { job, isWhole }: Plan,
  file: string,
  update: boolean,
): Promise<LintReport> {
  const gaps = [...report.unchecked, ...report.leftOut]
  const unfinished = new Set(gaps.flatMap((gap) => [gap.rule, `${gap.rule} ${gap.file}`]))
  const linted = new Set(report.files)
  const loaded = new Set(job.rules.map(({ name }) => name))
  const scopes = new Map(report.rules.map(({ name, scope }) => [name, scope]))

  return applyBaseline(report, {
    file,
    update,
    whole: isWhole,
    fullyChecked(source, rule) {
      if (job.changes) return false
      if (!loaded.has(rule)) return isWhole && gaps.length === 0
      if (scopes.get(rule) === 'file')
        return linted.has(source) && !unfinished.has(`${rule} ${source}`)
      return isWhole && scopes.has(rule) && !unfinished.has(rule)
    },
    exists: (source) => Promise.resolve(existsSync(path.join(report.root, source))),
    async unchangedCopies(source, lineText, except) {
      const reading = job.changes && (await job.tree.read(source))
      if (reading?.kind !== 'text') return 0
      const changed = job.changes?.get(source) ?? []
      const isUnchanged = (line: number): boolean =>
        !except.has(line) && !changed.some(({ first, last }) => first <= line && line <= last)
      return maskSecrets(reading.source.text)
        .split('\n')
        .filter((text, index) => normalizeLine(text) === lineText && isUnchanged(index + 1)).length
    },
  })
}
