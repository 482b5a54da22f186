import { readdir, realpath, stat } from 'node:fs/promises'
import path from 'node:path'
import { createGlobMatcher } from '../sources/globs.js'
import { getRelativePath } from '../sources/paths.js'
import { GptlintError, getErrorMessage } from '../text/problem.js'
import { compareText } from '../text/words.js'

export const DEFAULT_RULE_FILES = '.gptlint/**/*.md'

// Links are followed, since rule packs are often linked. The bound ends a cycle of them.
const MAX_DEPTH = 10
const ALL = '**/*.md'
const MARKDOWN = /\.md$/i
const README = /(?:^|\/)readme(?:\.[\w-]+)?\.md$/i
const TEST_CASE = /(?:^|\/)\.gptlint\/tests\//

/** Whether a file that lies among rules is one itself. The path has forward slashes. */
export function isRuleFile(file: string): boolean {
  return MARKDOWN.test(file) && !isCompanion(file)
}

/** `._rule.md` is what macOS leaves on other file systems, and `.#rule.md` is an editor's lock. */
function isCompanion(file: string): boolean {
  return README.test(file) || TEST_CASE.test(file) || /\/\.[_#][^/]*$/.test(file)
}

/** The rule files that a file, a folder or a glob stands for, as sorted absolute paths. */
async function findRuleFiles(entry: string, from: string): Promise<string[]> {
  for (const spelling of new Set([entry, entry.replaceAll('\\', '/')])) {
    const literal = path.resolve(from, spelling)
    const stats = await stat(literal).catch(() => undefined)
    if (stats) return stats.isDirectory() ? search(literal, ALL) : [literal]
  }
  // A backslash before a dot is an escape; before a name or a star it is Windows' separator.
  const steps = entry.split(entry.includes('/') ? '/' : /\\(?!\.\w+$|\.\{)/)
  let folder = path.resolve(from, steps[0] === '' ? '/' : '.')
  // Folders that exist are taken as they are, so that "(" or "[" in their names is no glob.
  while (steps.length > 1) {
    const next = path.resolve(folder, `${steps[0] || '.'}/`)
    if (!(await stat(next).catch(() => undefined))?.isDirectory()) break
    folder = next
    steps.shift()
  }
  const absent = steps.length > 1 && /^[\w.@-]+$/.test(steps[0] ?? '')
  return absent ? [] : search(folder, steps.join('/'))
}

async function search(folder: string, glob: string): Promise<string[]> {
  const found = await (glob === ALL ? walk(folder, new Set()) : expand(folder, glob)).catch(
    (error: unknown) => {
      throw new GptlintError(`Cannot look for rules (${getErrorMessage(error)}); check the folder.`)
    },
  )
  return found
    .filter((file) => {
      const name = file.split(path.sep).join('/')
      return glob === ALL || glob.endsWith('*') ? isRuleFile(name) : !isCompanion(name)
    })
    .sort(compareText)
}

/** Unlike a glob, this keeps a broken link, to be reported, and costs a run no import. */
async function walk(folder: string, seen: Set<string>): Promise<string[]> {
  const real = await realpath(folder)
  if (seen.has(real) || TEST_CASE.test(`${folder.split(path.sep).join('/')}/`)) return []
  seen.add(real)
  const files: string[] = []
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name)
    if (entry.name === 'node_modules' || entry.name === '.git') continue
    const stats = entry.isSymbolicLink() ? await stat(file).catch(() => entry) : entry
    if (stats.isDirectory()) files.push(...(await walk(file, seen)))
    else if (MARKDOWN.test(file)) files.push(file)
  }
  return files
}

async function expand(folder: string, glob: string): Promise<string[]> {
  const { default: fastGlob } = await import('fast-glob')
  const found = await fastGlob(glob.replaceAll('\\.', '.'), {
    cwd: folder,
    dot: true,
    deep: MAX_DEPTH,
    caseSensitiveMatch: false,
    ignore: ['**/.git/**', ...(glob.includes('node_modules') ? [] : ['**/node_modules/**'])],
  })
  return found.map((file) => path.resolve(folder, file))
}

/** The files of each entry, less those that any entry starting with `!` takes away. */
export async function expandEntries(
  entries: readonly string[],
  from: string,
): Promise<{ entry: string; files: string[]; matched: boolean }[]> {
  const negated = entries
    .filter((entry) => entry.startsWith('!'))
    .map((entry) => entry.slice(1))
    .map((glob) => (path.isAbsolute(glob) ? getRelativePath(from, glob) : glob))
  const isRemoved = negated.length > 0 ? createGlobMatcher(negated) : () => false
  return Promise.all(
    [...new Set(entries)]
      .filter((entry) => !entry.startsWith('!'))
      .map(async (entry) => {
        const found = await findRuleFiles(entry, from)
        const files = found.filter((file) => !isRemoved(getRelativePath(from, file)))
        return { entry, files, matched: found.length > 0 }
      }),
  )
}
