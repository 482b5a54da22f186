import { createMemoryStore } from '../cache/store.js'
import type { ModuleFiles } from '../declarations/declaration.js'
import { createDeclarationFinder } from '../declarations/finder.js'
import { patternFits } from '../gritql/pattern-language.js'
import { needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import type { Source } from '../sources/source.js'
import { findPatternMatches } from './matches.js'
import { createCaches, SourceCode } from './source-code.js'

/** What some rules will want to know of a file's syntax, as data that can go to another thread. */
export interface FactRequest {
  source: Source
  buildId: string
  rules: {
    gritql: string | undefined
    decides: boolean
    asksModel: boolean
    usesEvidence: boolean
  }[]
}

/** Works out facts beside the main thread. Without an answer, they are worked out when needed. */
export interface FactPool {
  compute(request: FactRequest): Promise<Record<string, string> | undefined>
}

const NO_FILES: ModuleFiles = {
  open: () => Promise.resolve(undefined),
  openDependency: () => Promise.resolve(undefined),
  listFolder: () => Promise.resolve([]),
}

export function describeNeeds(
  rule: Rule,
  { code }: SourceCode,
  { noGrit, usesEvidence }: Record<'noGrit' | 'usesEvidence', boolean>,
): FactRequest['rules'][number] {
  const decides = rule.judge === 'pattern'
  const usesPattern = code && patternFits(rule, code.language) && (decides || !noGrit)
  const gritql = usesPattern ? rule.gritql : undefined
  return { gritql, decides, asksModel: needsModel(rule), usesEvidence }
}

/** Gives the facts as the memo stores them. One that fails is left for the run to report. */
export async function computeFacts(request: FactRequest): Promise<Record<string, string>> {
  const source = new SourceCode(request.source, createCaches(createMemoryStore(), request.buildId))
  const { code } = source
  const asking = []
  for (const rule of request.rules) {
    const result =
      code && rule.gritql !== undefined
        ? await findPatternMatches(source, code, rule.gritql, !rule.decides).catch(() => undefined)
        : undefined
    if (rule.asksModel && result?.matches.length !== 0) asking.push(rule)
  }
  if (asking.length > 0) await source.splitDeclarations()
  if (asking.some(({ usesEvidence }) => usesEvidence)) {
    // Any look-up reads what the file declares and uses, and this one resolves nothing.
    const finder = createDeclarationFinder(NO_FILES, { resolve: () => Promise.resolve(undefined) })
    await finder.lookUp(source).findReferences({ start: 0, end: 0 })
  }
  return source.takeFacts()
}
