import fs from 'node:fs'
import path from 'node:path'
import ignore, { type Ignore } from 'ignore'
import { getErrorCode, GptlintError, getErrorMessage } from '../text/problem.js'
import { decode } from './decode.js'
import { joinPath, getParentFolder, getRelativePath } from './paths.js'
import { findGitFolders, findRepositoryRoot } from './repository.js'

export const IGNORE_FILE = '.gptlintignore'

/** The rules in force in a folder. gptlint's come after all of git's, so that they decide. */
interface IgnoreRules {
  git: Ignore
  own: Ignore
  all: Ignore
}

/**
 * Tests paths below `root` against the ignore files of their folders, which are read on demand.
 * `replacement` holds patterns that stand in for every .gptlintignore.
 */
export function createIgnoreFileTest(
  root: string,
  replacement?: readonly string[],
): (relative: string, isFolder: boolean) => boolean {
  const top = findRepositoryRoot(root)
  if (top !== undefined) {
    const prefix = getRelativePath(top, root)
    const excludes = readPatterns(path.join(findGitFolders(top).common, 'info/exclude')) ?? []
    const ignores = createMatcher(top, prefix, replacement, excludes)
    // A project inside an ignored folder is no part of the repository around it.
    if (prefix === '' || !ignores(prefix, true)) {
      return (relative, isFolder) => ignores(joinPath(prefix, relative), isFolder)
    }
  }
  return createMatcher(root, '', replacement, [])
}

function createMatcher(
  top: string,
  prefix: string,
  replacement: readonly string[] | undefined,
  excludes: readonly string[],
): (relative: string, isFolder: boolean) => boolean {
  const known = new Map<string, IgnoreRules>()
  const outermost = joinRules(combine(rebasePatterns(excludes, '')), combine())

  function findRules(folder: string): IgnoreRules {
    let rules = known.get(folder)
    if (rules) return rules
    rules = folder === '' ? outermost : findRules(getParentFolder(folder))
    if (folder === '' || !rules.all.ignores(`${folder}/`)) {
      const read = (name: string): string[] => readPatterns(path.join(top, folder, name)) ?? []
      const git = rebasePatterns(read('.gitignore'), folder)
      const own = rebasePatterns(
        replacement ? (folder === prefix ? replacement : []) : read(IGNORE_FILE),
        folder,
      )
      if (git.length + own.length > 0)
        rules = joinRules(combine(rules.git, git), combine(rules.own, own))
    }
    known.set(folder, rules)
    return rules
  }

  return (relative, isFolder) =>
    findRules(getParentFolder(relative)).all.ignores(isFolder ? `${relative}/` : relative)
}

function joinRules(git: Ignore, own: Ignore): IgnoreRules {
  return { git, own, all: combine(git, own) }
}

function combine(...parts: readonly (Ignore | readonly string[])[]): Ignore {
  const combined = ignore({ ignorecase: false, allowRelativePaths: true })
  for (const part of parts) combined.add(part)
  return combined
}

/** Rewrites the patterns of a folder's ignore file so that they mean the same from the top. */
function rebasePatterns(lines: readonly string[], folder: string): string[] {
  const base = `/${folder.replace(/[\\*?[]/g, '\\$&')}/`
  return lines.flatMap((line) => {
    const negation = line.startsWith('!') ? '!' : ''
    const pattern = line.slice(negation.length)
    const bare = pattern.trimEnd().replace(/\/$/, '')
    if (bare === '' || line.startsWith('#')) return []
    if (folder === '') return [line]
    return [negation + base + (bare.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`)]
  })
}

/** The lines of an ignore or attributes file, or undefined if there is no such file. */
export function readPatterns(file: string): string[] | undefined {
  let text: string | undefined
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined
    text = decode(fs.readFileSync(file))
  } catch (error) {
    if (getErrorCode(error) === 'ENOTDIR') return undefined
    const message = `Cannot read this file (${getErrorCode(error) ?? getErrorMessage(error)}). Correct its permissions and its folder's, or ignore the folder.`
    throw new GptlintError([{ file, message }])
  }
  if (text !== undefined) return text.split('\n')
  throw new GptlintError([{ file, message: 'This file is not text. Save it as UTF-8.' }])
}
