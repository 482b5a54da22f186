import { posix } from 'node:path'

/** What a specifier's ending may stand for, in the order that TypeScript tries. */
const SOURCE_ENDINGS = new Map([
  ['.js', ['.ts', '.tsx', '.d.ts', '.js', '.jsx']],
  ['.jsx', ['.tsx', '.jsx']],
  ['.mjs', ['.mts', '.d.mts', '.mjs']],
  ['.cjs', ['.cts', '.d.cts', '.cjs']],
  ['.ts', ['.ts', '.d.ts']],
  ...['.tsx', '.mts', '.cts'].map((ending): [string, string[]] => [ending, [ending]]),
])
const IMPLIED_ENDINGS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mjs', '.cjs']
const COMPONENT = /\.(vue|svelte|astro)$/

export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path)

/** The files that a path may mean, as it is written in an import. */
export function listCandidatePaths(target: string): string[] {
  const ending = posix.extname(target)
  const endings = SOURCE_ENDINGS.get(ending)
  if (endings) return endings.map((each) => target.slice(0, -ending.length) + each)
  const stems = target.endsWith('/') ? [] : [target]
  stems.push(posix.join(target, 'index'))
  const implied: string[] = []
  for (const stem of stems) for (const each of IMPLIED_ENDINGS) implied.push(stem + each)
  return COMPONENT.test(target) ? [target, ...implied] : implied
}
