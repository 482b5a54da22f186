import path from 'node:path'
import picomatch from 'picomatch'
import type { Folders } from './folders.js'
import { readPatterns } from './ignore-files.js'
import { joinPath, getParentFolder, getRelativePath } from './paths.js'
import { findGitFolders, findRepositoryRoot } from './repository.js'

const FILE = '.gitattributes'
const MACRO = '[attr]'
const GLOB_OPTIONS = { dot: true, windows: false, nobrace: true, noextglob: true, nonegate: true }

/** Each attribute is set or unset. `undefined` takes back what an earlier line said. */
type Settings = Map<string, boolean | undefined>

interface AttributeLine {
  /** Tests a path from the top of the repository. */
  matches: (path: string) => boolean
  settings: Settings
}

/**
 * Reads yes-or-no attributes from every `.gitattributes` above a file, and from `info/attributes`.
 * git is not asked, because a project need not be a repository and a cached run starts no program.
 */
export function createAttributeReader(
  folders: Folders,
  wanted: readonly string[],
): (path: string) => Settings {
  const repository = findRepositoryRoot(folders.root)
  const top = repository ?? folders.root
  const prefix = getRelativePath(top, folders.root)
  const macros = new Map<string, Settings>()
  const known = new Map<string, AttributeLine[]>()

  function parseSettings(words: readonly string[]): Settings {
    const settings: Settings = new Map()
    for (const word of words) {
      const [, sign, name = '', value] = /^([-!]?)([^=]*)(?:=(.*))?$/.exec(word) ?? []
      const isSet = sign === '!' ? undefined : sign === '' && value !== 'false'
      if (wanted.includes(name)) settings.set(name, isSet)
      for (const [key, it] of (isSet && macros.get(name)) || []) settings.set(key, it)
    }
    return settings
  }

  function readLines(file: string, folder: string): AttributeLine[] {
    return (readPatterns(file) ?? []).flatMap((line) => {
      const [, quoted, bare, rest = ''] = /^\s*(?:"((?:[^"\\]|\\.)*)"|(\S+))(.*)/.exec(line) ?? []
      const pattern = quoted?.replace(/\\(["\\])/g, '$1') ?? bare
      if (!pattern || /^[#!]/.test(pattern)) return []
      const settings = parseSettings(rest.trim().split(/\s+/))
      if (pattern.startsWith(MACRO)) macros.set(pattern.slice(MACRO.length), settings)
      // Unlike in an ignore file, a pattern for a folder says nothing about the files in it.
      if (settings.size === 0 || pattern.startsWith(MACRO) || pattern.endsWith('/')) return []
      return [{ matches: compilePattern(pattern, folder), settings }]
    })
  }

  function listLines(folder: string): AttributeLine[] {
    let lines = known.get(folder)
    if (lines) return lines
    lines = folder === '' ? [] : listLines(getParentFolder(folder))
    const isAboveRoot = folder.length < prefix.length
    if (isAboveRoot || folders.findEntry(folder.slice(prefix ? prefix.length + 1 : 0), FILE)) {
      lines = [...lines, ...readLines(path.join(top, folder, FILE), folder)]
    }
    known.set(folder, lines)
    return lines
  }

  let privateLines: AttributeLine[] | undefined
  return (relative) => {
    const file = joinPath(prefix, relative)
    const shared = listLines(getParentFolder(file))
    privateLines ??= repository
      ? readLines(path.join(findGitFolders(repository).common, 'info/attributes'), '')
      : []
    const lines = [...shared, ...privateLines].filter(({ matches }) => matches(file))
    return new Map(lines.flatMap(({ settings }) => [...settings]))
  }
}

function compilePattern(pattern: string, folder: string): (path: string) => boolean {
  const glob = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`
  const matches = picomatch(glob.replace(/(?<!\\)[()|+]/g, '\\$&'), GLOB_OPTIONS)
  return (file) => matches(folder === '' ? file : file.slice(folder.length + 1))
}
