import path from 'node:path'
import { GptlintError } from '../text/problem.js'
import { createDiskTree } from './disk-tree.js'
import { hasGeneratedHeader } from './generated.js'
import { createGlobMatcher } from './globs.js'
import { Layout } from './layout.js'
import { createMemoryTree } from './memory-tree.js'
import { isOutside, getParentFolder, getRelativePath } from './paths.js'
import { createScope, type Scope, type ScopeOptions } from './scope.js'
import { type Candidates, type IsSelected, type Selection, SelectionBuilder } from './selection.js'
import type { Tree } from './source.js'
import { covers, createTargetResolver, type PathArgument } from './targets.js'
import { createWalker, type FolderListing, type Walk } from './walk.js'

/** Content to lint in place of the file at `path`, which is from `cwd` and need not exist. */
export interface TextInput {
  path: string
  content: string | Uint8Array
}

/** Selects from the disk by globs alone, for callers that have no rules. */
export function selectSources(
  options: ScopeOptions & { files: readonly string[] },
): Promise<Selection> {
  return findOnDisk(options).select(createGlobMatcher(options.files))
}

/** Finds the files that the arguments reach. */
export function findOnDisk(options: ScopeOptions): Candidates {
  const scope = createScope(options)
  const { layout } = scope
  const isWhole = scope.wholeFolder === ''
  const walk = createWalker(layout)
  const found = scope.targets.map((target) => ({ target, ...listTarget(target, scope, walk) }))
  const files = found.flatMap((listing) => listing.files)
  const tree = createDiskTree(layout, walk, new Set(files.filter(isOutside)))

  async function select(isSelected: IsSelected): Promise<Selection> {
    const builder = new SelectionBuilder(layout)
    const unmatched: PathArgument[] = []
    for (const { target, ...listing } of found) {
      if (target.kind === 'file') {
        for (const file of listing.files) addNamed(builder, file, isSelected, options)
        continue
      }
      const isRequested = target.kind === 'glob' && !options.onlySelected
      const selected = listing.files.filter((file) => isRequested || isSelected(file))
      const isTyped = target.kind === 'folder' && target.path !== '' && options.args.length > 0
      if (isTyped && !options.onlySelected && (await areAllGenerated(selected, layout, tree))) {
        for (const file of selected) builder.forced.add(file)
      }
      if (isRequested) for (const file of selected) builder.requested.add(file)
      addListing(builder, listing, selected)
      const isDelegated = listing.boundaries.some(({ kind }) => kind === 'project')
      if (selected.length === 0 && !isDelegated && target.kind !== 'link out') {
        unmatched.push(target)
      }
    }
    scope.refuse(unmatched)
    const selection = { ...builder.build(tree), wholeFolder: scope.wholeFolder }
    return isWhole ? { ...selection, named: undefined } : selection
  }

  return { layout, ruleFolders: layout.findRuleFolders(files), knowsAllPackages: isWhole, select }
}

/** Treats a text as the one named file. */
export function findText(text: TextInput, options: ScopeOptions): Candidates {
  const layout = new Layout(options)
  const file = resolveTextPath(text.path, options)
  const disk = createDiskTree(layout, createWalker(layout))
  return {
    layout,
    ruleFolders: layout.findRuleFolders([file]),
    knowsAllPackages: false,
    select(isSelected) {
      const builder = new SelectionBuilder(layout)
      addNamed(builder, file, isSelected, options)
      return Promise.resolve(builder.build(createMemoryTree(new Map([[file, text.content]]), disk)))
    },
  }
}

function listTarget(
  target: PathArgument,
  { layout, isExcluded }: Scope,
  walk: Walk,
): FolderListing {
  const listing: FolderListing = { files: [], linkedFolders: [], boundaries: [] }
  if (target.kind === 'file') listing.files = [target.path]
  else if (target.kind === 'link out') listing.linkedFolders = [target.path]
  else if (target.kind === 'folder') Object.assign(listing, walk(target.path))
  else if (target.kind === 'glob') {
    const { files, boundaries } = walk(target.path, target.depth)
    listing.files = files.filter((file) => covers(target, file, layout.root))
    listing.boundaries = boundaries.filter(({ kind }) => kind === 'project')
  }
  return {
    files: listing.files.filter((file) => !isExcluded(file)),
    linkedFolders: listing.linkedFolders.filter((link) => !isExcluded(link)),
    boundaries: listing.boundaries.filter(({ folder }) => !isExcluded(folder)),
  }
}

function addListing(builder: SelectionBuilder, listing: FolderListing, selected: string[]): void {
  for (const file of listing.files) builder.add(file, 'unselected')
  for (const file of selected) builder.addSelected(file)
  for (const link of listing.linkedFolders) builder.add(link, 'link out of the project')
  for (const { kind, folder } of listing.boundaries) {
    if (kind === 'project') builder.addNestedProject(folder)
    else builder.add(folder, 'another repository')
  }
}

function addNamed(
  builder: SelectionBuilder,
  file: string,
  isSelected: IsSelected,
  { onlySelected }: ScopeOptions,
): void {
  const { layout } = builder
  // With --no-ignore a named file in node_modules is linted, although no search finds it.
  if (layout.isIgnored(file, false) || layout.findBoundary(getParentFolder(file)))
    builder.addHidden(file)
  else if (onlySelected && !isSelected(file)) builder.add(file, 'not in "files"')
  else {
    if (!onlySelected) for (const set of [builder.requested, builder.forced]) set.add(file)
    builder.addSelected(file)
  }
}

/** Whoever names a folder that holds nothing but generated or vendored code means that code. */
async function areAllGenerated(files: string[], layout: Layout, tree: Tree): Promise<boolean> {
  for (const file of files) {
    const origin = layout.findOrigin(file)
    if (origin === 'own') return false
    const result = origin ? undefined : await tree.read(file)
    if (result?.kind === 'text' && !hasGeneratedHeader(result.source.text)) return false
  }
  return true
}

function resolveTextPath(typed: string, { root, cwd }: ScopeOptions): string {
  const target = createTargetResolver(root, cwd)(typed)
  if (target.kind === 'folder') {
    const message = 'This is a folder. Give the text a file name.'
    throw new GptlintError([{ file: typed, message }])
  }
  if (target.kind !== 'glob') return target.path
  return getRelativePath(root, path.resolve(cwd, typed.replaceAll('\\', '/')))
}
