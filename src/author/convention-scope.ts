import { isNegation, escapeGlob } from '../sources/globs.js'
import { isOutside } from '../sources/paths.js'

const FRONT_MATTER = /^---[ \t]*\n([^]*?)\n---[ \t]*(?:\n|$)/
// Cursor's `globs`, Copilot's `applyTo` and Claude's `paths`. People write `globs: *.ts, src/**`,
// which the agents accept and a YAML parser does not.
const GLOB_KEY = /^(globs|applyTo|paths)[ \t]*:(.*(?:\n(?:[ \t\]#-].*)?$)*)/m
const ALWAYS_APPLY = /^alwaysApply[ \t]*:[ \t]*["']?true\b/im
// A comma inside braces belongs to its glob.
const ONE_GLOB = /(?:\{[^{}]*\}|[^,\n])+/g
// An agent reads a guide, or a folder of settings, for the folder that holds it.
const SETTINGS_HOME = /^(.*?)(?:^|\/)\.(?:cursor|claude|github)\//
const GUIDE_HOME = /^((?:[^./][^/]*\/)*)(?:(?:AGENTS|CLAUDE|GEMINI)(?:\.\w+)?\.md|\.cursorrules)$/

const CONVENTION_FILE =
  /(?:^|\/)(?:(?:AGENTS|CLAUDE|GEMINI)\.md|\.cursorrules|\.github\/copilot-instructions\.md)$/
const CONVENTION_FOLDER =
  /^(?:.*\/)?(?:\.cursor\/rules|\.claude\/rules|\.github\/instructions)(?=\/.*\.mdc?$)/

/** The files and folders, among a project's paths, in which coding agents find conventions. */
export function findConventionPlaces(paths: readonly string[]): string[] {
  const places = paths.flatMap(
    (path) => CONVENTION_FOLDER.exec(path)?.[0] ?? (CONVENTION_FILE.test(path) ? path : []),
  )
  return [...new Set(places)]
}

/** The globs, from the root, of the files that a document speaks for. None stands for all files. */
export function findDocumentGlobs(file: string, text: string): string[] {
  const home = isOutside(file)
    ? ''
    : ((SETTINGS_HOME.exec(file) ?? GUIDE_HOME.exec(file))?.[1] ?? '')
  const globs = parseGlobs(FRONT_MATTER.exec(text)?.[1] ?? '')
  if (home === '') return globs
  const prefix = `${escapeGlob(home.replace(/\/$/, ''))}/`
  const fromHome = globs.some((glob) => !isNegation(glob)) ? globs : ['**', ...globs]
  return fromHome.map((glob) => (isNegation(glob) ? `!${prefix}${glob.slice(1)}` : prefix + glob))
}

function parseGlobs(frontMatter: string): string[] {
  const [, key, value = ''] = GLOB_KEY.exec(frontMatter) ?? []
  if (ALWAYS_APPLY.test(frontMatter)) return []
  const listed = value
    .replace(/(?:^|[ \t])#.*/gm, '')
    .trim()
    .replace(/^\[([^]*)\]$|^[>|]-?\n/, '$1')
  const globs = (listed.match(ONE_GLOB) ?? [])
    .map((item) => item.trim().replace(/^(?:- +)?["']?|["']$/g, ''))
    .filter((glob) => glob !== '' && glob !== 'null')
    // Only Cursor reads `*.ts` as a name in any folder.
    .map((glob) => (key === 'globs' && !glob.includes('/') ? glob.replace(/^!?/, '$&**/') : glob))
    .map((glob) => glob.replace(/^(!?)\.?\//, '$1').replace(/\/$/, '/**'))
  return globs.every((glob) => /^\*\*(?:\/\*+)?$/.test(glob)) ? [] : globs
}
