import path from 'node:path'
import pMap from 'p-map'
import { Document } from '../engine/document.js'
import type { Engine } from '../engine/engine.js'
import type { Finding } from '../engine/finding.js'
import { fixFile } from '../engine/fix/fix-file.js'
import type { Job } from '../engine/lint.js'
import type { FileFix } from '../engine/result.js'
import { createMemoryTree } from '../sources/memory-tree.js'
import { CHANGED, rewriteFile } from '../sources/write.js'
import { groupBy } from '../text/group.js'
import type { RunOptions } from './options.js'
import { rewriteStaged } from './stage.js'

export interface Fixed {
  fixes: FileFix[]
  /** The same job on the files as they now are. */
  job: Job
  /** Gives a finding of that job its `notFixed`, and the `suggestion` that passed the guards. */
  explain: (finding: Finding) => Finding
}

/** `suggestion` is `null` where a guard has refused the finding's own. */
interface FixNote {
  notFixed?: string | undefined
  suggestion?: Finding['suggestion'] | null
}

/** Fixes what it can of `reported`. `all` also holds the findings that the baseline hides. */
export async function fixFindings(
  engine: Engine,
  job: Job,
  { all, reported }: Record<'all' | 'reported', readonly Finding[]>,
  options: RunOptions,
): Promise<Fixed> {
  const rules = job.rules.filter(({ scope }) => scope === 'file')
  const fileRules = new Set(rules.map(({ name }) => name))
  const fixable = new Set(job.rules.filter((rule) => rule.fixable).map(({ name }) => name))
  const linted = new Set(job.paths)
  const notes = new Map<string, FixNote>()
  const leave = (finding: Finding, notFixed: string): void => {
    notes.set(identifyFinding(finding), { notFixed })
  }

  const targets = new Set<Finding>()
  for (const finding of reported.filter(({ rule }) => fixable.has(rule))) {
    const { file, rule } = finding
    if (!fileRules.has(rule)) leave(finding, 'only findings of file rules are fixed')
    else if (linted.has(file)) targets.add(finding)
    else if (!job.comparison?.canLint(file))
      leave(finding, 'the file is not among those that were linted')
    else if (options.staged)
      leave(finding, 'the file is not part of the commit; run --fix on it, and stage it')
    else targets.add(finding)
  }

  const texts = new Map<string, string>()
  const fixOne = async ([file, findings]: [string, Finding[]]): Promise<FileFix[]> => {
    const own = findings.filter((finding) => targets.has(finding))
    if (own.length === 0) return []
    const reading = await job.tree.read(file)
    const document = reading.kind === 'text' ? new Document(reading.source) : undefined
    if (!document || !isAsLinted(document, findings)) {
      for (const finding of own) leave(finding, CHANGED)
      return []
    }

    const first = { file: document, findings: new Map(findings.map((it) => [it, it])) }
    const { version, reasons, suggestions, fixed } = await fixFile(
      { engine, job, rules },
      first,
      targets,
    )
    const [before, after] = [document.text, version.file.text]
    const writes = after !== before && options.fix === true
    const failure = writes ? await writeFix(engine, options, file, before, after) : undefined
    const isWritten = writes && failure === undefined
    for (const [finding, origin] of (isWritten ? version : first).findings) {
      if (!targets.has(origin)) continue
      const reason = reasons.get(origin)
      const suggestion = reason === undefined ? suggestions.get(origin) : null
      notes.set(identifyFinding(finding), { notFixed: reason ?? failure, suggestion })
    }
    if (isWritten) texts.set(file, after)
    return after === before || failure ? [] : [{ file, before, after, fixed }]
  }

  const byFile = groupBy(
    all.filter(({ rule }) => fileRules.has(rule)),
    ({ file }) => file,
  )
  const { concurrency } = engine.parts.config.linterOptions
  const fixes = (await pMap(byFile, fixOne, { concurrency })).flat()
  // A file that only depended on the change is part of it once it has been fixed.
  const paths = [...new Set([...job.paths, ...texts.keys()])]
  return {
    fixes,
    job: texts.size === 0 ? job : { ...job, paths, tree: createMemoryTree(texts, job.tree) },
    explain: (finding) => addNote(finding, notes.get(identifyFinding(finding))),
  }
}

function addNote(finding: Finding, { notFixed, suggestion }: FixNote = {}): Finding {
  const noted = { ...finding, ...(notFixed && { notFixed }), ...(suggestion && { suggestion }) }
  if (suggestion === null) delete noted.suggestion
  return noted
}

function writeFix(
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
  return findings.every(({ location }) => {
    if (!location) return true
    const { lines } = file.locate(file.toSpan(location)).frame
    // The frame of a notebook that is saved on one line is blank but for the finding's code.
    const isBlanked = (line: string): boolean =>
      file.lines.count === 1 && file.masked.startsWith(line.trimStart(), line.search(/\S|$/))
    return location.frame.lines.every((line, index) => line === lines[index] || isBlanked(line))
  })
}

function identifyFinding({ file, rule, location: at }: Finding): string {
  return JSON.stringify([file, rule, at?.line, at?.column, at?.endLine, at?.endColumn])
}
