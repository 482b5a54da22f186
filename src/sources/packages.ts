import { getField } from '../text/fields.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { compareText } from '../text/words.js'
import { createGlobMatcher, isNegation } from './globs.js'
import { getParentFolder } from './paths.js'
import type { Tree } from './source.js'

const MANIFEST = 'package.json'
const PNPM = 'pnpm-workspace.yaml'

/** `.` and the folder of each npm, yarn or pnpm workspace, sorted. */
export async function listPackageFolders(tree: Tree): Promise<string[]> {
  const globs = [
    ...(await readWorkspaceGlobs(tree, MANIFEST, (text) =>
      getField(JSON.parse(text), 'workspaces'),
    )),
    ...(await readWorkspaceGlobs(tree, PNPM, async (text): Promise<unknown> =>
      (await import('yaml')).default.parse(text),
    )),
  ]
  if (globs.every(isNegation)) return ['.']
  const isWorkspace = createGlobMatcher(
    globs.map((glob) => `${glob.replace(/\/$/, '')}/${MANIFEST}`),
  )
  const manifests = (await tree.list()).filter((path) => path.endsWith(`/${MANIFEST}`))
  return ['.', ...manifests.filter(isWorkspace).map(getParentFolder).sort(compareText)]
}

/** Finds the deepest of the folders that holds a path. */
export function createPackageFinder(folders: readonly string[]): (path: string) => string {
  const known = new Set(folders)
  return (path) => {
    let folder = getParentFolder(path)
    while (folder !== '' && !known.has(folder)) folder = getParentFolder(folder)
    return folder || '.'
  }
}

/** npm has a list of globs. pnpm has one under `packages`, and yarn has either. */
async function readWorkspaceGlobs(
  tree: Tree,
  file: string,
  parse: (text: string) => unknown,
): Promise<string[]> {
  const reading = await tree.read(file)
  if (reading.kind !== 'text') return []
  let workspaces: unknown
  try {
    workspaces = await parse(reading.source.text)
  } catch (error) {
    const message = `Cannot find the workspaces until its syntax is corrected: ${getErrorMessage(error)}`
    throw new GptlintError([{ file, message }])
  }
  const globs = Array.isArray(workspaces) ? workspaces : getField(workspaces, 'packages')
  return Array.isArray(globs) ? globs.filter((glob) => typeof glob === 'string') : []
}
