import fs from 'node:fs/promises'
import path from 'node:path'
import glob from 'fast-glob'
import { MAX_BYTES, classifyBytes } from '../sources/classify.js'
import { isOutside, getRelativePath } from '../sources/paths.js'
import type { Source } from '../sources/source.js'
import { getErrorCode, GptlintError, getErrorMessage, type Problem } from '../text/problem.js'
import { findDocumentGlobs } from './convention-scope.js'

// Agents follow no import in a code block or a code span.
const CODE = /^[ \t]*(`{3,}|~{3,})[^]*?(?:^[ \t]*\1|$(?![^]))|`[^`\n]*`/gm
const IMPORT = /(?<=^|[\s(*])@((?:[^\s\\)*]|\\ )+)/g
// An imported manifest or source file is an example, and states no convention.
const DOCUMENT_NAME = /\.(?:md|mdc|mdx|markdown|txt|rst)$/i

/** A document of conventions, and the files that it speaks for. */
export interface Conventions extends Source {
  include: string[]
}

interface Project {
  root: string
  cwd: string
  /** Takes a path from the root. */
  isIgnored(path: string): boolean
}

/**
 * Reads files, folders and globs, and the documents that they import with `@path`. Throws the
 * problems of all named files that cannot be read. An import that is not followed gives a warning.
 */
export async function readConventions(
  args: readonly string[],
  project: Project,
): Promise<{ documents: Conventions[]; warnings: string[] }> {
  const { root, cwd } = project
  const realRoot = await fs.realpath(root)
  const byText = new Map<string, Conventions>()
  const visited = new Set<string>()
  const warnings = new Set<string>()

  /** Gives the reason if the file cannot be read. */
  async function visit(file: string, inherited?: string[]): Promise<string | undefined> {
    const real = await fs.realpath(file)
    const [name, realName] = [getRelativePath(root, file), getRelativePath(realRoot, real)]
    // The user may name a document elsewhere, but the project's own files may not lead there.
    if (isOutside(realName) && (inherited || !isOutside(name))) return 'outside the project'
    if (inherited && [name, realName].some((it) => project.isIgnored(it))) return 'ignored'
    if ((await fs.stat(real)).size > MAX_BYTES) return 'over 2 MB'
    const reading = classifyBytes(realName, await fs.readFile(real))
    if (reading.kind !== 'text')
      return reading.kind === 'skipped' ? reading.reason : reading.message

    const { text } = reading.source
    const own = findDocumentGlobs(name, text)
    const include = own.length > 0 ? own : (inherited ?? [])
    const key = JSON.stringify([real, include])
    if (visited.has(key)) return undefined
    visited.add(key)
    // A link or a copy is read once, for all the files that any of its twins speaks for.
    const twin = byText.get(text)
    if (twin) twin.include = uniteGlobs(twin.include, include)
    else byText.set(text, { path: getRelativePath(cwd, file), text, include })

    for (const target of listImports(text)) {
      const cause = await follow(target, [file, real], include)
      if (cause)
        warnings.add(
          `${getRelativePath(cwd, file)} imports @${target}, which was not read (${cause}).`,
        )
    }
    return undefined
  }

  async function follow(
    target: string,
    importers: readonly string[],
    include: string[],
  ): Promise<string | undefined> {
    const isDocument = DOCUMENT_NAME.test(target)
    // With no ending it may be a README, but more often it is a person or a package.
    if (!isDocument && path.extname(target) !== '') return undefined
    for (const importer of target.startsWith('~') ? [] : importers) {
      const file = path.resolve(path.dirname(importer), target)
      if (await isFile(file)) return visit(file, include).catch(describeReadError)
    }
    return isDocument ? 'not a file of the project' : undefined
  }

  const problems: Problem[] = []
  for (const arg of args) {
    const files = await expandArgument(arg, cwd)
    if (files.length === 0) {
      problems.push({ file: arg, message: 'There is no such file; check the path.' })
    }
    for (const file of files) {
      const cause = await visit(file).catch(describeReadError)
      if (cause === undefined) continue
      const message = `It is never sent to a model (${cause}); name a text document by its own path.`
      problems.push({ file: getRelativePath(cwd, file), message })
    }
  }
  if (problems.length > 0) throw new GptlintError(problems)
  const documents = [...byText.values()].filter(({ text }) => text.replace(IMPORT, '').trim())
  return { documents, warnings: [...warnings] }
}

function listImports(text: string): string[] {
  return [...text.replace(CODE, ' ').matchAll(IMPORT)].map(([, target = '']) =>
    target.replaceAll('\\ ', ' ').replace(/#.*|[.,;:!?]{1,3}$/, ''),
  )
}

function uniteGlobs(a: readonly string[], b: readonly string[]): string[] {
  return a.length === 0 || b.length === 0 ? [] : [...new Set([...a, ...b])]
}

async function expandArgument(arg: string, cwd: string): Promise<string[]> {
  const place = path.resolve(cwd, arg)
  const stats = await fs.stat(place).catch(() => undefined)
  if (stats?.isFile()) return [place]
  const options = { absolute: true, ignore: ['**/node_modules'] }
  const found = stats?.isDirectory()
    ? await glob('**/*.{md,mdc,txt}', { ...options, cwd: place })
    : await glob(arg.replaceAll('\\', '/'), { ...options, cwd })
  return found.map((file) => path.resolve(file)).sort()
}

async function isFile(file: string): Promise<boolean> {
  return (await fs.stat(file).catch(() => undefined))?.isFile() === true
}

function describeReadError(error: unknown): string {
  return `unreadable: ${getErrorCode(error) ?? getErrorMessage(error)}`
}
