import path from 'node:path'
import pMap from 'p-map'
import { Document } from '../engine/document.js'
import type { Engine } from '../engine/engine.js'
import type { Finding } from '../engine/finding.js'
import { fixFile, type Fixing } from '../engine/fix/fix-file.js'
import type { Job } from '../engine/lint.js'
import type { FileFix } from '../engine/result.js'
import { memoryTree } from '../sources/memory-tree.js'
import { CHANGED, rewriteFile } from '../sources/write.js'
import { groupBy } from '../text/group.js'
import type { RunOptions } from './options.js'
import { rewriteStaged } from './stage.js'

export interface Fixed {
  fixes: FileFix[]
  /** The same job on the files as they now are. */
  job: Job
  /** Adds `notFixed` to a finding of that job. */
  explain: (finding: Finding) => Finding
}

/** Fixes what it can of `reported`. `all` also holds the findings that the baseline hides. */
export async function fixFindings(
  engine: Engine,
  job: Job,
  { all, reported }: Record<'all' | 'reported', readonly Finding[]>,
  options: RunOptions,
): Promise<Fixed> {
  const rules = job.rules.filter(({ scope }) => scope === 'file')
  const fixable = new Set(job.rules.filter((rule) => rule.fixable).map(({ name }) => name))
  const targets = new Set(reported.filter(({ rule }) => fixable.has(rule)))
  const linted = new Set(job.paths)
  const byFile = groupBy(
    all.filter(({ file, rule }) => linted.has(file) && rules.some(({ name }) => name === rule)),
    ({ file }) => file,
  )

  const notes = new Map(
    [...targets].map((it) => [idOf(it), 'only findings of file rules are fixed']),
  )
  const texts = new Map<string, string>()
  const changes = job.changes && new Map(job.changes)
  const fixOne = async ([file, findings]: [string, Finding[]]): Promise<FileFix[]> => {
    const own = findings.filter((finding) => targets.has(finding))
    const reading = own.length > 0 ? await job.tree.read(file) : undefined
    if (reading?.kind !== 'text') return []
    const before = reading.source.text
    for (const finding of own) notes.delete(idOf(finding))

    const first = {
      file: new Document(reading.source),
      findings: findings.map((finding) => ({ finding, origin: finding })),
      changed: job.changes?.get(file),
    }
    const { draft, reasons, fixed }: Fixing = isAsLinted(first.file, findings)
      ? await fixFile({ engine, tree: job.tree, rules, job }, first, targets)
      : {
          draft: first,
          fixed: 0,
          reasons: new Map(own.map((it) => [it, CHANGED])),
        }
    const after = draft.file.text
    const writes = after !== before && options.fix === true
    const refusal = writes ? await write(engine, options, file, before, after) : undefined
    const isWritten = writes && refusal === undefined

    for (const { finding, origin } of (isWritten ? draft : first).findings) {
      const reason = reasons.get(origin) ?? (targets.has(origin) ? refusal : undefined)
      if (reason) notes.set(idOf(finding), reason)
    }
    if (isWritten) texts.set(file, after)
    if (isWritten && draft.changed) changes?.set(file, draft.changed)
    return after === before || refusal ? [] : [{ file, before, after, fixed }]
  }

  const { concurrency } = engine.parts.config.linterOptions
  const fixes = (await pMap(byFile, fixOne, { concurrency })).flat()
  return {
    fixes,
    job: texts.size === 0 ? job : { ...job, tree: memoryTree(texts, job.tree), changes },
    explain(finding) {
      const notFixed = notes.get(idOf(finding))
      return notFixed ? { ...finding, notFixed } : finding
    },
  }
}

function write(
  { parts: { root } }: Engine,
  options: RunOptions,
  file: string,
  before: string,
  after: string,
): Promise<string | undefined> {
  const absolute = path.join(root, file)
  const rewrite = (): Promise<string | undefined> => rewriteFile(absolute, before, after)
  return options.staged ? rewriteStaged(root, options, absolute, rewrite) : rewrite()
}

/** The file is read again for fixing, and may have been edited since it was linted. */
function isAsLinted(file: Document, findings: readonly Finding[]): boolean {
  return findings.every(
    ({ location }) =>
      !location || JSON.stringify(file.locate(file.toSpan(location))) === JSON.stringify(location),
  )
}

function idOf({ file, rule, location }: Finding): string {
  return JSON.stringify([file, rule, location?.line, location?.column, location?.endColumn])
}
