import path from 'node:path'
import { GptlintError } from '../text/problem.js'
import { diskTree } from './disk-tree.js'
import type { GitMode } from '../git/changes.js'
import type { Environment } from '../text/environment.js'
import { selectChanged } from '../git/select-changed.js'
import { type IgnoreOptions, ignoreTest } from './ignores.js'
import { memoryTree } from './memory-tree.js'
import { isOutside, relativePath } from './paths.js'
import { type Scope, scopeOf, type ScopeOptions } from './scope.js'
import { type Fate, type Selection, selectionOf } from './selection.js'
import { covers, type Target, targetResolver } from './targets.js'
import { type Walk, walker } from './walk.js'

export type { Selection }

export interface SelectOptions extends IgnoreOptions, ScopeOptions {
  git?: GitMode | undefined
  env: Environment
  /** Lints this content in place of the file at `path`, which is from `cwd` and need not exist. */
  text?: { path: string; content: string | Uint8Array } | undefined
}

export async function selectSources(options: SelectOptions): Promise<Selection> {
  const { root, cwd, env, git, text } = options
  const isIgnored = ignoreTest(options)
  const walk = walker(root, isIgnored)

  if (text) {
    const file = pathForText(text.path, options)
    const tree = memoryTree(new Map([[file, text.content]]), diskTree(root, walk))
    return selectionOf(tree, [[file, isIgnored(file, false) ? 'ignored' : 'lint']])
  }

  const scope = scopeOf(options, isIgnored)
  if (git) {
    const { compare } = await import('../git/changes.js')
    const disk = diskTree(root, walk)
    return selectChanged(await compare(git, { root, cwd, env, disk, isIgnored }), scope)
  }

  const fates = fatesOnDisk(scope, walk)
  const outside = new Set([...fates.keys()].filter(isOutside))
  const selection = selectionOf(diskTree(root, walk, outside), fates)
  return scope.whole ? { ...selection, named: undefined } : selection
}

function fatesOnDisk(scope: Scope, walk: Walk): Map<string, Fate> {
  const fates = new Map<string, Fate>()
  const unmatched: Target[] = []
  for (const target of scope.targets) {
    const found = filesOf(target, scope, walk).filter(([file]) => !scope.isExcluded(file))
    for (const [file, fate] of found) {
      if (fate !== 'bystander' || !fates.has(file)) fates.set(file, fate)
    }
    const named = target.kind === 'file' || target.kind === 'link out'
    if (!named && !found.some(([, fate]) => fate === 'lint')) unmatched.push(target)
  }
  scope.refuse(unmatched)
  return fates
}

function filesOf(target: Target, scope: Scope, walk: Walk): [string, Fate][] {
  const { root, inFiles, isIgnored } = scope
  switch (target.kind) {
    case 'missing':
      return []
    case 'link out':
      return [[target.path, 'link out of the project']]
    case 'file':
      return [[target.path, isIgnored(target.path, false) ? 'ignored' : 'lint']]
    case 'glob':
      return walk(target.path, target.depth)
        .files.filter((file) => covers(target, file, root))
        .map((file) => [file, 'lint'])
    case 'folder': {
      const { files, linkedFolders } = walk(target.path)
      return [
        ...files.map((file): [string, Fate] => [file, inFiles(file) ? 'lint' : 'bystander']),
        ...linkedFolders.map((link): [string, Fate] => [link, 'link out of the project']),
      ]
    }
  }
}

function pathForText(typed: string, { root, cwd }: SelectOptions): string {
  const target = targetResolver(root, cwd)(typed)
  if (target.kind === 'folder') {
    const message = 'This is a folder. Give the text a file name.'
    throw new GptlintError([{ file: typed, message }])
  }
  if (target.kind !== 'glob') return target.path
  return relativePath(root, path.resolve(cwd, typed.replaceAll('\\', '/')))
}
