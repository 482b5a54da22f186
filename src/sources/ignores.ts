import path from 'node:path'
import { GptlintError } from '../text/problem.js'
import { createGlobMatcher, isNegation, escapeGlob } from './globs.js'
import { IGNORE_FILE, createIgnoreFileTest, readPatterns } from './ignore-files.js'
import { joinPath, isOutside, getRelativePath } from './paths.js'

export interface IgnoreOptions {
  root: string
  cwd: string
  /** The config's globs, from the root. They hold even with `noIgnore`. */
  ignores: readonly string[]
  /** A file, from `cwd`, to read in place of every .gptlintignore. */
  ignoreFile?: string | undefined
  /** Globs from `cwd`. One without a slash matches at any depth. */
  ignorePatterns: readonly string[]
  noIgnore: boolean
}

export type IsIgnored = (relative: string, isFolder: boolean) => boolean

export const RULES_FOLDER = '.gptlint'
export const BASELINE_FILE = 'gptlint-baseline.json'

const RESERVED = /(?:^|\/)(?:node_modules|\.git|\.gptlint|gptlint-baseline\.json)(?:\/|$)/

/** Whether the path is, or lies in, something that belongs to npm, git or gptlint. */
export function isReserved(relative: string): boolean {
  return RESERVED.test(relative)
}

/** Joins every way to ignore a path into one test. */
export function createIgnoreTest(options: IgnoreOptions): IsIgnored {
  const byConfig = createGlobTest(options.ignores)
  if (options.noIgnore) return byConfig
  const byFlag = createFlagTest(options)
  const byFile = createFileTest(options)
  return (relative, isFolder) =>
    isReserved(relative) ||
    byConfig(relative, isFolder) ||
    byFlag(relative, isFolder) ||
    byFile(relative, isFolder)
}

/** A glob that matches a folder ignores all that is in it. */
function createGlobTest(globs: readonly string[]): IsIgnored {
  if (globs.every(isNegation)) return () => false
  const matches = createGlobMatcher(
    globs.flatMap((glob) => {
      const bare = glob.replace(/^(!?)\//, '$1').replace(/\/$/, '')
      return bare === '' ? [] : [bare, `${bare}/**/*`]
    }),
  )
  // A negation may bring back a file from any folder, so none can be left unvisited.
  const prunes = !globs.some(isNegation)
  return (relative, isFolder) => (prunes || !isFolder) && matches(relative)
}

/** A nested project's root lies below `cwd`, where the globs of --ignore-pattern start. */
function createFlagTest({ root, cwd, ignorePatterns }: IgnoreOptions): IsIgnored {
  const prefix = getRelativePath(cwd, root)
  const isNested = !isOutside(prefix)
  const test = createGlobTest(
    ignorePatterns.map((it) => rebaseGlob(it, isNested ? cwd : root, cwd)),
  )
  return isNested ? (relative, isFolder) => test(joinPath(prefix, relative), isFolder) : test
}

function rebaseGlob(pattern: string, root: string, cwd: string): string {
  if (isNegation(pattern)) return `!${rebaseGlob(pattern.slice(1), root, cwd)}`
  if (pattern.startsWith(path.join(root, path.sep))) return getRelativePath(root, pattern)
  if (!pattern.slice(0, -1).includes('/')) return pattern && `**/${pattern}`
  return path.posix.normalize(joinPath(escapeGlob(getRelativePath(root, cwd)), pattern))
}

function createFileTest({ root, cwd, ignoreFile }: IgnoreOptions): IsIgnored {
  const inside = createIgnoreFileTest(root, readReplacement(cwd, ignoreFile))
  const outside = new Map<string, IsIgnored>()
  return (relative, isFolder) => {
    if (!isOutside(relative)) return inside(relative, isFolder)
    const up = /^(?:\.\.(?:\/|$))+/.exec(relative)?.[0] ?? path.parse(relative).root
    const test = outside.get(up) ?? createIgnoreFileTest(path.resolve(root, up))
    outside.set(up, test)
    return relative !== up && test(relative.slice(up.length), isFolder)
  }
}

function readReplacement(cwd: string, ignoreFile: string | undefined): string[] | undefined {
  if (ignoreFile === undefined || ignoreFile === IGNORE_FILE) return undefined
  const patterns = readPatterns(path.resolve(cwd, ignoreFile))
  if (patterns) return patterns
  const message = 'There is no such ignore file. Correct --ignore-file, or leave it out.'
  throw new GptlintError([{ file: ignoreFile, message }])
}
