import type { Scope } from '../sources/scope.js'
import { type Fate, type Selection, selectionOf } from '../sources/selection.js'
import { covers, type Target } from '../sources/targets.js'
import type { Comparison } from './changes.js'

/** Narrows the changed files to the scope. That none is left is no error. */
export async function selectChanged(comparison: Comparison, scope: Scope): Promise<Selection> {
  const { root, targets, isExcluded, inFiles, isIgnored } = scope
  const holdsChange = (target: Target): boolean =>
    comparison.files.some(({ path }) => covers(target, path, root))
  scope.refuse(targets.filter((target) => target.kind === 'missing' && !holdsChange(target)))

  const named = new Set(targets.filter(({ kind }) => kind === 'file').map(({ path }) => path))
  const wide = targets.filter(({ kind }) => kind !== 'file')
  const files = comparison.files.filter(
    ({ path }) =>
      (named.has(path) || wide.some((target) => covers(target, path, root))) && !isExcluded(path),
  )
  const changes = await comparison.linesOf(files.filter(({ path }) => !isIgnored(path, false)))

  const fates = new Map<string, Fate>()
  for (const { path, after } of files) {
    const wanted = after !== undefined && inFiles(path)
    if (changes.has(path))
      fates.set(path, wanted ? 'lint' : named.has(path) ? 'not in "files"' : 'bystander')
    else if ((wanted || named.has(path)) && isIgnored(path, false)) fates.set(path, 'ignored')
  }
  return { ...selectionOf(comparison.tree, fates), changes }
}
