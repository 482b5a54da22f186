import { GptlintError, type Problem } from '../text/problem.js'
import { isNegation } from './globs.js'
import { Layout, type LayoutOptions } from './layout.js'
import { isOutside } from './paths.js'
import { covers, createTargetResolver, type PathArgument } from './targets.js'

export interface ScopeOptions extends LayoutOptions {
  /** Files, folders and globs, from `cwd`. `!glob` takes files out again. */
  args: readonly string[]
  allowUnmatched: boolean
  /** A named file counts only if a search of its folder would select it. */
  onlySelected?: boolean | undefined
  /** The run is for a nested project, so what the arguments name outside it is left to others. */
  isNested?: boolean | undefined
}

/** What the arguments ask for, wherever the files then come from. */
export interface Scope {
  layout: Layout
  targets: PathArgument[]
  /** The widest folder that is named with nothing taken out of it. The root is `''`. */
  wholeFolder: string | undefined
  isExcluded: (file: string) => boolean
  /** Throws for targets that matched nothing, unless that is allowed. */
  refuse(unmatched: readonly PathArgument[]): void
}

export function createScope(options: ScopeOptions): Scope {
  const { root, cwd, args, allowUnmatched, isNested } = options
  const layout = new Layout(options)
  const resolve = createTargetResolver(root, cwd)
  const given: PathArgument[] = []
  const exclusions: PathArgument[] = []
  for (const typed of args) {
    const target = resolve(typed)
    const exists = target.kind !== 'glob' && target.kind !== 'missing'
    if (exists || !isNegation(typed)) given.push(target)
    else exclusions.push(resolve(typed.slice(1)))
  }
  if (given.length === 0) {
    const here = resolve('.')
    given.push(isOutside(here.path) ? { kind: 'folder', typed: root, path: '' } : here)
  }
  const targets = isNested ? given.flatMap((target) => clipToRoot(target, root)) : given
  const folders = targets.filter(({ kind }) => kind === 'folder').map(({ path }) => path)
  return {
    layout,
    targets,
    wholeFolder: exclusions.length > 0 ? undefined : folders.sort((a, b) => a.length - b.length)[0],
    isExcluded: (file) => exclusions.some((target) => covers(target, file, root)),
    refuse(unmatched) {
      if (unmatched.length === 0 || allowUnmatched || isNested) return
      const describe = (target: PathArgument): Problem => ({
        file: target.typed,
        message: explainEmpty(target, layout),
      })
      throw new GptlintError(unmatched.map(describe))
    },
  }
}

function clipToRoot(target: PathArgument, root: string): PathArgument[] {
  if (!isOutside(target.path)) return [target]
  const isAbove = target.path.split('/').every((step) => step === '..')
  if (!isAbove) return []
  if (target.kind !== 'glob') return [{ ...target, path: '' }]
  return [{ ...target, path: '', glob: (file) => covers(target, file, root) }]
}

function explainEmpty({ kind, path }: PathArgument, layout: Layout): string {
  const allow = 'pass --no-error-on-unmatched-pattern'
  if (kind === 'missing') return `There is no such file or folder. Correct it, or ${allow}.`
  if (path !== '' && layout.isIgnored(path, true)) {
    return 'This folder is ignored. Pass --no-ignore, or take it out of "ignores".'
  }
  if (layout.findBoundary(path)) {
    return 'This folder belongs to a submodule, a worktree or another clone. Run gptlint inside it.'
  }
  return kind === 'glob'
    ? `This glob matches no file, or only ignored ones. Correct it, or ${allow}.`
    : `No file in this folder matches "files", or only ignored ones do. Widen "files" in the config, name the files, or ${allow}.`
}
