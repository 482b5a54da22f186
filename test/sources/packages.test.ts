import { expect, test } from 'vitest'
import { createMemoryTree } from '../../src/sources/memory-tree.js'
import { listPackageFolders, createPackageFinder } from '../../src/sources/packages.js'

const PACKAGES = createMemoryTree(
  new Map([
    ...['apps/web', 'libs/a', 'libs/a/fixture', 'libs/old'].map((at) => [
      `${at}/package.json`,
      '{}',
    ]),
    ['libs/docs/readme.md', ''],
  ]),
)
const foldersWith = (file, text) =>
  listPackageFolders(createMemoryTree(new Map([[file, text]]), PACKAGES))

test.each([
  ['npm', 'package.json', '\ufeff{"workspaces":["./libs/*","apps/web/","!libs/old"]}'],
  ['yarn', 'package.json', '{"workspaces":{"packages":["{apps,libs}/*","!**/old"]}}'],
  ['pnpm', 'pnpm-workspace.yaml', "packages:\n- '**'\n- '!**/fixture/**'\n- '!libs/old'\n"],
])('%s workspaces are the matching folders that have a manifest', async (_, file, text) => {
  expect(await foldersWith(file, text)).toEqual(['.', 'apps/web', 'libs/a'])
})

test('without workspaces, the root is the one package', async () => {
  expect(await foldersWith('package.json', '{"name":"a"}')).toEqual(['.'])
  expect(await foldersWith('pnpm-workspace.yaml', '')).toEqual(['.'])
})

test('a broken manifest is named', async () => {
  await expect(foldersWith('package.json', '{')).rejects.toThrow(/^package.json {2}Cannot find/)
})

test('a file belongs to the deepest package that holds it', () => {
  const paths = ['a/b/c.ts', 'a/bb/c.ts', 'c.ts', '../a/c.ts']
  expect(paths.map(createPackageFinder(['.', 'a', 'a/b']))).toEqual(['a/b', 'a', '.', '.'])
})
