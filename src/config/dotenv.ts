import { readFile, realpath, stat } from 'node:fs/promises'
import path from 'node:path'
import { decode } from '../sources/decode.js'
import { isOutside, getRelativePath } from '../sources/paths.js'
import { findRepositoryRoot } from '../sources/repository.js'
import type { Environment } from '../text/environment.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { findPackage } from './root.js'

/** A later file wins. */
export const DOTENV_NAMES = ['.env', '.env.local']

export interface DotEnvValue {
  name: string
  value: string
  /** Relative to the root. */
  file: string
  /** Whoever can commit to the repository, or open a pull request, can write a tracked file. */
  isTracked: boolean
}

/**
 * Reads the files in the root, in the package of `cwd` and in `cwd`. Gives the values that are not
 * empty and that `env` leaves unset, from the weakest to the strongest.
 */
export async function readDotEnvFiles(
  root: string,
  cwd: string,
  env: Environment,
): Promise<DotEnvValue[]> {
  const inner = [findPackage(cwd), path.resolve(cwd)]
  const folders = new Set([root, ...inner.filter((it) => !isOutside(getRelativePath(root, it)))])
  const files = [...folders].flatMap((folder) => DOTENV_NAMES.map((it) => path.join(folder, it)))
  const values = await Promise.all(files.map((file) => readDotEnvFile(file, root, env)))
  return values.flat().filter(({ name, value }) => value !== '' && !env[name])
}

async function readDotEnvFile(
  absolute: string,
  root: string,
  env: Environment,
): Promise<DotEnvValue[]> {
  // A Python virtual environment often has this name too.
  if (!(await stat(absolute).catch(() => undefined))?.isFile()) return []
  const file = getRelativePath(root, absolute)
  const [bytes, isTracked, { default: dotenv }] = await Promise.all([
    readFile(absolute).catch((error: unknown) => {
      const message = `Cannot read it (${getErrorMessage(error)}); check its permissions.`
      throw new GptlintError([{ file, message }])
    }),
    isTrackedByGit(absolute, env),
    import('dotenv'),
  ])
  const entries = Object.entries(dotenv.parse(decode(bytes) ?? ''))
  return entries.map(([name, value]) => ({ name, value, file, isTracked }))
}

/** When git is missing or refuses the repository, the file may be tracked, and counts as such. */
async function isTrackedByGit(file: string, env: Environment): Promise<boolean> {
  const folder = await realpath(path.dirname(file))
  const top = findRepositoryRoot(folder)
  if (top === undefined) return false
  const { Git } = await import('../git/command.js')
  // On macOS and Windows, a tracked `.ENV` is read as `.env`.
  const pathspec = `:(top,icase,literal)${getRelativePath(top, path.join(folder, path.basename(file)))}`
  // A hook's GIT_INDEX_FILE, or GIT_LITERAL_PATHSPECS, would change the answer.
  const plain = Object.entries(env).filter(([name]) => !/^GIT_(?!CONFIG)/.test(name))
  const git = new Git(top, top, Object.fromEntries(plain))
  const result = await git.run(['ls-files', '--', pathspec]).catch(() => undefined)
  return !result?.ok || result.stdout !== ''
}
