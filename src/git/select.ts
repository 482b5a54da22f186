import { findSkipReason } from '../sources/classify.js'
import { createDiskTree } from '../sources/disk-tree.js'
import { RULES_FOLDER } from '../sources/ignores.js'
import { stripFolder, isOutside } from '../sources/paths.js'
import { createScope, type Scope, type ScopeOptions } from '../sources/scope.js'
import {
  type Candidates,
  type IsSelected,
  type Selection,
  SelectionBuilder,
} from '../sources/selection.js'
import type { BaseTree, Tree } from '../sources/source.js'
import { covers, type PathArgument } from '../sources/targets.js'
import { createWalker } from '../sources/walk.js'
import type { Environment } from '../text/environment.js'
import { findMergeBases, findPrefix, listParents } from './base.js'
import { addUntrackedRenames, type BaseDiff, compareFiles } from './changes.js'
import { Git } from './command.js'
import { type ChangedFiles, diffIndex, diffWorkTree, listSourceChanges } from './diff.js'
import { ObjectReader } from './objects.js'
import { searchWords } from './search.js'
import { listSparseFiles } from './sparse.js'
import { createCommitTree, overlayBlobs, rejectUnreadable } from './trees.js'

export type GitMode = { kind: 'staged' } | { kind: 'since'; ref: string }

export interface ChangeOptions extends ScopeOptions {
  env: Environment
  wholeFiles?: boolean | undefined
}

/** The linted tree, and how it differs from each base. */
interface ComparedTrees {
  tree: Tree
  bases: BaseDiff[]
  /** The files that differ from the first base. */
  files: ChangedFiles
  search: (words: readonly string[]) => Promise<string[]>
}

/** Finds the changed files. That there are none is no error. */
export async function findChanged(mode: GitMode, options: ChangeOptions): Promise<Candidates> {
  const scope = createScope(options)
  const { layout } = scope
  const git = new Git(options.root, options.cwd, options.env)
  const objects = new ObjectReader(git, await findPrefix(git, options.root, `--${mode.kind}`))
  const [snapshot, ruleFiles] = await Promise.all([
    compareTrees(mode, objects, scope),
    // A change may cause a finding in any package, and the index knows them without a search.
    listTrackedRuleFiles(objects),
  ])
  const touched = [...snapshot.files.keys(), ...ruleFiles]
  return {
    layout,
    ruleFolders: layout.findRuleFolders(touched),
    knowsAllPackages: true,
    select: (isSelected) => selectChanged(snapshot, scope, isSelected, options),
  }
}

async function listTrackedRuleFiles({ git, prefix }: ObjectReader): Promise<string[]> {
  const pathspec = `:(top)*/${RULES_FOLDER}/*.md`
  const paths = await git.readFields('ls-files', '--full-name', '-z', '--', pathspec)
  return paths.flatMap((path) => stripFolder(prefix, path) ?? [])
}

async function compareTrees(
  mode: GitMode,
  objects: ObjectReader,
  scope: Scope,
): Promise<ComparedTrees> {
  const { git, prefix } = objects
  const { layout } = scope
  const isStaged = mode.kind === 'staged'
  const disk = createDiskTree(layout, createWalker(layout))
  const [commits, sparse] = await Promise.all([
    isStaged ? listParents(git) : findMergeBases(git, mode.ref),
    listSparseFiles(git, layout.root),
  ])
  const diffBase = async (commit: string): Promise<BaseDiff> => ({
    tree: rejectUnreadable(createCommitTree(objects, commit, disk), commit),
    files: await (isStaged
      ? diffIndex(objects, commit)
      : diffWorkTree(objects, commit, layout.root)),
  })
  const [head, ...others] = commits
  const bases = await Promise.all([diffBase(head), ...others.map(diffBase)])
  const { files } = bases[0]

  // The index is the last commit with the staged files on top, so it never has to be listed.
  const staged = new Map([...files.values()].map(({ path, id }) => [path, id]))
  const tree = isStaged
    ? overlayBlobs(createCommitTree(objects, head, disk), staged, objects)
    : overlayBlobs(disk, new Map([...sparse].filter(([path]) => !isOutside(path))), objects)
  if (!isStaged) for (const base of bases) await addUntrackedRenames(base, tree)

  async function listDiffering(): Promise<Set<string>> {
    const unstaged = isStaged ? await git.readFields('diff-files', '--name-only', '-z') : []
    return new Set([
      ...files.keys(),
      ...unstaged.flatMap((path) => stripFolder(prefix, path) ?? []),
    ])
  }
  const searchOptions = { objects, tree, listDiffering, isSparse: sparse.size > 0 }
  return { tree, bases, files, search: (words) => searchWords(words, searchOptions) }
}

async function selectChanged(
  { tree, bases, files, search }: ComparedTrees,
  scope: Scope,
  isSelected: IsSelected,
  { wholeFiles }: ChangeOptions,
): Promise<Selection> {
  const { layout, targets } = scope
  const changed = listSourceChanges(files)
  const holdsChange = (target: PathArgument): boolean =>
    changed.some(({ path }) => covers(target, path, layout.root))
  scope.refuse(targets.filter((target) => target.kind === 'missing' && !holdsChange(target)))

  const named = new Set(targets.filter(({ kind }) => kind === 'file').map(({ path }) => path))
  const wide = targets.filter(({ kind }) => kind !== 'file')
  const isInScope = (path: string): boolean =>
    (named.has(path) || wide.some((target) => covers(target, path, layout.root))) &&
    !scope.isExcluded(path)
  const isLinted = (path: string): boolean =>
    isSelected(path) &&
    !layout.isHidden(path) &&
    !findSkipReason(path) &&
    (layout.findOrigin(path) ?? 'own') === 'own'
  const canLint = (path: string): boolean => isInScope(path) && isLinted(path)

  const visible = changed.map(({ path }) => path).filter((path) => !layout.isHidden(path))
  const needsLines = wholeFiles ? () => false : canLint
  const changes = await compareFiles(visible, tree, bases, { isLinted, needsLines })

  const builder = new SelectionBuilder(layout)
  for (const { path, id } of changed.filter((file) => isInScope(file.path))) {
    const change = changes.get(path)
    const isWanted = id !== undefined && isSelected(path)
    if (layout.isHidden(path)) builder.addHidden(path, isWanted || named.has(path))
    else if (!change || (wholeFiles && !change.isOwn)) continue
    else if (isWanted) builder.addSelected(path)
    else builder.add(path, named.has(path) ? 'not in "files"' : 'unselected')
  }

  const selection = builder.build(tree)
  const isOwn = (path: string): boolean => bases.every((base) => base.files.has(path))
  const present = [...files.values()].filter(({ id }) => id !== undefined)
  return {
    ...selection,
    // What the other side of a merge brought is no reason to run a project rule.
    named: selection.named?.filter((path) => changes.get(path)?.isOwn),
    diff: {
      changes: new Map([...changes].map(([path, { lines }]) => [path, lines])),
      comparison: {
        bases: bases.map(toBase),
        canLint,
        search,
        isOneFile: wide.length === 0 && named.size === 1,
      },
      renames: new Map(
        present.flatMap(({ path, oldPath = path }) => (oldPath === path ? [] : [[path, oldPath]])),
      ),
      edited: new Set(present.map(({ path }) => path).filter(isOwn)),
    },
  }
}

function toBase({ tree, files }: BaseDiff): BaseTree {
  return { tree, findOldPath: (path) => (files.has(path) ? files.get(path)?.oldPath : path) }
}
