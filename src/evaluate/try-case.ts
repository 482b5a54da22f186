import { createMemoryStore } from '../cache/store.js'
import { createPackageResolver } from '../declarations/package-resolver.js'
import { Engine, type EngineParts } from '../engine/engine.js'
import type { Gap } from '../engine/finding.js'
import { lint } from '../engine/lint.js'
import { listPatternLanguages } from '../gritql/pattern-language.js'
import { listLanguageNames } from '../languages/languages.js'
import { NO_USAGE, type Usage } from '../model/model.js'
import { needsModel } from '../rules/applies.js'
import type { Rule } from '../rules/rule.js'
import { createMemoryTree } from '../sources/memory-tree.js'
import { removeLabels } from './blind.js'
import { type Case, isManifest } from './cases.js'

/** The step that had the last word on a case. */
export type Step = 'pattern' | 'screen' | 'verifier' | 'hook'

export type Trial = (
  | { kind: 'flagged'; step: Step; reason: string | undefined }
  | { kind: 'passed'; step: Step }
  | ({ kind: 'unchecked' } & Gap)
) & { usage: Usage }

/** Lints one case by itself. `fresh` keeps the cache out of it. */
export async function tryCase(parts: EngineParts, test: Case, fresh: boolean): Promise<Trial> {
  const rule = switchOn(test)
  const files = needsModel(rule) ? await removeLabels(test) : test.files
  const { config } = parts
  const engine = new Engine({
    ...parts,
    root: test.folder ?? parts.root,
    config: {
      ...config,
      files: test.folder ? config.files : ['**'],
      rules: {},
      overrides: [],
      linterOptions: { ...config.linterOptions, noInlineConfig: true },
    },
    memo: createMemoryStore(),
    resolver: createPackageResolver(test.folder ?? parts.root),
    verdicts: fresh ? createMemoryStore() : parts.verdicts,
  })
  const isFileRule = rule.scope === 'file'
  const { findings, gaps, counts } = await lint(engine, {
    tree: createMemoryTree(files),
    rules: [rule],
    paths: isFileRule ? [...files.keys()].filter((path) => !test.folder || !isManifest(path)) : [],
    projects: isFileRule ? undefined : { rules: [rule], reach: { kind: 'all' } },
  })

  const usage = engine.usageByRule.get(rule.name) ?? NO_USAGE
  const [finding] = findings
  const [gap] = gaps
  const findLastStep = (): Step => {
    if (rule.judge === 'pattern') return 'pattern'
    if (counts.questions === 0) return rule.gritql === undefined || finding ? 'hook' : 'pattern'
    const wasVerified = finding ? engine.getPlan(rule).verifyModel : counts.rejected > 0
    return wasVerified ? 'verifier' : 'screen'
  }
  if (finding) return { kind: 'flagged', step: findLastStep(), reason: finding.reason, usage }
  if (gap) return { kind: 'unchecked', cause: gap.cause, message: gap.message, usage }
  return { kind: 'passed', step: findLastStep(), usage }
}

/** A case is judged whatever it is called. For a project rule's case on disk, the globs are part of the test. */
function switchOn({ rule, folder, files }: Case): Rule {
  const on: Rule = { ...rule, level: rule.level === 'off' ? 'error' : rule.level }
  // A case lies at the root of its own tree, wherever the rule's package is.
  delete on.folder
  delete on.shadowedIn
  if (folder && rule.scope !== 'file') return on
  // A pattern is read as JavaScript unless `languages` or `include` says more, so that must stay.
  const ofPattern = rule.gritql ? listPatternLanguages(rule).map(({ name }) => name) : []
  const needed = ofPattern.every((name) => name === 'javascript') ? [] : ofPattern
  const own = needed.length > 0 ? [...files.keys()].flatMap((path) => listLanguageNames(path)) : []
  const languages = folder && rule.languages?.length ? rule.languages : [...needed, ...own]
  return { ...on, include: [], exclude: [], languages }
}
