import { createLevelLookup } from '../config/levels.js'
import { type Config, hasDefaultFiles } from '../config/resolve.js'
import type { SourceFilter } from '../rules/applies.js'
import { createRequestTest } from '../rules/requests.js'
import type { Rule } from '../rules/rule.js'
import { hasGeneratedHeader } from '../sources/generated.js'
import { createGlobMatcher, isNegation } from '../sources/globs.js'
import type { Layout } from '../sources/layout.js'
import type { Selection } from '../sources/selection.js'

/** Decides which files a search selects: those in `files`, and those that a rule asks for. */
export class FileSelector {
  readonly #isInFiles: (path: string) => boolean
  readonly #requests = new Map<Rule, (path: string) => boolean>()

  constructor(config: Config, rules: readonly Rule[]) {
    const matches = createGlobMatcher(config.files)
    // Every rule asks about the same file in turn.
    let last = { path: '', isInFiles: false }
    this.#isInFiles = (path) => {
      if (path !== last.path) last = { path, isInFiles: matches(path) }
      return last.isInFiles
    }
    if (!hasDefaultFiles(config)) return

    const isKept = createGlobMatcher(['**', ...config.files.filter(isNegation)])
    const getLevels = createLevelLookup(config, rules)
    for (const rule of rules) {
      const asks = createRequestTest(rule)
      const isOn = (path: string): boolean => getLevels(path).get(rule.name) !== 'off'
      if (asks) this.#requests.set(rule, (path) => asks(path) && isKept(path) && isOn(path))
    }
  }

  /** Whether any file rule may read the file. */
  readonly isSelected = (path: string): boolean => {
    if (this.#isInFiles(path)) return true
    for (const [rule, asks] of this.#requests) if (rule.scope === 'file' && asks(path)) return true
    return false
  }

  createFilter({ requested, forced }: Selection, layout: Layout): SourceFilter {
    return {
      selects: (rule, path) => {
        const isSelected = this.#isInFiles(path) || (this.#requests.get(rule)?.(path) ?? false)
        if (rule.scope === 'file') return isSelected || requested.has(path)
        return isSelected && (layout.findOrigin(path) ?? 'own') === 'own'
      },
      findSkipReason: ({ path, text }) =>
        hasGeneratedHeader(text) && !forced.has(path) && layout.findOrigin(path) !== 'own'
          ? 'generated'
          : undefined,
    }
  }
}
