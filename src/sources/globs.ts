import picomatch from 'picomatch'

const OPTIONS = { dot: true, windows: false, nonegate: true, flags: 's' }
// Parentheses that are neither an extglob nor a choice are a name, as in `app/(shop)/**`.
const PLAIN_PARENTHESES = /(?<![\\!?*+@])\(([^()|\\]*)\)/g

/** A `!glob` takes paths out again, and the last glob that matches decides. */
export function createGlobMatcher(globs: readonly string[]): (path: string) => boolean {
  const given = globs.filter((glob) => glob !== '' && glob !== '!')
  if (given.length === 0) return () => false
  // Negations that come first have nothing to take from yet, so they apply to all that follows.
  const firstPositive = given.findIndex((glob) => !isNegation(glob))
  const ordered =
    firstPositive === -1
      ? ['**', ...given]
      : [...given.slice(firstPositive), ...given.slice(0, firstPositive)]
  const tests = ordered.map((glob) => {
    const negated = isNegation(glob)
    return { negated, matches: compile(negated ? glob.slice(1) : glob) }
  })
  return (path) => {
    const spellings = listSpellings(path)
    return tests.findLast(({ matches }) => spellings.some(matches))?.negated === false
  }
}

export function isNegation(glob: string): boolean {
  return glob.startsWith('!') && !glob.startsWith('!(')
}

/** A glob that matches just this path. */
export function escapeGlob(path: string): string {
  return path.replace(/[\\*?[\]{}()!+@|]/g, '\\$&')
}

function compile(glob: string): (path: string) => boolean {
  const relative = glob.replace(/^(?:\.\/)+/, '') || '**'
  const pattern = picomatch.makeRe(relative.replace(PLAIN_PARENTHESES, '\\($1\\)'), OPTIONS)
  return (path) => path === relative || (path !== '' && pattern.test(path))
}

function listSpellings(path: string): string[] {
  // No wildcard matches `..`, yet a file outside the root is as much TypeScript as any.
  const spellings = path.startsWith('../') ? [path, path.replace(/^(?:\.\.\/)+/, '_/')] : [path]
  const extension = path.slice(Math.max(path.lastIndexOf('.'), path.lastIndexOf('/')) + 1)
  const lowered = extension.toLowerCase()
  if (lowered === extension || !path.endsWith(`.${extension}`)) return spellings
  return spellings.flatMap((each) => [each, each.slice(0, -extension.length) + lowered])
}
